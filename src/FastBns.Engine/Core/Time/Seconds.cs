namespace FastBns.Data;

/// <summary>Lengths of time in seconds, and dates as seconds since 1970.</summary>
internal static class Seconds
{
    public const double Minute = 60,
        Hour = 60 * Minute,
        Day = 24 * Hour,
        Week = 7 * Day,
        Year = (365 * Day) + (97 * Day / 400),
        Month = Year / 12;

    public static double Of(DateTime date) => (date.Ticks - DateTime.UnixEpoch.Ticks) / (double)TimeSpan.TicksPerSecond;

    /// <summary>To the microsecond, which is all that a double holds of today's dates.</summary>
    public static TimeSpan ToSpan(double seconds)
    {
        double whole = Math.Floor(seconds);
        return TimeSpan.FromSeconds((long)whole, microseconds: (long)Math.Round((seconds - whole) * 1e6));
    }

    /// <summary>Rounding may carry a time past either end of the calendar.</summary>
    public static DateTime ToDate(double seconds) =>
        new(Math.Clamp(DateTime.UnixEpoch.Ticks + ToSpan(seconds).Ticks, 0, DateTime.MaxValue.Ticks));

    /// <summary>How far a time is into its period, from zero up.</summary>
    public static double Within(double time, double period) => time - (period * Math.Floor(time / period));
}
