using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Questions;

/// <summary>Takes the part of a graph around some nodes, at any lag, with every edge among the nodes that it keeps.</summary>
internal static class GraphSelection
{
    public static BnGraph Of(BnGraph graph, IEnumerable<string> nodes, NodeRelation[] relations, Action<string> warn)
    {
        int[] centre = [.. nodes.Select(graph.Names.Resolve).Distinct()];
        HashSet<int> kept = [.. centre];
        MarkedGraph marks = graph.MarksAtAnyLag;
        foreach (NodeRelation relation in relations)
        {
            kept.UnionWith(new Walk(marks, centre, RuleOf(relation)).Nodes);
        }

        string[] possible =
        [
            .. relations
                .SelectMany(relation => new Walk(marks, centre, PossibleRuleOf(relation)).Nodes)
                .Except(kept)
                .Select(node => graph.Names[node]),
        ];
        if (possible.Length > 0)
        {
            warn(
                $"{Wording.Names(possible, 5)} may belong too, since the graph does not direct every edge to them. "
                    + "Direct those edges with Edit-BnGraph -Add, or use -Relation Neighbours."
            );
        }

        HashSet<string> names = [.. kept.Select(node => graph.Names[node])];
        bool LacksCause(string node) =>
            graph.NodesLackingCauses.Contains(node)
            || marks.StepsFrom(graph.Names.Resolve(node)).Any(step => step.ToMark != EdgeMark.Arrow && !kept.Contains(step.To));
        BnEdge[] edges = [.. graph.Edges.Where(edge => names.Contains(edge.From) && names.Contains(edge.To))];
        return new BnGraph(graph.Name, graph.Nodes.Where(names.Contains), edges)
        {
            IsPag = graph.IsPag,
            AmbiguousTriples = graph.PagTriplesAmong(edges),
            Whole = graph.Whole ?? graph,
            Dataset = graph.Dataset,
            View = graph.View,
            UnobservedNodes = [.. graph.UnobservedNodes.Where(names.Contains)],
            NodesLackingCauses = [.. graph.Nodes.Where(node => names.Contains(node) && LacksCause(node))],
        };
    }

    private static StepRule RuleOf(NodeRelation relation) =>
        relation switch
        {
            NodeRelation.Neighbours => (arrival, _) => arrival is null,
            NodeRelation.Parents => (arrival, step) => arrival is null && step.IsToParent,
            NodeRelation.Children => (arrival, step) => arrival is null && step.IsToChild,
            NodeRelation.Ancestors => (_, step) => step.IsToParent,
            NodeRelation.Descendants => (_, step) => step.IsToChild,
            NodeRelation.MarkovBlanket => (arrival, step) => arrival is not { } last || last.CollidesWith(step),
            _ => (_, _) => false,
        };

    /// <summary>The same where an edge without an arrowhead against it may be an arrow.</summary>
    private static StepRule PossibleRuleOf(NodeRelation relation) =>
        relation switch
        {
            NodeRelation.Parents => (arrival, step) => arrival is null && step.ToMark != EdgeMark.Arrow,
            NodeRelation.Children => (arrival, step) => arrival is null && step.FromMark != EdgeMark.Arrow,
            NodeRelation.Ancestors => (_, step) => step.ToMark != EdgeMark.Arrow,
            NodeRelation.Descendants => (_, step) => step.FromMark != EdgeMark.Arrow,
            _ => RuleOf(NodeRelation.None),
        };
}
