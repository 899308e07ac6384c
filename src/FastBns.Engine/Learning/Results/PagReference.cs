using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>The PAG that a reference has over the nodes of a graph, and what the reference says of causes.</summary>
internal sealed class PagReference
{
    private const string Asker = "Compare-BnGraph -AsPag";

    // Null unless the reference says of every pair whether one causes the other.
    private readonly Func<string, string, bool>? causes;

    public PagReference(BnGraph reference, IEnumerable<string> observed, CancellationToken cancellation)
    {
        reference.RefuseLags(Asker);
        if (reference.IsPag)
        {
            Pag = reference;
            return;
        }

        CausalDiagram diagram = reference.DiagramFor(Asker);
        if (diagram.Doubtful.Count > 0)
        {
            reference.Refuse(edge => edge.Kind == EdgeKind.Undirected, $"In a reference that is no CPDAG, {Asker}", "Pass a DAG.");
        }

        HashSet<string> kept = [.. observed];
        bool[] isHidden = Array.ConvertAll(reference.Names.Names, name => !kept.Contains(name));
        PagProjection projection = new(diagram.Dag, node => isHidden[node], cancellation);
        IEnumerable<BnEdge> edges = BnGraph.EdgesOf(projection.ToPag(), reference.Names.Names);
        Pag = new BnGraph(reference.Name, reference.Nodes.Where(kept.Contains), edges)
        {
            IsPag = true,
            MayLackIsolatedNodes = reference.MayLackIsolatedNodes,
        };
        if (reference.Edges.All(edge => edge.Kind != EdgeKind.Undirected))
        {
            Dictionary<string, int> numbers = reference.Names.Names.Index().ToDictionary(node => node.Item, node => node.Index);
            causes = (from, to) =>
                numbers.TryGetValue(from, out int tail) && numbers.TryGetValue(to, out int head) && projection.IsAncestor(tail, head);
        }
    }

    public BnGraph Pag { get; }

    /// <summary>The same graph with each undirected edge as o-o.</summary>
    public static BnGraph WithCircles(BnGraph graph)
    {
        graph.RefuseLags(Asker);
        static BnEdge Circled(BnEdge edge) =>
            edge.Kind == EdgeKind.Undirected
                ? BnEdge.Of(edge.From, edge.To, EdgeKind.Nondirected, edge.Confidence, edge.DirectionConfidence)
                : edge;
        return new BnGraph(graph.Name, graph.Nodes, graph.Edges.Select(Circled))
        {
            IsPag = true,
            MayLackIsolatedNodes = graph.MayLackIsolatedNodes,
        };
    }

    /// <summary>The arrows whose tail is no ancestor of their head; null if the reference cannot tell.</summary>
    public BnEdge[]? FalseArrowsOf(BnGraph graph) =>
        causes is null ? null : [.. graph.Edges.Where(edge => edge.Kind == EdgeKind.Directed && !causes(edge.From, edge.To))];
}
