using System.Runtime.CompilerServices;
using FastBns.Graphs;

namespace FastBns.Skeleton;

/// <summary>What the workers of one depth share: the plan, and the pairs that need no more tests.</summary>
internal sealed class DepthState
{
    private readonly PairSet closed;
    private readonly PairSet offered;
    private readonly SetRules? rules;

    /// <summary>It takes over the memory of the <paramref name="finished"/> depth: on a wide table, tens of megabytes.</summary>
    public DepthState(DepthPlan plan, SearchOptions options, int variableCount, DepthState? finished, CancellationToken cancellation)
    {
        (Plan, Options, Cancellation) = (plan, options, cancellation);
        rules = options.Rules;
        finished?.closed.Clear();
        finished?.offered.Clear();
        closed = finished?.closed ?? new PairSet(variableCount);
        foreach (Pair pair in plan.Depth == 0 ? options.Required.Concat(options.Forbidden) : options.Required)
        {
            closed.Add(pair);
        }

        offered = finished is { Plan.Depth: > 0 } ? finished.offered : new PairSet(plan.Frozen.Length);
        for (int node = 0; node < plan.Frozen.Length; node++)
        {
            offered.AddAll(node, plan.Offered[node]);
        }
    }

    public DepthPlan Plan { get; }

    public SearchOptions Options { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Whether the edge has neither fallen nor been fixed by prior knowledge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int x, int y) => !closed.Contains(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int x, int y, ReadOnlySpan<int> given) => rules is null || rules.Admits(x, y, given);

    /// <summary>True for the one caller that closed it.</summary>
    public bool Close(Pair pair) => closed.Add(pair);

    /// <summary>Of two ends that offer a set, the one with more neighbours tries it: it has the counts at hand more often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeavesSharedSetsTo(int other, int node) =>
        Plan.Frozen[other].Length - Plan.Frozen[node].Length is int more && (more > 0 || (more == 0 && other < node));

    /// <summary>A bit for each variable.</summary>
    public ReadOnlySpan<ulong> OfferedBy(int node) => offered.RowOf(node);

    /// <summary>Whether <paramref name="node"/> offers this set too, so that only one end of an edge need try it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Offers(int node, ReadOnlySpan<int> set)
    {
        foreach (int member in set)
        {
            if (!offered.Contains(node, member))
            {
                return false;
            }
        }

        return true;
    }
}
