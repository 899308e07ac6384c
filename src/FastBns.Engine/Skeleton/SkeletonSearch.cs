using System.Diagnostics;

namespace FastBns.Skeleton;

/// <summary>PC-stable: freeze the neighbours, remove every edge that a set of this size separates, and go one deeper.</summary>
internal sealed class SkeletonSearch(int variableCount, SearchOptions options, bool isDiscrete, IBatchRunner runner)
{
    public SkeletonHistory History { get; } = new(variableCount);

    public List<BnDepthStatistics> Depths { get; } = [];

    public void RunNextDepth()
    {
        long start = Stopwatch.GetTimestamp();
        int depth = History.FinishedDepths;
        DepthPlan plan = new(variableCount, depth, History.Neighbours, options, isDiscrete);
        BatchResult result = runner.Run(new Batch(depth, plan.Frozen, plan.CreateItems(), []));
        History.FinishDepth(result.Findings, options.Required);
        Depths.Add(new BnDepthStatistics(depth, History.EdgeCount, result.Computed, result.Settled, Stopwatch.GetElapsedTime(start)));
    }

    public bool HasNextDepth() => History.FinishedDepths == 0 || (History.FinishedDepths <= options.MaxDepth && FindHub() >= 0);

    /// <summary>The node with the most neighbours among those with an edge to test at the next depth, or -1.</summary>
    public int FindHub()
    {
        int[] requiredEdges = new int[variableCount];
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
