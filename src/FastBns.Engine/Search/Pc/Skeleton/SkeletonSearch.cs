using System.Diagnostics;
using FastBns.Graphs;

namespace FastBns.Skeleton;

internal readonly record struct SearchProgress(int Depth, long EdgesLeft, long Tests, bool IsOrienting = false);

/// <summary>PC-stable: freeze the neighbours, remove every edge that a set of this size separates, and go one deeper.</summary>
internal sealed class SkeletonSearch(Walker walker, IBatchRunner runner)
{
    private readonly SearchOptions options = walker.Context.Options;
    private long finishedTests;

    public SkeletonHistory History { get; } = new(walker.VariableCount);

    public List<BnDepthStatistics> Depths { get; } = [];

    /// <summary>Any thread may ask.</summary>
    public SearchProgress Progress
    {
        get
        {
            (long tests, long findings) = runner.Progress;
            int depth = History.FinishedDepths;
            return new SearchProgress(depth, History.EdgeCount - (depth == 0 ? tests - findings : findings), finishedTests + tests);
        }
    }

    public void RunNextDepth()
    {
        long start = Stopwatch.GetTimestamp();
        int depth = History.FinishedDepths;
        DepthPlan plan = walker.Plan(depth, History.Neighbours);
        BatchResult result = runner.Run(new Batch(plan, plan.CreateItems(), []));
        History.FinishDepth(plan.Frontier, result.Findings, options.Required);
        finishedTests += result.Computed + result.Settled;
        Depths.Add(new BnDepthStatistics(depth, History.EdgeCount, result.Computed, result.Settled, Stopwatch.GetElapsedTime(start)));
    }

    public bool HasNextDepth() => History.FinishedDepths <= options.MaxDepth && FindHub() >= 0;

    /// <summary>The node with the most neighbours among those with an edge to test at the next depth, or -1.</summary>
    public int FindHub()
    {
        int[] requiredEdges = new int[walker.VariableCount];
        foreach (Pair pair in options.Required)
        {
            requiredEdges[pair.Low]++;
            requiredEdges[pair.High]++;
        }

        int hub = -1,
            most = History.FinishedDepths;
        for (int node = 0; node < History.Neighbours.Length; node++)
        {
            int degree = History.Neighbours[node].Length;
            (hub, most) = degree > most && degree > requiredEdges[node] ? (node, degree) : (hub, most);
        }

        return hub;
    }
}
