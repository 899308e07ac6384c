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

    /// <summary>Names and patterns of the columns to replace by their change in each step.</summary>
    public IReadOnlyList<string> Differences { get; init; } = [];

    public bool RemovesBaselines => RemovesTrend || Cycles.Count > 0;

    /// <summary>Whether some columns get other values than the table has.</summary>
    public bool Computes => Step is not null || RemovesBaselines || Differences.Count > 0;

    public bool IsStated => Columns.Count > 0 || SeriesColumn is not null || Format is not null || Computes;
}
