using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>The steps from each row to the next of its series.</summary>
internal sealed class TimeSteps
{
    // A missing row doubles a step. Anything nearer to one step is jitter, or a month of another length.
    private const double Slack = 0.5;

    // Fewer days could miss the weekends by chance.
    private const int FewestWorkingDays = 6;

    /// <param name="series">The times of each series, ascending.</param>
    /// <param name="hasDates">Whether they are seconds since 1970.</param>
    /// <param name="usual">The step, if it is known.</param>
    /// <param name="skipsWeekends">Whether Monday follows Friday, if that is known.</param>
    public TimeSteps(double[][] series, bool hasDates, double? usual = null, bool? skipsWeekends = null)
    {
        Sorted = [.. series.SelectMany(times => times.Skip(1).Zip(times, (time, before) => time - before))];
        Array.Sort(Sorted);
        double[] forward = Array.FindAll(Sorted, step => step > 0);
        Median = forward.Length == 0 ? null : forward[(forward.Length - 1) / 2];
        Usual = usual ?? Median ?? 1;
        SkipsWeekends = skipsWeekends ?? (hasDates && IsNear(Usual, Seconds.Day) && AreWorkingDays(series));
        foreach (double[] times in series)
        {
            for (int i = 1; i < times.Length; i++)
            {
                Breaks += IsBreak(times[i - 1], times[i]) ? 1 : 0;
                Short += times[i] - times[i - 1] < (1 - Slack) * Usual ? 1 : 0;
            }
        }
    }

    public double[] Sorted { get; }

    /// <summary>Of the steps that go forward; null if none does.</summary>
    public double? Median { get; }

    public double Usual { get; }

    public bool SkipsWeekends { get; }

    public int Breaks { get; }

    public int Short { get; }

    public int Uneven => Breaks + Short;

    public static bool IsNear(double step, double usual) => Math.Abs(step - usual) <= Slack * usual;

    public bool IsBreak(double before, double time)
    {
        bool spansWeekend = SkipsWeekends && Seconds.ToDate(before).DayOfWeek == DayOfWeek.Friday;
        return time - before - (spansWeekend ? 2 * Seconds.Day : 0) > (1 + Slack) * Usual;
    }

    private static bool AreWorkingDays(double[][] series) =>
        Array.Exists(series, times => times.Length >= FewestWorkingDays)
        && !series.SelectMany(times => times).Any(time => Seconds.ToDate(time).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday);
}
