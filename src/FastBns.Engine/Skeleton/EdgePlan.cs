using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>A depth edge by edge. An item is an edge, and its ranks are the sets of one end and then of the other.</summary>
/// <param name="frontier">The graph.</param>
/// <param name="groupEndpoints">Whether X - Y and Y - X are one item. Only an experiment sets them apart.</param>
internal abstract class EdgePlan(Frontier frontier, bool groupEndpoints) : DepthPlan(frontier)
{
    public (int X, int Y)[] Edges { get; } = ListEdges(frontier.Frozen, groupEndpoints);

    public override WorkItem[] CreateItems() =>
        ItemsOf(Edges.Length, edge => SetsOfEnd(Edges[edge].X) + (groupEndpoints ? SetsOfEnd(Edges[edge].Y) : 0));

    private static (int, int)[] ListEdges(int[][] frozen, bool groupEndpoints)
    {
        List<(int, int)> edges = [];
        for (int x = 0; x < frozen.Length; x++)
        {
            foreach (int y in frozen[x])
            {
                if (x < y || !groupEndpoints)
                {
                    edges.Add((x, y));
                }
            }
        }

        return [.. edges];
    }

    private long SetsOfEnd(int node) => Combinations.Count(Frozen[node].Length - 1, Depth);
}
