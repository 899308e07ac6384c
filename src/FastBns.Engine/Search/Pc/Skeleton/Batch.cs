using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>Part or all of one depth's work.</summary>
/// <param name="Plan">The depth.</param>
/// <param name="Items">The work, as the plan lays it out.</param>
/// <param name="Removed">Edges that other batches of this depth have removed already.</param>
internal sealed record Batch(DepthPlan Plan, WorkItem[] Items, Pair[] Removed);

/// <summary>
/// A pair's fate. Depth 0 reports the pairs that stay, and later depths the ones that fall: each is the shorter list.
/// <paramref name="Rank"/> is that of the canonical separating set where the search came by it, else -1.
/// </summary>
internal readonly record struct Finding(Pair Pair, Verdict Verdict, long Rank = -1);

internal sealed record BatchResult(IReadOnlyCollection<Finding> Findings, long Computed, long Settled);

/// <summary>The seam between deciding what to test and testing it, on this machine or on others.</summary>
internal interface IBatchRunner
{
    /// <summary>Tests done and pairs found so far in the current batch, for progress. Any thread may ask.</summary>
    (long Tests, long Findings) Progress { get; }

    BatchResult Run(Batch batch);
}
