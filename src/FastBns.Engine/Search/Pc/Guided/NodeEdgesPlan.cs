using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>The passes of depth 1 over the nodes. Any order gives the same graph; this one leaves each pass least to do.</summary>
internal enum NodePass
{
    /// <summary>One rank: see <see cref="NodeSweeps"/>.</summary>
    Sweeps,

    /// <summary>A rank for each edge to a lower-numbered node, given the likeliest neighbours of both ends.</summary>
    Likeliest,

    /// <summary>A rank for each edge, given all the node's own neighbours, unless the pass before has made every test.</summary>
    OwnNeighbours,
}

/// <summary>Guided depth 1. An item is a node in one <see cref="NodePass"/>. The lists are filled by whichever worker gets there.</summary>
internal sealed class NodeEdgesPlan(Frontier frontier, Func<int, Guide> guideOf) : DepthPlan(frontier)
{
    public int[]?[] StrongestFirst { get; } = new int[frontier.Frozen.Length][];

    /// <summary>The neighbours that each node's sweeps conditioned on.</summary>
    public int[]?[] Swept { get; } = new int[frontier.Frozen.Length][];

    public (NodePass Pass, int Node) PlaceOf(int subject) => ((NodePass)(subject / Frozen.Length), subject % Frozen.Length);

    public override WorkItem[] CreateItems() =>
        ItemsOf(3 * Frozen.Length, subject =>
            PlaceOf(subject) switch
            {
                (NodePass.Sweeps, int node) => Math.Min(1, Frozen[node].Length),
                (NodePass.Likeliest, int node) => ~Array.BinarySearch(Frozen[node], node),
                (_, int node) => Frozen[node].Length,
            }
        );

    public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items) =>
        worker => new NodeEdgesVisitor(state, guideOf(worker), this);
}
