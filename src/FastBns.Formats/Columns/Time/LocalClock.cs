using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>
/// The two things that only the order of a source's rows can tell: where midnight passed, and where the clock was put back.
/// </summary>
internal static class LocalClock
{
    // Rows are in order if this share of their steps goes one way.
    private const double LeastShareInOrder = 0.75;

    // A smaller step back is a row out of place.
    private const double LeastStepToNextDay = 2 * Seconds.Hour;

    private const int LatestHourOfChange = 4;

    /// <summary>Makes one series' times of day into times since its first midnight.</summary>
    public static void CountDays(double[] times, int[] rows)
    {
        double WithinHalfDay(double step) => Seconds.Within(step + (Seconds.Day / 2), Seconds.Day) - (Seconds.Day / 2);
        if (EarliestFirst(times, rows, WithinHalfDay) is not { } ordered)
        {
            StartAfterLongestPause(times, rows);
            return;
        }

        for (int i = 1; i < ordered.Length; i++)
        {
            double earliest = times[ordered[i - 1]] - LeastStepToNextDay;
            times[ordered[i]] += Seconds.Day * Math.Ceiling((earliest - times[ordered[i]]) / Seconds.Day);
        }

        double firstMidnight = Seconds.Day * Math.Floor(rows.Min(row => times[row]) / Seconds.Day);
        foreach (int row in rows)
        {
            times[row] -= firstMidnight;
        }
    }

    /// <summary>
    /// Adds an hour to one series' keys from each place where its times go on evenly but an hour earlier, on a weekend night in the autumn
    /// of either hemisphere. No table of zones is asked, since machines differ in theirs. Returns the first such row, or -1.
    /// </summary>
    public static int UndoChanges(double[] times, int[] rows, double[] keys)
    {
        int[] ordered = EarliestFirst(times, rows, step => step) ?? [];
        int first = -1;
        double shift = 0,
            lastChange = double.NegativeInfinity;
        for (int i = 1; i < ordered.Length; i++)
        {
            double time = times[ordered[i]],
                step = time - times[ordered[i - 1]];
            if (step < Seconds.Minute && ordered.Length > 2 && time - lastChange > Seconds.Week)
            {
                double usual = i > 1 ? times[ordered[i - 1]] - times[ordered[i - 2]] : times[ordered[2]] - time;
                if (step < usual / 2 && TimeSteps.IsNear(step + Seconds.Hour, usual) && MayChange(Seconds.ToDate(time + Seconds.Minute)))
                {
                    first = first < 0 ? ordered[i] : first;
                    lastChange = time;
                    shift += Seconds.Hour;
                }
            }

            keys[ordered[i]] += shift;
        }

        return first;
    }

    public static bool MayChange(DateTime time) =>
        time.Month is 3 or 4 or (>= 9 and <= 11)
        && time is { DayOfWeek: DayOfWeek.Sunday, Hour: < LatestHourOfChange } or { DayOfWeek: DayOfWeek.Saturday, Hour: 23 };

    /// <summary>The rows as they are or reversed; null if they are in no order.</summary>
    private static int[]? EarliestFirst(double[] times, int[] rows, Func<double, double> asStep)
    {
        int forward = 0,
            back = 0;
        for (int i = 1; i < rows.Length; i++)
        {
            double step = asStep(times[rows[i]] - times[rows[i - 1]]);
            forward += step > 0 ? 1 : 0;
            back += step < 0 ? 1 : 0;
        }

        return forward >= LeastShareInOrder * (forward + back) ? rows
            : back >= LeastShareInOrder * (forward + back) ? [.. Enumerable.Reverse(rows)]
            : null;
    }

    private static void StartAfterLongestPause(double[] times, int[] rows)
    {
        double[] sorted = [.. DiscreteColumn.Gather(times, rows).Order()];
        double start = sorted[0],
            longest = sorted[0] + Seconds.Day - sorted[^1];
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] - sorted[i - 1] > longest)
            {
                longest = sorted[i] - sorted[i - 1];
                start = sorted[i];
            }
        }

        foreach (int row in rows)
        {
            times[row] += times[row] < start ? Seconds.Day : 0;
        }
    }
}
