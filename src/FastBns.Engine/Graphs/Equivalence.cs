namespace FastBns.Graphs;

/// <summary>Goes between a DAG and the CPDAG of its equivalence class.</summary>
internal static class Equivalence
{
    /// <summary>With prior knowledge, which the DAG must obey, the class narrows to the DAGs that do.</summary>
    public static Pdag CpdagOf(int[][] parents, PriorKnowledge? knowledge = null)
    {
        Pdag graph = Pdag.SkeletonOf(parents);
        knowledge?.Direct(graph);
        foreach ((int child, int[] list) in parents.Index())
        {
            foreach (int parent in list.Where(parent => list.Any(other => other != parent && !graph.AreAdjacent(parent, other))))
            {
                graph.TryDirect(parent, child, ArrowReason.Collider);
            }
        }

        new Meek(graph, new HashSet<Triple>(), (_, _) => true).Apply();
        return graph;
    }

    /// <summary>
    /// Each node's parents in a DAG with the graph's arrows and colliders, by Dor and Tarsi (1992): take off a sink whose
    /// edges can all point into it. Where there is none, the sink that makes the fewest new colliders goes instead.
    /// </summary>
    public static (int[][] Parents, int NewColliders) Extend(Pdag graph)
    {
        int[]?[] parents = new int[graph.NodeCount][];
        int[] Left(int node) => Array.FindAll(graph.NeighboursOf(node), other => parents[other] is null);
        long CostOf(int node)
        {
            int[] left = Left(node);
            return left.Any(other => graph.HasArrow(node, other))
                ? long.MaxValue
                : left.Sum(a =>
                    left.LongCount(b => a < b && !graph.AreAdjacent(a, b) && !(graph.HasArrow(a, node) && graph.HasArrow(b, node)))
                );
        }

        long[] costs = [.. Enumerable.Range(0, graph.NodeCount).Select(CostOf)];
        SortedSet<(long Cost, int Last)> queue = [.. costs.Select((cost, node) => (cost, -node))];
        long newColliders = 0;
        while (queue.Count > 0)
        {
            int sink = -queue.Min.Last;
            newColliders += queue.Min.Cost;
            queue.Remove(queue.Min);
            foreach (int parent in parents[sink] = Left(sink))
            {
                queue.Remove((costs[parent], -parent));
                queue.Add((costs[parent] = CostOf(parent), -parent));
            }
        }

        return (Array.ConvertAll(parents, list => list!), (int)Math.Min(newColliders, int.MaxValue));
    }
}
