namespace FastBns.Formats.Columns;

/// <summary>What the user said of a table's order in time.</summary>
internal sealed record TimeOptions
{
    public static TimeOptions None { get; } = new();

    /// <summary>The column of times, or one of dates and one of times of day.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public string? SeriesColumn { get; init; }

    public string? Format { get; init; }

    /// <summary>The rows within each such step are averaged.</summary>
    public Period? Step { get; init; }

    public bool RemovesTrend { get; init; }

    public IReadOnlyList<Period> Cycles { get; init; } = [];

    public bool RemovesBaselines => RemovesTrend || Cycles.Count > 0;

    public bool IsStated => Columns.Count > 0 || SeriesColumn is not null || Format is not null || Step is not null || RemovesBaselines;
}
