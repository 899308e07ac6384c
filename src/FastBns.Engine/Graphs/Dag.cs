namespace FastBns.Graphs;

/// <summary>Walks over arrows that are given as each node's parents. All take time in proportion to the arrows.</summary>
internal static class Dag
{
    /// <summary>For each node, the nodes that have it among their <paramref name="parents"/>.</summary>
    public static IEnumerable<(int From, int To)> ArrowsOf(int[][] parents) =>
        parents.SelectMany((own, child) => own.Order().Select(parent => (parent, child)));

    public static int[][] ChildrenOf(int[][] parents)
    {
        ILookup<int, int> children = parents
            .SelectMany((own, child) => own.Select(parent => (parent, child)))
            .ToLookup(arrow => arrow.parent, arrow => arrow.child);
        return [.. Enumerable.Range(0, parents.Length).Select(node => children[node].ToArray())];
    }

    /// <summary>The nodes with parents before children. Nodes on or below a cycle are left out.</summary>
    public static List<int> TopologicalOrderOf(int[][] parents, int[][] children)
    {
        int[] waitingFor = Array.ConvertAll(parents, own => own.Length);
        List<int> order = [.. Enumerable.Range(0, parents.Length).Where(node => waitingFor[node] == 0)];
        for (int i = 0; i < order.Count; i++)
        {
            foreach (int child in children[order[i]])
            {
                if (--waitingFor[child] == 0)
                {
                    order.Add(child);
                }
            }
        }

        return order;
    }

    /// <summary>The nodes of one directed cycle, along its arrows; none if there is no cycle.</summary>
    public static List<int> FindCycle(int[][] parents)
    {
        bool[] isOrdered = new bool[parents.Length];
        TopologicalOrderOf(parents, ChildrenOf(parents)).ForEach(node => isOrdered[node] = true);

        // Every node that is left has a parent that is left, so a walk up from one must come round.
        List<int> walk = [];
        bool[] isVisited = new bool[parents.Length];
        for (int node = Array.IndexOf(isOrdered, false); node >= 0; node = Array.Find(parents[node], parent => !isOrdered[parent]))
        {
            if (isVisited[node])
            {
                List<int> cycle = [.. walk[(walk.IndexOf(node) + 1)..], node];
                cycle.Reverse();
                return cycle;
            }

            isVisited[node] = true;
            walk.Add(node);
        }

        return [];
    }

    /// <summary>
    /// Each node's parents whose arrows all equivalent DAGs share, by Chickering (1995). A node's arrows follow from those into its
    /// last parent.
    /// </summary>
    public static int[][] CompelledParentsOf(int[][] parents)
    {
        List<int> order = TopologicalOrderOf(parents, ChildrenOf(parents));
        int[] places = new int[parents.Length];
        foreach ((int place, int node) in order.Index())
        {
            places[node] = place;
        }

        HashSet<(int From, int To)> arrows = [.. parents.SelectMany((own, child) => own.Select(parent => (parent, child)))];
        int[][] compelled = [.. parents];
        foreach (int node in order.Where(node => parents[node].Length > 0))
        {
            int last = parents[node].MaxBy(parent => places[parent]);
            bool continuesChain = Array.Exists(compelled[last], above => !arrows.Contains((above, node)));
            bool isCollider = Array.Exists(parents[node], other => other != last && !arrows.Contains((other, last)));
            compelled[node] = continuesChain || isCollider ? parents[node] : compelled[last];
        }

        return compelled;
    }
}
