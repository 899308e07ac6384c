using FastBns.Data;

namespace FastBns.Fitting;

/// <summary>Fits a graph with lags as a network in which each past column that is a cause has a node of its own.</summary>
internal static class LaggedFitter
{
    /// <param name="graph">The graph.</param>
    /// <param name="dataset">The series.</param>
    /// <param name="fit">Fits a graph without lags to a table.</param>
    public static BnNetwork Fit(BnGraph graph, BnDataset dataset, Func<BnGraph, BnDataset, BnNetwork> fit)
    {
        NetworkStructure.CheckNodes(graph, dataset);
        LaggedName[] past = [.. graph.Edges.Where(edge => edge.Lag > 0).Select(edge => new LaggedName(edge.From, edge.Lag)).Distinct()];
        string[] nodes = [.. graph.Nodes, .. past.Select(name => name.ToString())];
        BnDataset table = new LagWindow(dataset, graph.Lag).TableOf(nodes);
        BnGraph unrolled = new(graph.Name, nodes, [.. graph.Edges.Select(edge => edge.Unrolled()), .. ArrowsAmong(past, graph)])
        {
            Learner = graph.Learner,
            View = graph.View,
            Dataset = table,
        };
        BnNetwork network = fit(unrolled, table);
        return network.With(network.Nodes.Select((node, number) => number < graph.Nodes.Count ? node : node.AsPast()));
    }

    /// <summary>
    /// They matter only where some of the past is not known. A past column follows the nearest earlier one of its own, and those of its
    /// causes that are nodes too.
    /// </summary>
    private static IEnumerable<BnEdge> ArrowsAmong(LaggedName[] past, BnGraph graph)
    {
        ILookup<string, int> lagsOf = past.ToLookup(name => name.Column, name => name.Lag);
        ILookup<string, BnEdge> arrowsInto = graph.Edges.Where(edge => edge.Kind == EdgeKind.Directed).ToLookup(edge => edge.To);
        foreach (LaggedName name in past)
        {
            IEnumerable<LaggedName> own = lagsOf[name.Column].Where(lag => lag > name.Lag).Order().Take(1)
                    .Select(lag => name with { Lag = lag }),
                causes = arrowsInto[name.Column].Select(edge => new LaggedName(edge.From, edge.Lag + name.Lag));
            foreach (LaggedName parent in own.Union(causes.Where(cause => lagsOf[cause.Column].Contains(cause.Lag))))
            {
                yield return new BnEdge(parent.ToString(), name.ToString(), EdgeKind.Directed);
            }
        }
    }
}
