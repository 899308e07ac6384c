using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>The times of a table's rows, in the source's order, once the whole column has said what they mean.</summary>
/// <param name="Times">Each row's.</param>
/// <param name="Kind">What they mean.</param>
internal sealed record SettledTimes(double[] Times, TimeKind Kind)
{
    private static readonly double Earliest = Seconds.Of(DateTime.MinValue),
        Latest = Seconds.Of(DateTime.MaxValue);

    public DateOrder? Order { get; init; }

    /// <summary>For Unix time, how many of the column's own numbers make a second.</summary>
    public double? UnitsPerSecond { get; init; }

    /// <summary>Where there are no times, each series counts its rows from 1.</summary>
    public static SettledTimes Counting(SeriesRows[] series)
    {
        double[] times = new double[series.Sum(own => own.Rows.Length)];
        foreach ((int place, int row) in series.SelectMany(own => own.Rows.Index()))
        {
            times[row] = place + 1;
        }

        return new SettledTimes(times, TimeKind.Number);
    }

    /// <param name="column">The times or dates.</param>
    /// <param name="clock">The times of day that go with the dates, if they are apart.</param>
    /// <param name="frame">The columns' names, and the user's format.</param>
    /// <param name="series">The rows of each series.</param>
    /// <param name="tableSpellings">How the table's other numbers are written.</param>
    /// <param name="source">The table.</param>
    public static SettledTimes Read(
        TimeCells column,
        TimeCells? clock,
        TimeFrame frame,
        SeriesRows[] series,
        Spelling tableSpellings,
        TableSource source
    )
    {
        TimeFormat? format = frame.Format is null ? null : new TimeFormat(frame.Format);
        WrittenTime[] cells = Take(column, frame.TimeColumn, source);
        SettledTimes? numbers = cells[0].Shape == TimeShape.Number
            ? OfNumbers(cells, format, frame.TimeColumn, tableSpellings, source)
            : null;
        if (clock is not null)
        {
            cells = Join(numbers?.AsCells() ?? cells, Take(clock, frame.ClockColumn!, source), frame, source);
        }
        else if (numbers is not null)
        {
            return numbers.Checked(frame.TimeColumn, source);
        }

        if (cells[0].Shape == TimeShape.Clock)
        {
            return OfClocks(cells, series);
        }

        DateOrder? order = Array.Exists(cells, cell => cell.Shape == TimeShape.OpenDate)
            ? new DateOrders(cells, series, frame.TimeColumn, source).Settle(
                format?.Order,
                column.DeclaredOrder ?? source.Options.Network?.Frame?.Order
            )
            : null;
        double[] times = Array.ConvertAll(cells, cell => cell.SecondsUnder(order ?? default));
        Centuries.Settle(times, cells, series, frame.TimeColumn, source);
        TimeKind kind = cells[0].HasZone ? TimeKind.Utc : TimeKind.Local;
        return new SettledTimes(times, kind) { Order = order }.Checked(frame.TimeColumn, source);
    }

    private static WrittenTime[] Take(TimeCells column, string name, TableSource source)
    {
        if (column.Unreadable is (string text, long place))
        {
            throw text.Length == 0 || MissingMarkers.IsDefault(text)
                ? source.Error("MissingTime", $"the row has no time in {Wording.Quote(name)}. Fill it in, or remove the row.", place)
                : source.TimeError(
                    "InvalidTime",
                    $"{Wording.Quote(text)} in {Wording.Quote(name)} cannot be read as a time. "
                        + "Correct it, or describe it with -TimeFormat, as in 'dd/MM/yyyy HH:mm'.",
                    place
                );
        }

        WrittenTime[] cells = column.Take();
        string first = Describe(cells[0]);
        if (Array.FindIndex(cells, cell => Describe(cell) != first) is >= 0 and int row)
        {
            throw source.Error(
                "InvalidTime",
                $"{Wording.Quote(name)} has {first} in row 1, but {Describe(cells[row])} in {Wording.Rows([row])}. "
                    + "Write all its times in one way."
            );
        }

        return cells;
    }

    private static string Describe(WrittenTime cell) =>
        cell switch
        {
            { Shape: TimeShape.Number } => "a number",
            { Shape: TimeShape.Clock } => "a time without a date",
            { HasZone: true } => "a date with an offset from UTC",
            _ => "a date",
        };

    /// <summary>Either column may have more than its part, as a date at midnight has.</summary>
    private static WrittenTime[] Join(WrittenTime[] dates, WrittenTime[] clocks, TimeFrame frame, TableSource source)
    {
        if (!dates[0].HasDate || clocks[0].Shape == TimeShape.Number)
        {
            string cure = clocks[0].Shape == TimeShape.Number
                ? "Two columns must be a date and a time of day. Join other parts in one column, as in 2024Q1, 2024-03 or 2024-03-13 14:00."
                : "Give -TimeColumn the column of dates first, and then one of times such as 14:30.";
            throw source.Error(
                "InvalidTime",
                $"{Wording.Quote(frame.TimeColumn)} has {Describe(dates[0])}, and {Wording.Quote(frame.ClockColumn!)} has "
                    + $"{Describe(clocks[0])}. {cure}"
            );
        }

        return [.. dates.Zip(clocks, (date, clock) => date with { Value = clock.Value, HasZone = clock.HasZone })];
    }

    private static SettledTimes OfClocks(WrittenTime[] cells, SeriesRows[] series)
    {
        double[] times = Array.ConvertAll(cells, cell => cell.HasZone ? Seconds.Within(cell.Value, Seconds.Day) : cell.Value);
        if (Array.TrueForAll(times, time => time is >= 0 and < Seconds.Day))
        {
            Array.ForEach(series, own => LocalClock.CountDays(times, own.Rows));
        }

        return new SettledTimes(times, TimeKind.Elapsed);
    }

    private static SettledTimes OfNumbers(WrittenTime[] cells, TimeFormat? format, string name, Spelling tableSpellings, TableSource source)
    {
        Spelling thousands =
            DecimalSeparators.ThousandsOf(cells.Aggregate(Spelling.Plain, (all, cell) => all | cell.Spelling), tableSpellings, source)
            ?? throw source.TimeError(
                "AmbiguousNumber",
                $"the times in {Wording.Quote(name)} could have decimals or thousands. Pass -DecimalSeparator ',' or '.' to say which."
            );
        double[] numbers = Array.ConvertAll(cells, cell => new Number(cell.Value, cell.Spelling).Resolve(thousands));
        if (format?.IsPlainNumber == true || source.Options.Network?.Frame?.IsNumeric == true)
        {
            return new SettledTimes(numbers, TimeKind.Number);
        }

        if (format?.UnixUnitsPerSecond is null && NumberTimes.AsPackedDates(numbers) is { } dates)
        {
            return new SettledTimes(dates, TimeKind.Local);
        }

        return (format?.UnixUnitsPerSecond ?? NumberTimes.UnixUnitsPerSecondOf(numbers)) is { } units
            ? new SettledTimes(Array.ConvertAll(numbers, number => number / units), TimeKind.Utc) { UnitsPerSecond = units }
            : new SettledTimes(numbers, TimeKind.Number);
    }

    private WrittenTime[]? AsCells() =>
        Kind == TimeKind.Local ? Array.ConvertAll(Times, time => WrittenTime.Of(Seconds.ToDate(time))) : null;

    private SettledTimes Checked(string name, TableSource source)
    {
        const double LargestNumber = 1e100;
        int row = Array.FindIndex(
            Times, time => Kind == TimeKind.Number ? Math.Abs(time) > LargestNumber : time < Earliest || time > Latest
        );
        return row < 0
            ? this
            : throw source.TimeError(
                "InvalidTime",
                $"the time in {Wording.Rows([row])} of {Wording.Quote(name)} is out of range. Correct it, or check -TimeFormat."
            );
    }
}
