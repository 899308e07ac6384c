using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>
/// Guided depth 1, edge by edge. Most edges fall to one of the strongest neighbours of an end, so those are tried first, the most
/// promising before the rest. An edge that outlasts them is likely to need all its tests. If those are many, each end makes its own
/// in the last <see cref="NodePass"/>, a block at a time.
/// </summary>
internal sealed class NodeEdgesVisitor(DepthState state, Guide guide, NodeEdgesPlan plan) : SearchVisitor(state)
{
    private const int FirstRound = 8,
        PicksPerRound = 3,
        LastPicks = 24;

    // While neither end has more neighbours, the pass for the likeliest makes every test. It must be the same on every machine.
    private readonly int mostForOnePass = guide.Model.Index.Options.ForcedScreen == true ? 2 : 128;
    private readonly SingleConditionTests tests = guide.SingleTests;
    private readonly long[] weighedFor = new long[plan.Frozen.Length];
    private (int Variable, float Promise)[] candidates = [];
    private int candidateCount;
    private NodeSweeps? sweeps;
    private OwnNeighbourTests? ownTests;
    private long edgeNumber;
    private int x;
    private int y;

    public override void Visit(ref WorkItem item)
    {
        (NodePass pass, x) = plan.PlaceOf(item.Subject);
        if (pass == NodePass.Sweeps)
        {
            List<int> tried = [];
            Computed += (sweeps ??= new NodeSweeps(State, guide, TryRemoveGiven)).Run(x, tried);
            plan.Swept[x] = [.. tried];
            item.Next = item.End;
        }

        for (long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize); item.Next < end; item.Next++)
        {
            y = State.Plan.Frozen[x][item.Next];
            if (!State.IsOpen(x, y))
            {
                continue;
            }

            if (pass == NodePass.Likeliest)
            {
                SeparateByLikeliest();
            }
            else if (Longest() > mostForOnePass)
            {
                SeparateByOwnNeighbours();
            }
        }
    }

    private bool TryRemoveGiven(int node, int neighbour, int z, Verdict verdict)
    {
        ReadOnlySpan<int> given = new(in z);
        return State.Admits(node, neighbour, given) && TryRemove(node, neighbour, given, verdict);
    }

    private int Longest() => Math.Max(State.Plan.Frozen[x].Length, State.Plan.Frozen[y].Length);

    private void SelectEdge()
    {
        Buffers.Reserve(ref candidates, 2 * Longest());
        weighedFor[x] = weighedFor[y] = ++edgeNumber;
        candidateCount = 0;
        tests.SelectPair(x, y);
    }

    private void SeparateByLikeliest()
    {
        SelectEdge();
        if (Longest() > mostForOnePass)
        {
            PassOver(plan.Swept[x]);
            PassOver(plan.Swept[y]);
        }

        WeighStrongest(0, FirstRound);
        if (!TryBest(PicksPerRound) && Longest() <= mostForOnePass)
        {
            WeighStrongest(FirstRound, int.MaxValue);
            TryAll();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SeparateByOwnNeighbours()
    {
        SelectEdge();
        ownTests ??= new OwnNeighbourTests(State, guide);
        ReadOnlySpan<int> own = StrongestOf(x, 0, int.MaxValue);
        for (bool more = ownTests.Start(x, y, own); more; more = !TryAll() && ownTests.MoveNext())
        {
            // A sweep counts a test, though with many others at once.
            Computed += ownTests.SweptOut;
            Settled += ownTests.Settled;
            Weigh(ownTests.Left);
        }
    }

    private void PassOver(ReadOnlySpan<int> tried)
    {
        foreach (int z in tried)
        {
            weighedFor[z] = edgeNumber;
        }
    }

    private void WeighStrongest(int from, int to)
    {
        Weigh(StrongestOf(x, from, to));
        Weigh(StrongestOf(y, from, to));
    }

    private ReadOnlySpan<int> StrongestOf(int node, int from, int to)
    {
        int[] all = plan.StrongestFirst[node] ??= guide.StrongestFirst(node, State.Plan.Frozen[node]);
        return all.AsSpan(Math.Min(from, all.Length)..Math.Min(to, all.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(ReadOnlySpan<int> neighbours)
    {
        foreach (int z in neighbours)
        {
            if (weighedFor[z] != edgeNumber && State.Admits(x, y, new ReadOnlySpan<int>(in z)))
            {
                weighedFor[z] = edgeNumber;
                int open = tests.IsSettled(z, out float promise) ? 0 : 1;
                candidates[candidateCount] = (z, promise);
                candidateCount += open;
                Settled += 1 - open;
            }
        }
    }

    private bool TryAll()
    {
        bool fell = TryBest(LastPicks);
        while (candidateCount > 0 && !fell)
        {
            fell = TryLast();
        }

        return fell;
    }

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
