namespace FastBns.Learning;

/// <summary>Explains pairs of variables in the terms of whichever learner made the graph.</summary>
internal static class Evidence
{
    /// <param name="graph">The graph.</param>
    /// <param name="dataset">Its data, if it was read from a file.</param>
    /// <param name="pairs">The pairs.</param>
    /// <param name="maxSets">See <see cref="EvidenceFinder.MaxSets"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static BnEvidence[] For(
        BnGraph graph,
        BnDataset? dataset,
        IReadOnlyList<(string X, string Y)> pairs,
        double maxSets,
        CancellationToken cancellation
    )
    {
        if (graph.Bootstrap is not null || (graph.Settings is null && graph.Score is null))
        {
            throw new BnException(
                "NoEvidence",
                $"No single run is known to lie behind '{graph.Name}'. Ask about a graph from Invoke-PcStable or Invoke-BnScoreSearch."
            );
        }

        return graph.Settings is null
            ? [.. pairs.Select(new ScoreEvidenceFinder(graph, dataset, cancellation).Explain)]
            : new EvidenceFinder(graph, dataset, cancellation) { MaxSets = maxSets }.Explain(pairs);
    }

    public static BnException LacksData(BnGraph graph) =>
        new("NoEvidence", $"'{graph.Name}' was read from a file, without its data. Pass the data with -Dataset.");

    public static BnException OtherData(BnGraph graph, BnDataset dataset) =>
        new(
            "DatasetDiffers",
            $"'{dataset.Name}' does not give the graph '{graph.Name}'. Pass the data it was learned from, imported with the same options."
        );

    public static BnException SameVariable() => new("RepeatedVariable", "X and Y are the same variable. Name two different ones.");
}
