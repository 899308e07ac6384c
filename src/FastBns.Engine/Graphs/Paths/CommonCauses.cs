using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>
/// Finds how far back a graph with lags must be unrolled. Before the earliest node that is given, an open walk can only go up to a common
/// cause and come down again. The edges repeat, so whether two nodes have one depends only on their columns and the time between them,
/// and those states are few enough to search by Dijkstra's method.
/// </summary>
internal sealed class CommonCauses
{
    private const long MostStates = 25_000_000;

    private readonly int count;
    private readonly int longestLag;
    private readonly List<(int Column, int Lag)>[] children;

    // For each state, one more than the steps from its earlier node back to the nearest common cause; zero while it has none.
    private readonly int[] distances;
    private readonly PriorityQueue<(int Later, int Earlier, int Gap), int> pending = new();

    private CommonCauses(int count, int longestLag)
    {
        this.count = count;
        this.longestLag = longestLag;
        children = [.. Enumerable.Range(0, count).Select(_ => new List<(int, int)>())];
        distances = new int[count * count * (longestLag + 1)];
    }

    /// <summary>
    /// Of any two nodes that are at most the longest lag apart and have a common cause, one lies within this many steps before the
    /// earlier. Null if there are too many pairs to tell.
    /// </summary>
    /// <param name="columns">The nodes of the present.</param>
    /// <param name="oneStep">Those and their lagged causes.</param>
    public static int? FarthestIn(NameIndex columns, CausalDiagram oneStep)
    {
        LaggedName[] nodes = Array.ConvertAll(oneStep.Names.Names, name => Unrolling.Resolve(columns, name));
        int longestLag = nodes.Max(node => node.Lag);
        if (longestLag == 0)
        {
            return 0;
        }

        if ((long)columns.Count * columns.Count * (longestLag + 1) > MostStates)
        {
            return null;
        }

        CommonCauses search = new(columns.Count, longestLag);
        foreach (Step edge in oneStep.Dag.Edges.Select(edge => edge.IsToParent ? edge.Back : edge))
        {
            int from = columns.Resolve(nodes[edge.From].Column),
                to = columns.Resolve(nodes[edge.To].Column);
            if (edge.IsToChild)
            {
                search.children[from].Add((to, nodes[edge.From].Lag));
            }
            else
            {
                search.Reach(from, to, 0, 0);
            }
        }

        return search.FindFarthest();
    }

    private int FindFarthest()
    {
        for (int column = 0; column < count; column++)
        {
            Reach(column, column, 0, 0);
        }

        int farthest = 0;
        while (pending.TryDequeue(out (int Later, int Earlier, int Gap) pair, out int distance))
        {
            if (distances[StateOf(pair.Later, pair.Earlier, pair.Gap)] <= distance)
            {
                continue;
            }

            farthest = distance;
            foreach ((int child, int lag) in children[pair.Later])
            {
                Reach(child, pair.Earlier, pair.Gap + lag, distance);
            }

            // The earlier node's child overtakes the later node. Where it does not, the same pair is reached in another order.
            foreach ((int child, int lag) in children[pair.Earlier])
            {
                Reach(child, pair.Later, lag - pair.Gap, distance + pair.Gap);
            }
        }

        return farthest;
    }

    private void Reach(int later, int earlier, int gap, int distance)
    {
        if (gap < 0 || gap > longestLag)
        {
            return;
        }

        ref int known = ref distances[StateOf(later, earlier, gap)];
        if (known == 0 || distance + 1 < known)
        {
            known = distance + 1;
            pending.Enqueue((later, earlier, gap), distance);
        }
    }

    /// <summary>Two nodes of one row are the same pair in either order.</summary>
    private int StateOf(int later, int earlier, int gap) =>
        gap == 0 && later > earlier ? StateOf(earlier, later, 0) : (((gap * count) + later) * count) + earlier;
}
