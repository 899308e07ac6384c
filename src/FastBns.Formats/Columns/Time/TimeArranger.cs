using FastBns.Checks;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Puts a table's rows in order of series and time, finds the breaks, and averages and adjusts its columns as asked.</summary>
internal sealed class TimeArranger
{
    private readonly TableSource source;
    private readonly SeriesRows[] series;
    private readonly SettledTimes settled;

    // That of the network for which the table is read, if its times are of the same kind.
    private readonly TimeFrame? training;
    private readonly TimeFrame frame;

    public TimeArranger(TimeColumns columns, ColumnReader?[] readers, int rowCount, Spelling tableSpellings, TableSource source)
    {
        this.source = source;
        series = columns.Series < 0
            ? [new SeriesRows(null, [.. Enumerable.Range(0, rowCount)])]
            : SeriesRows.Read(columns.Frame.SeriesColumn!, readers[columns.Series]!, source);
        TimeCells? clock = columns.Clock < 0 ? null : readers[columns.Clock]!.Times;
        settled = columns.Time < 0
            ? SettledTimes.Counting(series)
            : SettledTimes.Read(readers[columns.Time]!.Times!, clock, columns.Frame, series, tableSpellings, source);
        frame = columns.Frame with { Kind = settled.Kind, Order = settled.Order };
        training = source.Options.Network?.Frame is { } known && known.SharesScaleWith(frame) ? known : null;
    }

    /// <param name="kept">The columns that become variables.</param>
    /// <param name="all">Those and the ones left out, among which the cure for repeated times may be.</param>
    /// <returns>Null if times that no one asked for would move a row.</returns>
    public TimedTable? Arrange(List<JudgedColumn> kept, List<JudgedColumn> all)
    {
        double? step = source.Options.Time.Step is { } asked ? LengthOf(asked, "-TimeStep") : null;
        step ??= training is { IsAveraged: true } ? training.Step : null;
        double[] times = step is { } length
                ? Array.ConvertAll(settled.Times, time => StepGroups.StartOfStep(time, length, frame.HasDates))
                : settled.Times,
            keys = step is null ? WithoutClockChanges(times) : times;
        int[][] sorted = Array.ConvertAll(series, own => own.SortedBy(step is null ? keys : settled.Times)),
            firsts = Array.ConvertAll(sorted, rows => rows.Where((row, i) => i == 0 || keys[row] != keys[rows[i - 1]]).ToArray());
        StepGroups groups = Group(sorted, firsts);
        if (frame.IsImplied && !groups.KeepsRows)
        {
            return null;
        }

        if (step is null && groups.Count < times.Length)
        {
            throw Repeated(sorted, keys, all);
        }

        double[][] keysBySeries = Array.ConvertAll(firsts, rows => DiscreteColumn.Gather(keys, rows));
        TimeSteps steps = new(keysBySeries, frame.HasDates, step ?? training?.Step, training?.SkipsWeekends);
        Timeline timeline = new(
            frame with { Step = steps.Usual, IsAveraged = step is not null, SkipsWeekends = steps.SkipsWeekends },
            DiscreteColumn.Gather(times, groups.FirstRows),
            groups.FirstRows,
            frame.SeriesColumn is null ? null : [.. series.SelectMany((own, i) => Enumerable.Repeat(own.Name!, firsts[i].Length))]
        );
        TimeWarnings.OfSteps(steps, frame, source);
        if (training is not null)
        {
            TimeWarnings.OfBaselines(training, frame, series, source);
        }

        bool[] breaks = [.. keysBySeries.SelectMany(own => own.Select((key, i) => i == 0 || steps.IsBreak(own[i - 1], key)))];
        breaks[0] = false;
        bool computes = step is not null || source.Options.Time.Computes;
        List<JudgedColumn> columns = computes ? kept.ConvertAll(AsAmounts) : kept;
        TimedTable table = new(
            groups.KeepsRows ? columns : columns.ConvertAll(groups.Apply), timeline, breaks.Contains(true) ? breaks : null
        );
        table = source.Options.Time.Differences.Count > 0 ? table.WithChanges(source) : table;
        return source.Options.Time.RemovesBaselines ? table.WithoutBaselines(PeriodsOfCycles(timeline), source.Options) : table;
    }

    private static StepGroups Group(int[][] sorted, int[][] firsts)
    {
        int[] rows = [.. sorted.SelectMany(own => own)],
            placeOf = new int[rows.Length];
        for (int place = 0; place < rows.Length; place++)
        {
            placeOf[rows[place]] = place;
        }

        return new StepGroups(rows, [.. firsts.SelectMany(own => DiscreteColumn.Gather(placeOf, own)), rows.Length]);
    }

    /// <summary>Many numbers that were only guessed to be labels have a mean and a trend as any measurement does.</summary>
    private static JudgedColumn AsAmounts(JudgedColumn column) =>
        column is { IsGuessed: true, Categories: { Levels: Categories.Level[] levels } categories }
        && Array.TrueForAll(levels, level => level.Value is not null)
        && NumberLabels.AreAmounts(levels.Length, Array.Exists(levels, level => level.Value % 1 != 0))
            ? column with { Categories = null, Measurements = categories.ToNumbers() }
            : column;

    private double[] WithoutClockChanges(double[] times)
    {
        if (frame.Kind != TimeKind.Local)
        {
            return times;
        }

        double[] keys = [.. times];
        int[] changes = Array.FindAll(Array.ConvertAll(series, own => LocalClock.UndoChanges(times, own.Rows, keys)), row => row >= 0);
        if (changes.Length > 0)
        {
            source.Warn(
                $"the clock seems to have been put back to {frame.TextOf(times[changes[0]])} in {Wording.Rows([changes[0]])}, "
                    + "so the hour that comes twice was kept in its order. Times in UTC leave no doubt."
            );
        }

        return keys;
    }

    private BnException Repeated(int[][] sorted, double[] keys, List<JudgedColumn> columns)
    {
        (int first, int second) = sorted.SelectMany(rows => rows.Zip(rows.Skip(1))).First(pair => keys[pair.First] == keys[pair.Second]);
        return source.TimeError(
            "RepeatedTime",
            $"{Wording.Rows([first, second])} both have {frame.TextOf(settled.Times[first])} in {Wording.Quote(frame.TimeColumn)}. "
                + RepeatedTimes.CureFor(keys, keys[first], frame, series, columns)
        );
    }

    private double LengthOf(Period period, string parameter)
    {
        if (period.HasUnit && frame.IsNumeric)
        {
            string why = frame.HasTimes
                ? $"{Wording.Quote(frame.TimeColumn)} holds plain numbers"
                : "without -TimeColumn the rows are counted";
            throw source.Error("InvalidSetting", $"{why}, so {parameter} cannot be a duration. Give it as a number of those.");
        }

        double length = period.HasUnit ? period.Length : period.Length / (settled.UnitsPerSecond ?? 1);
        return length >= 1e-9 && (frame.IsNumeric || length <= TimeText.LongestDuration)
            ? length
            : throw source.Error("InvalidSetting", $"{parameter} is out of range. Give a length near those between the times.");
    }

    private double[] PeriodsOfCycles(Timeline timeline)
    {
        // Jitter may leave two rounds a little short.
        const double FewestRounds = 1.99;
        double step = timeline.Frame.Step,
            covered = timeline.FindSeries().Sum(range => timeline.Times[range.End.Value - 1] - timeline.Times[range.Start] + step);
        SortedSet<double> periods = [];
        foreach (Period cycle in source.Options.Time.Cycles)
        {
            double period = LengthOf(cycle, "-RemoveCycle");
            string text = frame.TextOfLength(period);
            string? problem =
                !cycle.HasUnit && !frame.IsNumeric && settled.UnitsPerSecond is null
                    ? "-RemoveCycle needs a unit for these times. Give a duration such as Day, Week or 08:00:00."
                : period < FewestRounds * step
                    ? $"rows that are {frame.TextOfLength(step)} apart show no cycle of {text}. Leave it out of -RemoveCycle."
                : covered < FewestRounds * period
                    ? $"the rows cover {frame.TextOfLength(covered)}, and a cycle of {text} shows only in twice its length. "
                        + "Leave it out of -RemoveCycle, or get longer series."
                : null;
            periods.Add(problem is null ? period : throw source.Error("InvalidCycle", problem));
        }

        return [.. periods];
    }
}
