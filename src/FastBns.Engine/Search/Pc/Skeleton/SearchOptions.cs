using FastBns.Graphs;

namespace FastBns.Skeleton;

/// <summary>How to search, and the pairs that prior knowledge takes out of the search.</summary>
internal sealed record SearchOptions
{
    public SearchStrategy Search { get; init; }

    public Granularity Granularity { get; init; }

    public int GroupSize { get; init; } = 1;

    public int MaxDepth { get; init; } = int.MaxValue;

    public bool GroupEndpoints { get; init; } = true;

    /// <summary>Null when every set may be tried.</summary>
    public SetRules? Rules { get; init; }

    /// <summary>Whether <see cref="SeparatorCheck"/> and <see cref="WorkBound"/> apply.</summary>
    public bool IsRobust { get; init; }

    /// <summary>Null unless the table has lagged columns.</summary>
    public PastCauses? Past { get; init; }

    public IReadOnlyCollection<Pair> Required { get; init; } = [];

    public IReadOnlyCollection<Pair> Forbidden { get; init; } = [];

    /// <summary>The neighbours that a set may be drawn from, before any <see cref="WorkBound"/>.</summary>
    public int[][] Conditionable(int[][] neighbours) => Past?.InRow(neighbours) ?? neighbours;
}
