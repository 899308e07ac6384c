using System.Collections.ObjectModel;
using System.Globalization;

namespace FastBns.Data;

/// <summary>What the number that stands for a time means.</summary>
internal enum TimeKind
{
    /// <summary>Seconds since 1970 by a clock whose zone is not known.</summary>
    Local,

    /// <summary>Seconds since 1970 in UTC.</summary>
    Utc,

    /// <summary>Seconds since some start, or since the first midnight.</summary>
    Elapsed,

    /// <summary>The column's own number.</summary>
    Number,
}

/// <summary>How to read a date such as 01/02/03.</summary>
internal enum DateOrder
{
    MonthFirst,
    DayFirst,
    YearFirst,
}

/// <summary>How a table is ordered in time. A network keeps it, so as to read new data in the same way.</summary>
/// <param name="TimeColumn">The column of times. If it is empty, a row's time is its number within its series.</param>
/// <param name="Step">The usual time from one row to the next, in seconds or in the column's own numbers.</param>
internal sealed record TimeFrame(string TimeColumn, double Step)
{
    /// <summary>The column that says which machine or patient a row belongs to, if there is one.</summary>
    public string? SeriesColumn { get; init; }

    /// <summary>The column of times of day, if <see cref="TimeColumn"/> has only the dates.</summary>
    public string? ClockColumn { get; init; }

    public TimeKind Kind { get; init; }

    /// <summary>Null if no date needed one.</summary>
    public DateOrder? Order { get; init; }

    /// <summary>The user's -TimeFormat.</summary>
    public string? Format { get; init; }

    /// <summary>Whether the rows of each step were averaged.</summary>
    public bool IsAveraged { get; init; }

    /// <summary>Whether Monday is the step after Friday.</summary>
    public bool SkipsWeekends { get; init; }

    /// <summary>
    /// Whether the times were found without being asked for. They must then change no result of a call that ignores time.
    /// </summary>
    public bool IsImplied { get; init; }

    /// <summary>The trend and cycles of each column that had them removed.</summary>
    public IReadOnlyDictionary<string, Baseline> Baselines { get; init; } = ReadOnlyDictionary<string, Baseline>.Empty;

    /// <summary>The columns that were replaced by their change in each step, before any trend or cycle was removed.</summary>
    public IReadOnlyList<string> Differenced { get; init; } = [];

    /// <summary>Whether some column is not as it was read.</summary>
    public bool IsAdjusted => Baselines.Count + Differenced.Count > 0;

    public bool HasTimes => TimeColumn.Length > 0;

    /// <summary>Whether the times are plain numbers, and not seconds.</summary>
    public bool IsNumeric
    {
        get => Kind == TimeKind.Number;
        init => Kind = value ? TimeKind.Number : TimeKind.Local;
    }

    public bool HasDates => Kind is TimeKind.Local or TimeKind.Utc;

    public double BaselineOf(string column, string? series, double time) => Baselines.GetValueOrDefault(column)?.At(series, time) ?? 0;

    /// <summary>The time one step later. Months are those of the calendar, and the last day of one leads to that of the next.</summary>
    public double After(double time)
    {
        int months = HasDates ? (int)Math.Round(Step / Seconds.Month) : 0;
        if (months > 0 && Math.Abs(Step - (months * Seconds.Month)) < 1.5 * Seconds.Day && Seconds.ToDate(time) is { Year: < 9000 } date)
        {
            bool isLastDay = date.AddDays(1).Day == 1;
            return Seconds.Of(isLastDay ? date.AddDays(1).AddMonths(months).AddDays(-1) : date.AddMonths(months));
        }

        return time + (SkipsWeekends && Seconds.ToDate(time).DayOfWeek == DayOfWeek.Friday ? 3 * Step : Step);
    }

    /// <summary>A time as users see it: a number, a TimeSpan or a DateTime.</summary>
    public object ValueOf(double time) =>
        Kind switch
        {
            TimeKind.Number => time,
            TimeKind.Elapsed => Seconds.ToSpan(time),
            _ => DateTime.SpecifyKind(Seconds.ToDate(time), Kind == TimeKind.Utc ? DateTimeKind.Utc : DateTimeKind.Unspecified),
        };

    /// <summary>A time as text that reads back the same in every culture.</summary>
    public string TextOf(double time) =>
        Kind switch
        {
            TimeKind.Number => time.ToString(CultureInfo.InvariantCulture),
            TimeKind.Elapsed => Seconds.ToSpan(time).ToString(),
            TimeKind.Utc => Seconds.ToDate(time).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture),
            _ => Seconds.ToDate(time).ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        };

    /// <summary>A length of time as -TimeStep takes it.</summary>
    public string TextOfLength(double length) => IsNumeric ? Wording.Rounded(length) : Seconds.ToSpan(length).ToString();

    /// <summary>Whether a time of the one can be compared with a time of the other.</summary>
    public bool SharesScaleWith(TimeFrame other) => HasTimes == other.HasTimes && (Kind == other.Kind || (HasDates && other.HasDates));
}
