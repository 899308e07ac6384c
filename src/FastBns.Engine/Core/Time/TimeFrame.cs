namespace FastBns.Data;

/// <summary>How a table is ordered in time. A network keeps it, so as to read new data in the same way.</summary>
/// <param name="TimeColumn">The column of times.</param>
/// <param name="Step">The usual time from one row to the next, in seconds or in the column's own numbers.</param>
internal sealed record TimeFrame(string TimeColumn, double Step)
{
    /// <summary>The column that says which machine or patient a row belongs to, if there is one.</summary>
    public string? SeriesColumn { get; init; }

    /// <summary>Whether the times are plain numbers, and not seconds since 1970.</summary>
    public bool IsNumeric { get; init; }

    /// <summary>For each column whose trend or cycles were removed, what they come to in a series at a time.</summary>
    public IReadOnlyDictionary<string, Func<string?, double, double>> Baselines { get; init; } =
        new Dictionary<string, Func<string?, double, double>>();

    public double BaselineOf(string column, string? series, double time) => Baselines.GetValueOrDefault(column)?.Invoke(series, time) ?? 0;

    /// <summary>A time as users see it.</summary>
    public object ValueOf(double time) => IsNumeric ? time : DateTime.UnixEpoch.AddSeconds(time);
}
