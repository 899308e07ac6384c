using FastBns.Data;

namespace FastBns.Checks;

/// <summary>
/// Finds counters, and the trends, cycles, levels and wandering that two or more measurements have. One column alone invents no edge.
/// </summary>
internal static class TimePatterns
{
    private const int MostSeriesSeen = 6;
    private const string Trend = "a trend",
        Walk = "a walk";

    private static readonly Cycle[] Cycles =
    [
        new("Day", "a daily cycle", Seconds.Day, 24),
        new("Week", "a weekly cycle", Seconds.Week, 28),
        new("Year", "a yearly cycle", Seconds.Year, 12),
    ];

    /// <summary>Each part is null if there is nothing to say. Without lags, walks get the warning for any rows that follow.</summary>
    public static (string? OfCounters, string? OfShared, string? OfWalks) Describe(BnDataset dataset, int namesShown)
    {
        Timeline? timeline = dataset.Timeline;
        double[] times = timeline?.Times ?? [.. Enumerable.Range(0, dataset.RowCount).Select(row => (double)row)];
        Range[] series = timeline?.FindSeries() ?? [Range.All],
            longest = [.. series.OrderByDescending(range => range.GetOffsetAndLength(times.Length).Length).Take(MostSeriesSeen)];
        Dictionary<string, List<string>> columnsWith = Cycles.ToDictionary(cycle => cycle.Words, _ => new List<string>());
        columnsWith[Trend] = [];
        columnsWith[Walk] = [];
        List<string> withLevels = [],
            counters = [];
        int tests = dataset.Variables.Count * longest.Length;
        foreach (BnVariable variable in NumberLabels.AsMeasurements(dataset).Variables)
        {
            if (variable.Measurements is not { } values)
            {
                continue;
            }

            // A counter that is nothing but its trend went with it.
            Baseline? removed = timeline?.Frame.Baselines.GetValueOrDefault(variable.Name);
            if (removed is not { Rounding: > 0 } && Drifts.IsCounter(removed?.AddTo(values, timeline!) ?? values, series))
            {
                counters.Add(variable.Name);
                continue;
            }

            // The more series there are, the more often one has a pattern by chance.
            IEnumerable<string> found = longest.SelectMany(range => PatternsIn(values, times, range, timeline?.Frame, tests));
            foreach ((string pattern, int count) in found.CountBy(pattern => pattern))
            {
                if (3 * count >= longest.Length)
                {
                    columnsWith[pattern].Add(variable.Name);
                }
            }

            if (series.Length > 1 && SeriesLevels.Differ(values, series))
            {
                withLevels.Add(variable.Name);
            }
        }

        string? ofCounters = counters.Count == 0
            ? null
            : $"A column that only ever grows or falls hides its edges and its faults: {Wording.Names(counters, namesShown)}. "
                + "Name it in Import-BnDataset -Difference.";
        string? ofWalks = columnsWith[Walk].Count < 2
            ? null
            : $"{Wording.Names(columnsWith[Walk], namesShown)} wander like random walks, which can invent edges even with lags. "
                + "Name them in Import-BnDataset -Difference.";
        return (ofCounters, DescribeShared(columnsWith, withLevels, timeline, namesShown), ofWalks);
    }

    private static string? DescribeShared(
        Dictionary<string, List<string>> columnsWith,
        List<string> withLevels,
        Timeline? timeline,
        int namesShown
    )
    {
        bool IsShared(string pattern) => columnsWith[pattern].Count > 1;
        string Have(List<string> columns, string pattern) => $"{Wording.Names(columns, namesShown)} have {pattern}";
        Cycle[] cycles = Array.FindAll(Cycles, cycle => IsShared(cycle.Words));
        List<string> findings = [.. cycles.Select(cycle => Have(columnsWith[cycle.Words], cycle.Words))];
        if (IsShared(Trend))
        {
            findings.Add(Have(columnsWith[Trend], Trend));
        }

        if (withLevels.Count > 1)
        {
            findings.Add(Have(withLevels, "another level in each series"));
        }

        if (findings.Count == 0)
        {
            return null;
        }

        bool hasLevels = findings.Count > cycles.Length,
            areShort = hasLevels && ShortSeries.Are(timeline);
        string options =
            (timeline is null ? " -TimeColumn and" : "")
            + (hasLevels && !areShort ? " -RemoveTrend" : "")
            + (cycles.Length > 0 ? $" -RemoveCycle {string.Join(", ", cycles.Select(cycle => cycle.Name))}" : "");
        return $"A pattern that columns share invents edges and hides anomalies: {string.Join("; ", findings)}."
            + (options.Length > 0 ? $" Import the data with{options}." : "")
            + (areShort ? " The series are too short to remove their levels, so add columns that explain them, or get longer ones." : "");
    }

    /// <summary>Each cycle is taken off before the next is looked for, and all of them before the trend.</summary>
    private static List<string> PatternsIn(double[] column, double[] allTimes, Range series, TimeFrame? frame, int tests)
    {
        List<string> found = [];
        int[] rows = BaselineFit.PresentRows(column, series);
        if (rows.Length == 0)
        {
            return found;
        }

        double[] times = DiscreteColumn.Gather(allTimes, rows),
            values = DiscreteColumn.Gather(column, rows);
        values = Spikes.Clipped(values, Spikes.LevelOf(values));
        if (!values.AsSpan().ContainsAnyExcept(values[0]))
        {
            return found;
        }

        foreach (Cycle cycle in Cycles)
        {
            if (frame is { IsNumeric: false } && CycleTest.TryRemove(times, values, cycle.Period, cycle.Slots, frame.Step))
            {
                found.Add(cycle.Words);
            }
        }

        if (TrendTest.Finds(times, values, tests))
        {
            found.Add(Trend);
        }
        else if (found.Count == 0 && Drifts.Wanders(values))
        {
            found.Add(Walk);
        }

        return found;
    }

    private sealed record Cycle(string Name, string Words, double Period, int Slots);
}
