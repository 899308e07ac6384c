using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>A table's columns with their rows in order of time.</summary>
internal sealed record TimedTable(List<JudgedColumn> Columns, Timeline Timeline, bool[]? Breaks)
{
    /// <summary>Replaces the measurements that the options name by their change in each step.</summary>
    public TimedTable WithChanges(TableSource source)
    {
        ColumnOptions options = source.Options;
        HashSet<string> names = [.. Columns.Select(column => column.Name)];
        bool IsNamed(string name) =>
            options.Time.Differences.Any(pattern => names.Contains(pattern) ? pattern == name : options.Matches(pattern, name));
        Dictionary<string, Totals> totals = Columns
            .Where(column => column.Measurements is not null && IsNamed(column.Name))
            .ToDictionary(column => column.Name, column => Totals.Of(column.Measurements!, Breaks));
        if (totals.Count == 0)
        {
            source.Warn("-Difference names no measurement, so it did nothing. Name the columns in full.");
        }

        JudgedColumn Changed(JudgedColumn column) =>
            totals.GetValueOrDefault(column.Name)?.Changes() is not { } changes ? column
            : Array.Exists(changes, double.IsFinite) && !Array.Exists(changes, double.IsInfinity)
                ? column with { Measurements = changes, Spellings = null, IsGuessed = false }
            : throw source.Error(
                "InvalidSetting",
                $"{Wording.Quote(column.Name)} has no changes from one step to the next. Leave it out of -Difference, or pass -TimeStep."
            );
        TimeFrame frame = Timeline.Frame with { Differenced = [.. totals.Keys.Order(StringComparer.Ordinal)] };
        return new TimedTable(Columns.ConvertAll(Changed), Timeline with { Frame = frame, Totals = totals }, Breaks);
    }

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
