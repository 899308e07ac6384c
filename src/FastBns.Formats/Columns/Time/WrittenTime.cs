using FastBns.Data;

namespace FastBns.Formats.Columns;

internal enum TimeShape : byte
{
    Unreadable,
    Number,

    /// <summary>A time of day or a duration.</summary>
    Clock,
    Date,

    /// <summary>A date such as 01/02/2024, whose order only the whole column can settle.</summary>
    OpenDate,
}

/// <summary>What one cell says of its time.</summary>
/// <param name="Shape">Its form.</param>
/// <param name="Value">The number, or the seconds since the date began, less any offset from UTC.</param>
/// <param name="First">The year, or the first number of an open date.</param>
/// <param name="Second">The month, or the second.</param>
/// <param name="Third">The day, or the third.</param>
internal readonly record struct WrittenTime(TimeShape Shape, double Value, short First = 0, short Second = 0, short Third = 0)
{
    // As in .NET, 49 is 2049 and 50 is 1950.
    private const int FirstShortYearOf1900s = 50;

    public bool HasZone { get; init; }

    /// <summary>Whether points part its date, as they do only where the day comes before the month.</summary>
    public bool IsDotted { get; init; }

    /// <summary>Whether the century of a date that is not open was guessed.</summary>
    public bool HasShortYear { get; init; }

    public Spelling Spelling { get; init; }

    public bool HasDate => Shape >= TimeShape.Date;

    public static int FullYear(int year) => year + (year >= 100 ? 0 : year < FirstShortYearOf1900s ? 2000 : 1900);

    public static WrittenTime Of(DateTime time) =>
        new(TimeShape.Date, time.TimeOfDay.TotalSeconds, (short)time.Year, (short)time.Month, (short)time.Day);

    /// <summary>NaN if there is no such day.</summary>
    public static double SecondsOf(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? Seconds.Of(new DateTime(year, month, day))
            : double.NaN;

    /// <summary>NaN if its date cannot be read in that order.</summary>
    public double SecondsUnder(DateOrder order) =>
        Value
        + (Shape, order) switch
        {
            (TimeShape.Date, _) => SecondsOf(First, Second, Third),
            (TimeShape.OpenDate, DateOrder.MonthFirst) => SecondsOf(FullYear(Third), First, Second),
            (TimeShape.OpenDate, DateOrder.DayFirst) => SecondsOf(FullYear(Third), Second, First),
            (TimeShape.OpenDate, _) => SecondsOf(FullYear(First), Second, Third),
            _ => 0,
        };

    /// <summary>The numbers of its date, for a message.</summary>
    public string DateText() =>
        FormattableString.Invariant($"{First:00}{(IsDotted ? '.' : '/')}{Second:00}{(IsDotted ? '.' : '/')}{Third:00}");
}
