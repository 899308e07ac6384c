using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>The shape of a depth's work items.</summary>
internal enum Walk
{
    /// <summary>Depth 0. An item is a node, and its ranks are the lower-numbered nodes.</summary>
    AllPairs,

    /// <summary>An item is an edge, and its ranks are the sets of one end and then of the other.</summary>
    SetsOfEdge,

    /// <summary>Depth 1. An item is a node, and its ranks are its edges to lower-numbered nodes.</summary>
    EdgesOfNode,

    /// <summary>An item is a node, and its ranks are the subsets of its neighbours.</summary>
    SetsOfNode,
}

/// <summary>Lays out one depth's work. It needs no data, so every machine derives the same plan from the frozen neighbours.</summary>
internal sealed class DepthPlan
{
    private readonly int variableCount;
    private readonly SearchOptions options;

    public DepthPlan(int variableCount, int depth, int[][] frozen, SearchOptions options, bool isDiscrete)
    {
        (this.variableCount, this.options, Depth, Frozen) = (variableCount, options, depth, frozen);
        Walk =
            depth == 0 ? Walk.AllPairs
            : options.Search == SearchStrategy.Lexicographic || options.Granularity == Granularity.Sample || !isDiscrete ? Walk.SetsOfEdge
            : depth == 1 ? Walk.EdgesOfNode
            : Walk.SetsOfNode;
        Combinations = new Combinations(MaxDegree(frozen), depth + 1);
        Edges = Walk == Walk.SetsOfEdge ? ListEdges() : [];
    }

    public int Depth { get; }

    public int[][] Frozen { get; }

    public Walk Walk { get; }

    public Combinations Combinations { get; }

    /// <summary>The subjects of <see cref="Walk.SetsOfEdge"/>.</summary>
    public (int X, int Y)[] Edges { get; }

    /// <summary>The paper's scheme keeps an edge's sets in order, which also yields the canonical separating set.</summary>
    public bool CanSplit => Walk != Walk.SetsOfEdge || options.Search == SearchStrategy.Guided;

    public static int MaxDegree(int[][] neighbours)
    {
        int most = 0;
        foreach (int[] list in neighbours)
        {
            most = Math.Max(most, list.Length);
        }

        return most;
    }

    /// <summary>The number of sets that one end of an edge offers.</summary>
    public long SetsOfEnd(int node) => Combinations.Count(Frozen[node].Length - 1, Depth);

    public WorkItem[] CreateItems()
    {
        List<WorkItem> items = [];
        for (int subject = 0; subject < (Walk == Walk.SetsOfEdge ? Edges.Length : variableCount); subject++)
        {
            long end = Walk switch
            {
                Walk.AllPairs => subject,
                Walk.SetsOfEdge => SetsOfEnd(Edges[subject].X) + (options.GroupEndpoints ? SetsOfEnd(Edges[subject].Y) : 0),
                Walk.EdgesOfNode => ~Array.BinarySearch(Frozen[subject], subject),
                _ => Frozen[subject].Length > Depth ? Combinations.Count(Frozen[subject].Length, Depth) : 0,
            };
            if (end > 0)
            {
                items.Add(new WorkItem(subject, 0, end));
            }
        }

        // Small neighbourhoods go first: the edges they remove cheaply need no tests at the hubs.
        WorkItem[] ordered = [.. items];
        if (Walk == Walk.SetsOfNode)
        {
            Array.Sort(items.ConvertAll(item => item.End).ToArray(), ordered);
        }

        return ordered;
    }

    private (int, int)[] ListEdges()
    {
        List<(int, int)> edges = [];
        for (int x = 0; x < Frozen.Length; x++)
        {
            foreach (int y in Frozen[x])
            {
                if (x < y || !options.GroupEndpoints)
                {
                    edges.Add((x, y));
                }
            }
        }

        return [.. edges];
    }
}
