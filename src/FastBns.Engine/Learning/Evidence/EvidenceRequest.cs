namespace FastBns.Learning;

/// <summary>A question of why a graph joins some pairs or not.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Dataset">The data that the user passed; null to use the graph's own.</param>
/// <param name="Pairs">The pairs.</param>
internal sealed record EvidenceRequest(BnGraph Graph, BnDataset? Dataset, IReadOnlyList<(string X, string Y)> Pairs)
{
    /// <summary>Keeps the search for an edge's weakest test to about this many sets, by leaving out the largest.</summary>
    public double MaxSets { get; init; } = double.PositiveInfinity;

    public CancellationToken Cancellation { get; init; }

    /// <summary>About some edges, with few sets, since a page must not take longer than the graph did.</summary>
    public static EvidenceRequest ForPage(BnGraph graph, IEnumerable<BnEdge> edges, CancellationToken cancellation) =>
        new(graph, null, [.. edges.Select(edge => edge.Lag == 0 ? edge.Ends : (edge.Source, edge.To))])
        {
            MaxSets = 100,
            Cancellation = cancellation,
        };
}
