using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>A depth edge by edge. An item is an edge, and its ranks are the sets of one end and then of the other.</summary>
/// <param name="frontier">The graph.</param>
/// <param name="groupEndpoints">Whether X - Y and Y - X are one item. Only an experiment sets them apart.</param>
internal abstract class EdgePlan(Frontier frontier, bool groupEndpoints) : DepthPlan(frontier)
{
    public (int X, int Y)[] Edges { get; } = ListEdges(frontier.Frozen, groupEndpoints);

    public override WorkItem[] CreateItems() =>
        ItemsOf(Edges.Length, edge => SetsOf(Edges[edge].X, Edges[edge].Y) + (groupEndpoints ? SetsOf(Edges[edge].Y, Edges[edge].X) : 0));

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

    private long SetsOf(int end, int otherEnd)
    {
        bool offersOtherEnd = Offered[end] == Frozen[end] || Offered[end].Contains(otherEnd);
        return Combinations.Count(Offered[end].Length - (offersOtherEnd ? 1 : 0), Depth);
    }
}
