namespace FastBns.Data;

/// <summary>Keeps a few wild values from bending a fit.</summary>
internal static class Spikes
{
    private const int MostSampled = 1000;

    // Nine in ten normal values are within 1.64 standard deviations, so the limit is at four.
    private const double UsualShare = 0.9,
        LimitInUsualSizes = 2.4;

    /// <summary>The size that most of the differences stay within.</summary>
    public static double UsualDistance(ReadOnlySpan<double> values, ReadOnlySpan<double> fit)
    {
        int[] rows = SampleOf(values.Length);
        double[] distances = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            distances[i] = Math.Abs(values[rows[i]] - fit[rows[i]]);
        }

        Array.Sort(distances);
        return distances[(int)(UsualShare * (distances.Length - 1))];
    }

    /// <summary>The values, with those far from a rough fit drawn in.</summary>
    public static double[] Clipped(ReadOnlySpan<double> values, ReadOnlySpan<double> fit)
    {
        double limit = LimitInUsualSizes * UsualDistance(values, fit);
        double[] clipped = new double[values.Length];
        for (int row = 0; row < clipped.Length; row++)
        {
            clipped[row] = Math.Clamp(values[row], fit[row] - limit, fit[row] + limit);
        }

        return clipped;
    }

    /// <summary>The rough fit that knows nothing of time: about the median, in every row.</summary>
    public static double[] LevelOf(ReadOnlySpan<double> values)
    {
        int[] rows = SampleOf(values.Length);
        double[] sample = new double[rows.Length],
            level = new double[values.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            sample[i] = values[rows[i]];
        }

        Array.Fill(level, SortForMedian(sample));
        return level;
    }

    public static double SortForMedian(Span<double> values)
    {
        values.Sort();
        return (values[(values.Length - 1) / 2] / 2) + (values[values.Length / 2] / 2);
    }

    /// <summary>Steps of the golden ratio fall in with no cycle, as even steps could.</summary>
    private static int[] SampleOf(int count)
    {
        int[] rows = new int[Math.Min(count, MostSampled)];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = count <= MostSampled ? i : (int)(count * Seconds.Within(i * 0.6180339887498949, 1));
        }

        return rows;
    }
}
