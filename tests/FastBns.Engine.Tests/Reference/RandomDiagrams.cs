using FastBns.Graphs;

namespace FastBns.Tests.Reference;

internal static class RandomDiagrams
{
    public static BnGraph Dag(Random random, int nodeCount, double bidirectedShare = 0)
    {
        string[] names = [.. Enumerable.Range(0, nodeCount).Select(node => $"N{node}")];
        random.Shuffle(names);
        var density = (0.8 + (2.4 * random.NextDouble())) / nodeCount;
        var edges = new List<BnEdge>();
        foreach (var (from, to) in names.SelectMany((to, place) => names[..place].Select(from => (from, to))))
        {
            edges.AddRange(random.NextDouble() < density ? [new(from, to, EdgeKind.Directed)] : []);
            edges.AddRange(random.NextDouble() < bidirectedShare ? [new(from, to, EdgeKind.Bidirected)] : []);
        }

        return new BnGraph("random", names.Order(StringComparer.Ordinal), edges);
    }

    /// <summary>The CPDAG of a DAG with some more of its arrows drawn, and none of what follows from them.</summary>
    public static BnGraph PartlyDirected(BnGraph dag, Random random, double knownShare)
    {
        var arrows = dag.Edges.ToDictionary(edge => edge.Ends);
        return new BnGraph(
            "random",
            dag.Nodes,
            dag.ToCpdag().Edges.Select(edge => random.NextDouble() < knownShare ? arrows[edge.Ends] : edge)
        );
    }

    /// <summary>Every DAG with the graph's arrows, and with the colliders of <paramref name="dag"/>.</summary>
    public static IEnumerable<BnGraph> DagsOf(BnGraph graph, BnGraph dag)
    {
        BnEdge[] open = [.. graph.Edges.Where(edge => edge.Kind == EdgeKind.Undirected)];
        for (var bits = 0; bits < 1 << open.Length; bits++)
        {
            var arrows = open.Select((edge, i) =>
                ((bits >> i) & 1) == 0
                    ? new BnEdge(edge.From, edge.To, EdgeKind.Directed)
                    : new BnEdge(edge.To, edge.From, EdgeKind.Directed)
            );
            var member = new BnGraph("member", graph.Nodes, graph.Edges.Except(open).Concat(arrows));
            if (GraphRules.FindFault(member.Nodes, member.Edges) is null && member.ToCpdag().EdgeText() == dag.ToCpdag().EdgeText())
            {
                yield return member;
            }
        }
    }
}
