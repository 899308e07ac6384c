using FastBns.Data;
using MathNet.Numerics.Distributions;

namespace FastBns.Checks;

/// <summary>Whether each series keeps to a level of its own. Random walks are far apart too, but keep to none.</summary>
internal static class SeriesLevels
{
    private const double LeastShareOfVariance = 0.2,
        Chance = 1e-5;

    // A series' rows times (1 - memory) is near the first for walks, and within the second of that for one walk.
    private const double ReturnsOfWalk = 3,
        SpreadOfReturns = 25;

    public static bool Differ(double[] column, Range[] series)
    {
        List<double> means = [],
            rests = [];
        foreach (Range range in series)
        {
            double[] values = DiscreteColumn.Gather(column, BaselineFit.PresentRows(column, range));
            if (values.Length > 1)
            {
                values = Spikes.Clipped(values, Spikes.LevelOf(values));
                double shift = values.Average(value => value - values[0]);
                means.Add(values[0] + shift);
                rests.AddRange(values.Select(value => value - values[0] - shift));
            }
        }

        // A column that is constant in each series describes the series, and -RemoveTrend leaves it alone.
        if (means.Count < 2 || rests.TrueForAll(rest => rest == 0))
        {
            return false;
        }

        double rowsEach = (double)rests.Count / means.Count,
            between = TrendTest.VarianceOf([.. means]),
            within = TrendTest.VarianceOf([.. rests]),
            memory = Math.Max(0, TrendTest.MemoryOf([.. rests])),
            independentRows = rowsEach * (1 - memory) / (1 + memory),
            ratio = between * independentRows / within;
        return between > LeastShareOfVariance * (between + within)
            && rowsEach * (1 - memory) > ReturnsOfWalk + (SpreadOfReturns / Math.Sqrt(means.Count))
            && (double.IsInfinity(ratio) || FisherSnedecor.CDF(means.Count - 1, means.Count * independentRows, ratio / 2) > 1 - Chance);
    }
}
