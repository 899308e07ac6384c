using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Categorical.Guided;

/// <summary>
/// Guided depth 1, edge by edge. Most edges fall to a neighbour that has just separated one of their ends from something
/// else, or to one of the strongest, so candidates are weighed in growing rounds and the most promising tried first.
/// </summary>
/// <param name="state">The depth.</param>
/// <param name="guide">The worker's tools.</param>
/// <param name="strongestFirst">Each node's neighbours in that order, filled by whichever worker needs them first.</param>
internal sealed class NodeEdgesVisitor(DepthState state, Guide guide, int[]?[] strongestFirst) : SearchVisitor(state)
{
    private const int RecentPerNode = 3,
        FirstRound = 8,
        Growth = 4,
        PicksPerRound = 3,
        LastPicks = 24;

    private readonly SingleConditionTests tests = guide.SingleTests;
    private readonly long[] weighedFor = new long[strongestFirst.Length];
    private readonly int[] recentSeparators = [.. Enumerable.Repeat(-1, strongestFirst.Length * RecentPerNode)];
    private (int Variable, float Promise)[] candidates = [];
    private int candidateCount;
    private long edgeNumber;
    private int x;
    private int y;

    public override void Visit(ref WorkItem item)
    {
        x = item.Subject;
        for (long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize); item.Next < end; item.Next++)
        {
            y = State.Plan.Frozen[x][item.Next];
            if (State.IsOpen(x, y) && Separate())
            {
                Remember(x, candidates[candidateCount].Variable);
                Remember(y, candidates[candidateCount].Variable);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Separate()
    {
        int longest = Math.Max(State.Plan.Frozen[x].Length, State.Plan.Frozen[y].Length);
        Buffers.Reserve(ref candidates, 2 * longest);
        weighedFor[x] = weighedFor[y] = ++edgeNumber;
        candidateCount = 0;
        tests.SelectPair(x, y);
        Weigh(RecentOf(x));
        Weigh(RecentOf(y));
        bool fell = TryBest(2);
        for (int from = 0, to = FirstRound; from < longest && !fell; from = to, to *= Growth)
        {
            Weigh(StrongestOf(x, from, to));
            Weigh(StrongestOf(y, from, to));
            fell = TryBest(to < longest ? PicksPerRound : LastPicks);
        }

        while (candidateCount > 0 && !fell)
        {
            fell = TryLast();
        }

        return fell;
    }

    private Span<int> RecentOf(int node) => recentSeparators.AsSpan(node * RecentPerNode, RecentPerNode);

    private ReadOnlySpan<int> StrongestOf(int node, int from, int to)
    {
        int[] all = strongestFirst[node] ??= guide.StrongestFirst(node, State.Plan.Frozen[node]);
        return all.AsSpan(Math.Min(from, all.Length)..Math.Min(to, all.Length));
    }

    // Only a node's own neighbour may be offered for its later edges.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(int node, int separator)
    {
        Span<int> recent = RecentOf(node);
        if (recent[0] != separator && State.Offers(node, [separator]))
        {
            for (int i = 0, carried = separator; i < recent.Length && (i == 0 || carried != separator); i++)
            {
                (recent[i], carried) = (carried, recent[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<int> neighbours)
    {
        foreach (int z in neighbours)
        {
            if (z >= 0 && weighedFor[z] != edgeNumber && State.Admits(x, y, new ReadOnlySpan<int>(in z)))
            {
                weighedFor[z] = edgeNumber;
                int open = tests.IsSettled(z, out float promise) ? 0 : 1;
                candidates[candidateCount] = (z, promise);
                candidateCount += open;
                Settled += 1 - open;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryBest(int picks)
    {
        bool fell = false;
        for (; picks > 0 && candidateCount > 0 && !fell; picks--)
        {
            Span<(int Variable, float Promise)> open = candidates.AsSpan(0, candidateCount);
            int best = 0;
            for (int i = 1; i < open.Length; i++)
            {
                best = open[i].Promise > open[best].Promise ? i : best;
            }

            (open[best], open[^1]) = (open[^1], open[best]);
            fell = TryLast();
        }

        return fell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLast()
    {
        State.Cancellation.ThrowIfCancellationRequested();
        int z = candidates[--candidateCount].Variable;
        ReadOnlySpan<int> given = new(in z);

        // At this depth the check needs only the three pairs' own tests, so it costs less than the test.
        if (Check?.Upholds(x, y, given, Verdict.Independent) == false)
        {
            Settled++;
            return false;
        }

        Computed++;
        return TryRemove(x, y, given, tests.Decide(z));
    }
}
