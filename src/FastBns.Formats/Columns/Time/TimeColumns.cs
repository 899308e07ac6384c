using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Which columns of a table order its rows: by the user's word, by a network's training, or by the kind of file.</summary>
/// <param name="Time">The column of times or dates, or -1.</param>
/// <param name="Clock">The column of times of day beside the dates, or -1.</param>
/// <param name="Series">The column of series, or -1.</param>
/// <param name="Frame">Their names, and whatever else is known before the rows are read.</param>
internal sealed record TimeColumns(int Time, int Clock, int Series, TimeFrame Frame)
{
    public IEnumerable<int> All => new[] { Time, Clock, Series }.Where(column => column >= 0);

    /// <summary>Null if nothing orders the rows.</summary>
    public static TimeColumns? Find(string[] names, Role[] roles, TableSource source)
    {
        if (source.Options.Network is { } network)
        {
            return network.Frame is { } frame ? AsInTraining(names, frame, network) : null;
        }

        if (source.Options.Time.IsStated || source.DefaultTimeColumn is not null)
        {
            return AsStated(names, source);
        }

        // Only where the column would be left out anyway. In a very short table it is a category.
        bool isSpare = roles is [Role.Unstated, ..] || (roles is [Role.Excluded, ..] && source.Options.Column.Count > 0);
        return CounterLog.IsHeader(names) && isSpare && !source.HasFewRows && source.Options.CountColumn is null
            ? new TimeColumns(0, -1, -1, new TimeFrame(NameOf(0, names), 1) { IsImplied = true })
            : null;
    }

    private static TimeColumns? AsInTraining(string[] names, TimeFrame frame, NetworkColumns network)
    {
        int FindSpare(string? name) =>
            name is { Length: > 0 } && IndexOf(name, names) is >= 0 and int column && network.NodeOf(names[column]) is null ? column : -1;
        int time = FindSpare(frame.TimeColumn),
            clock = time < 0 ? -1 : FindSpare(frame.ClockColumn),
            series = FindSpare(frame.SeriesColumn);
        if (time < 0 && frame.HasTimes && CounterLog.IsHeader(names))
        {
            time = FindSpare(names[0]);
        }

        return time < 0 && series < 0 ? null : Of(time, clock, series, names, time < 0 ? null : frame.Format, frame.IsImplied);
    }

    private static TimeColumns AsStated(string[] names, TableSource source)
    {
        TimeOptions options = source.Options.Time;
        int[] times = [.. options.Columns.Select(name => Resolve(name, "-TimeColumn", names, source))];
        int series = options.SeriesColumn is { } wanted ? Resolve(wanted, "-SeriesColumn", names, source) : -1;
        if (times.Length == 0 && (source.DefaultTimeColumn ?? (CounterLog.IsHeader(names) ? names[0] : null)) is { } own)
        {
            times = [Array.IndexOf(names, own)];
        }

        string? problem =
            times.Length > 2 || times.Append(series).Distinct().Count() <= times.Length
                ? "-TimeColumn takes one column, or one of dates and one of times of day, and -SeriesColumn another. Name each once."
            : source.Options.CountColumn is not null
                ? "a frequency table has no order in time. Leave out -CountColumn or the options for time."
            : times.Length == 0 && (series < 0 || options.Format is not null)
                ? "-TimeFormat, -TimeStep, -Difference, -RemoveTrend and -RemoveCycle need the rows' times. "
                    + "Name their column in -TimeColumn."
            : null;
        if (problem is not null)
        {
            throw source.Error("ConflictingColumnOptions", problem);
        }

        return Of(times.Length > 0 ? times[0] : -1, times.Length > 1 ? times[1] : -1, series, names, options.Format, isImplied: false);
    }

    private static TimeColumns Of(int time, int clock, int series, string[] names, string? format, bool isImplied) =>
        new(
            time,
            clock,
            series,
            new TimeFrame(time < 0 ? "" : NameOf(time, names), 1)
            {
                ClockColumn = clock < 0 ? null : names[clock],
                SeriesColumn = series < 0 ? null : names[series],
                Format = format,
                IsImplied = isImplied,
            }
        );

    private static string NameOf(int column, string[] names) =>
        column == 0 && IndexOf(CounterLog.TimeName, names) == 0 && CounterLog.IsHeader(names) ? CounterLog.TimeName : names[column];

    private static int IndexOf(string name, string[] names)
    {
        NameIndex index = new(names);
        return index.Find(name) is >= 0 and int found ? Array.IndexOf(names, index[found])
            : name.Equals(CounterLog.TimeName, StringComparison.OrdinalIgnoreCase) && CounterLog.IsHeader(names) ? 0
            : -1;
    }

    private static int Resolve(string name, string parameter, string[] names, TableSource source) =>
        IndexOf(name, names) is >= 0 and int column
            ? column
            : throw source.Error(
                "UnknownColumn",
                $"{parameter} names '{name}', but there is no such column. Did you mean '{new NameIndex(names).Nearest(name)}'? "
                    + $"The columns are {Wording.Names(names, 5)}."
            );
}
