using FastBns.Data;

namespace FastBns.Checks;

/// <summary>
/// Whether a series has a trend, from the means of blocks of its rows. A random walk seems to have one, but also strays from it for long.
/// So a trend counts only if the blocks soon return to it, or if they go one way more steadily than a walk does.
/// </summary>
internal static class TrendTest
{
    private const int Blocks = 64;

    // The most correlation between neighbouring blocks about the trend. A walk has less of it in blocks of fewer rows, and the least
    // among many walks falls with the logarithm of their number.
    private const double MostMemory = 0.7,
        MostMemoryInShortSeries = 0.5,
        MemoryPerLogOfTests = 0.035,
        RowsOfShortSeries = 4 * Blocks;

    private const double LeastF = 15,
        LeastDriftZ = 5.5,
        LeastShareOfVariance = 0.05;

    /// <param name="times">Ascending.</param>
    /// <param name="values">Without gaps.</param>
    /// <param name="tests">How many series of the table are tested.</param>
    public static bool Finds(double[] times, double[] values, int tests)
    {
        if (values.Length < Blocks)
        {
            return false;
        }

        double[] middles = BlockMeans(times),
            means = BlockMeans(values);

        // So few points get one parabola.
        TimeCurve trend = TrendFit.Of(middles, means, 0);
        double[] heights = Array.ConvertAll(middles, trend.At),
            rest = [.. means.Zip(heights, (mean, height) => mean - height)],
            rises = [.. means.Skip(1).Zip(means, (mean, before) => mean - before)];
        double explained = VarianceOf(heights),
            memory = Math.Max(0, MemoryOf(rest)),
            ratio = Blocks * explained / 2 / VarianceOf(rest) * (1 - memory) / (1 + memory);
        double mostMemory = values.Length < RowsOfShortSeries ? MostMemoryInShortSeries : MostMemory;
        bool returns = memory < mostMemory - (MemoryPerLogOfTests * PortableMath.Log(tests)) && ratio > LeastF,
            drifts = Math.Abs(rises.Average()) > LeastDriftZ * Math.Sqrt(VarianceOf(rises) / rises.Length);
        return (returns || drifts) && explained > LeastShareOfVariance * VarianceOf(values);
    }

    /// <summary>The correlation of values about zero with those before them, by their differences, which a walk brings near 1.</summary>
    public static double MemoryOf(double[] values)
    {
        double squares = values[0] * values[0],
            changes = 0;
        for (int i = 1; i < values.Length; i++)
        {
            squares += values[i] * values[i];
            changes += (values[i] - values[i - 1]) * (values[i] - values[i - 1]);
        }

        return squares > 0 ? 1 - (changes / (2 * squares)) : 0;
    }

    public static double VarianceOf(double[] values)
    {
        double mean = values.Average(),
            squares = 0;
        foreach (double value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        return squares / values.Length;
    }

    private static double[] BlockMeans(double[] values)
    {
        int StartOf(long block) => (int)(block * values.Length / Blocks);
        return [.. Enumerable.Range(0, Blocks).Select(block => values[StartOf(block)..StartOf(block + 1)].Average())];
    }
}
