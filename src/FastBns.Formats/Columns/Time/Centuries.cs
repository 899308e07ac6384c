using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Years of two digits are first read as 1950 to 2049. A series that passes from 49 to 50 shows that by its order.</summary>
internal static class Centuries
{
    private const int MostPassed = 10;
    private const double Century = 100 * Seconds.Year;

    /// <summary>Moves the earlier rows of such a series back, in place, and warns where the order does not tell.</summary>
    public static void Settle(double[] times, WrittenTime[] cells, SeriesRows[] series, string name, TableSource source)
    {
        if (!Array.TrueForAll(cells, cell => cell.HasShortYear || cell is { Shape: TimeShape.OpenDate, Third: < 100 }))
        {
            return;
        }

        bool isOpen = false;
        foreach (SeriesRows own in series)
        {
            double[] read = DiscreteColumn.Gather(times, own.Rows);
            if (IsInOrder(read))
            {
                continue;
            }

            double[] moved = WithoutLeaps(read);
            if (IsInOrder(moved))
            {
                foreach ((int place, int row) in own.Rows.Index())
                {
                    times[row] = moved[place];
                }
            }
            else
            {
                isOpen |= MayPassFifty(read);
            }
        }

        if (isOpen)
        {
            source.Warn(
                $"the years in {Wording.Quote(name)} were read as 1950 to 2049, which may put the oldest rows last. "
                    + "Write them with four digits, or put the rows in order."
            );
        }
    }

    private static bool IsInOrder(double[] times) => !StepsOf(times).Any(step => step < 0) || !StepsOf(times).Any(step => step > 0);

    private static IEnumerable<double> StepsOf(double[] times) => times.Skip(1).Zip(times, (time, before) => time - before);

    /// <summary>Each row in the century nearest to the row before. The latest keeps its own.</summary>
    private static double[] WithoutLeaps(double[] times)
    {
        int[] shifts = new int[times.Length];
        for (int i = 1; i < times.Length; i++)
        {
            shifts[i] = shifts[i - 1] - (int)Math.Round((times[i] - times[i - 1]) / Century);
        }

        int latest = shifts.Max();
        double Moved(double time, int i) => Seconds.Of(Seconds.ToDate(time).AddYears(100 * (shifts[i] - latest)));
        return latest - shifts.Min() > MostPassed ? times : [.. times.Select(Moved)];
    }

    /// <summary>Whether the years that it lacks are not clearly those about 50.</summary>
    private static bool MayPassFifty(double[] times)
    {
        double[] sorted = [.. times.Order()];
        return Century - (sorted[^1] - sorted[0]) < StepsOf(sorted).Max() + Seconds.Year;
    }
}
