namespace FastBns.Studies;

/// <summary>A question of all that a graph and its data say about one column.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Dataset">The data that the user passed; null to use the graph's own.</param>
/// <param name="Target">The column.</param>
internal sealed record StudyRequest(BnGraph Graph, BnDataset? Dataset, string Target)
{
    public const int UsualResamples = 100;

    public NodeRelation[] Relations { get; init; } = [NodeRelation.Neighbours];

    /// <summary>How often to learn the graph again, unless it is a bootstrap's already. Zero for never.</summary>
    public int Resamples { get; init; } = UsualResamples;

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Takes what is being done, and the share of it that is done, from any thread.</summary>
    public Action<string, double> Progress { get; init; } = (_, _) => { };

    public CancellationToken Cancellation { get; init; }
}
