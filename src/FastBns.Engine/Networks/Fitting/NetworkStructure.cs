using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Fitting;

/// <summary>Extends a graph to the DAG of a network, and keeps with the network what the graph left open.</summary>
internal static class NetworkStructure
{
    /// <summary>Each node's parents, with the nodes numbered by name. It warns if the graph has no consistent extension.</summary>
    public static int[][] ParentsOf(BnGraph graph, BnDataset dataset, Action<string> warn)
    {
        CheckNodes(graph, dataset);
        (int[][] parents, int newColliders) = Equivalence.Extend(graph.ToPdag(graph.Names));
        if (newColliders > 0)
        {
            warn(
                $"No DAG has exactly the arrows and colliders of '{graph.Name}'. "
                    + $"This one keeps every arrow and adds {Wording.Count(newColliders, "collider")}."
            );
        }

        return parents;
    }

    public static void CheckNodes(BnGraph graph, BnDataset dataset)
    {
        graph.RefusePag("A network", "To predict, learn the graph with Invoke-BnScoreSearch; for an effect, ask Get-BnEffect.");
        graph.Refuse(edge => edge.Type.AllowsHiddenCause, "A network", "It has no hidden causes, so change the edge with Edit-BnGraph.");
        if (graph.Nodes.Except(dataset.Variables.Select(variable => variable.Name)).ToArray() is [_, ..] absent)
        {
            throw new BnException(
                "NodeSetsDiffer",
                $"'{dataset.Name}' lacks the graph's {Wording.Names(absent)}. "
                    + "Pass data that has every node, or keep only the others with Select-BnGraph -Relation None."
            );
        }
    }

    public static BnNetwork Assemble(BnGraph graph, IEnumerable<BnNetworkNode> nodes, BnEdge[] dropped, BnFitSettings settings)
    {
        static BnEdge Bare(BnEdge edge) => new(edge.From, edge.To, edge.Kind);
        return new BnNetwork(graph.Name, nodes)
        {
            DroppedEdges = dropped,
            UndirectedEdges = [.. graph.Edges.Where(edge => edge.Kind == EdgeKind.Undirected).Select(Bare)],
            ShapeEdges = [.. graph.Edges.Where(edge => edge.DirectedBy == DirectionBasis.Shape).Select(Bare)],
            Settings = settings,
        };
    }
}
