using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>A table's columns with their rows in order of time.</summary>
internal sealed record TimedTable(List<JudgedColumn> Columns, Timeline Timeline, bool[]? Breaks)
{
    /// <summary>Takes the cycles of these periods off each measurement, and its trend if the options say so.</summary>
    public TimedTable WithoutBaselines(double[] periods, ColumnOptions options)
    {
        BaselineFit fit = new(Timeline, options.Time.RemovesTrend, periods);
        Dictionary<string, Baseline> baselines = [];
        List<JudgedColumn> adjusted = [];
        foreach (JudgedColumn column in Columns)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (column.Measurements is { } values && fit.Of(values) is { } baseline)
            {
                baselines[column.Name] = baseline;
                adjusted.Add(column with { Measurements = baseline.RemoveFrom(values, Timeline), Spellings = null });
            }
            else
            {
                adjusted.Add(column);
            }
        }

        return new TimedTable(adjusted, Timeline with { Frame = Timeline.Frame with { Baselines = baselines } }, Breaks);
    }
}
