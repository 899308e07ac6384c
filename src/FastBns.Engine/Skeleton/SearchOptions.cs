namespace FastBns.Skeleton;

/// <summary>How to search, and the pairs that prior knowledge takes out of the search.</summary>
internal sealed record SearchOptions
{
    public SearchStrategy Search { get; init; }

    public Granularity Granularity { get; init; }

    public int GroupSize { get; init; } = 1;

    public int MaxDepth { get; init; } = int.MaxValue;

    public bool GroupEndpoints { get; init; } = true;

    public IReadOnlyCollection<Pair> Required { get; init; } = [];

    public IReadOnlyCollection<Pair> Forbidden { get; init; } = [];
}
