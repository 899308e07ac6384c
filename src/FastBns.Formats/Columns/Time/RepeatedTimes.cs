using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Works out why two rows of a series have one time, so as to name the cure.</summary>
internal static class RepeatedTimes
{
    private const string Average = "-TimeStep to average the rows of each step";

    /// <param name="times">Each row's time.</param>
    /// <param name="time">The first that is repeated.</param>
    /// <param name="frame">What they mean.</param>
    /// <param name="series">The rows of each series.</param>
    /// <param name="columns">The table's other columns, with those that are left out.</param>
    public static string CureFor(double[] times, double time, TimeFrame frame, SeriesRows[] series, List<JudgedColumn> columns)
    {
        int[][] repeats =
            [.. series.SelectMany(own => own.Rows.GroupBy(row => times[row])).Where(rows => rows.Count() > 1).Select(Enumerable.ToArray)];
        bool areInOneHour = Array.TrueForAll(repeats, rows => Math.Abs(times[rows[0]] - time) < Seconds.Hour);
        if (frame.Kind == TimeKind.Local && areInOneHour && LocalClock.MayChange(Seconds.ToDate(time)))
        {
            return "If the clock was put back then, leave the rows in the order of their logging, or save the times in UTC. "
                + $"Or pass {Average}.";
        }

        int most = repeats.Max(rows => rows.Length);
        JudgedColumn? apart =
            columns.Where(column => TellsApart(column, repeats, most)).MinBy(column => column.Categories?.Levels.Length ?? int.MaxValue)
            ?? columns.Find(column => column.LeftOutAs is ColumnJudge.Identifier or ColumnJudge.Timestamp);
        bool holdsTimes =
            apart?.LeftOutAs == ColumnJudge.Timestamp
            || apart?.Categories?.Levels.All(level => TimeText.Parse(level.Label).Shape == TimeShape.Clock) == true;
        if (apart is not null && holdsTimes && frame is { HasDates: true, ClockColumn: null })
        {
            return $"If {Wording.Quote(apart.Name)} has the times of day, "
                + $"pass -TimeColumn {Wording.Names([frame.TimeColumn, apart.Name])}. Otherwise pass {Average}.";
        }

        return frame.SeriesColumn is not null ? $"Remove the repeats, or pass {Average}."
            : apart is null || holdsTimes ? $"Pass {Average}, or -SeriesColumn if a column says which series a row belongs to."
            : $"If each {Wording.Quote(apart.Name)} is a series of its own, pass -SeriesColumn {Wording.Quote(apart.Name)}. "
                + $"Otherwise pass {Average}.";
    }

    /// <summary>A measurement tells any rows apart, but has far more values than there are rows at one time.</summary>
    private static bool TellsApart(JudgedColumn column, int[][] repeats, int mostAtOnce)
    {
        if (column.LeftOutAs is not null)
        {
            return false;
        }

        double ValueOf(int row) => column.Measurements?[row] ?? column.Categories!.LevelOf(row);
        int values = column.Categories?.Levels.Length ?? column.Measurements!.Distinct().Count();
        return values <= 2 * mostAtOnce && Array.TrueForAll(repeats, rows => rows.DistinctBy(ValueOf).Count() == rows.Length);
    }
}
