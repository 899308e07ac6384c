using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// Seeded noise that spreads rounded values over their steps. Without it, the residuals of one rounded column on another lie on a lattice,
/// which passes for noise of a very telling shape.
/// </summary>
internal static class Dither
{
    private const int RowsPerValue = 4;

    /// <summary>What to add to each row; null if the values are not rounded.</summary>
    public static double[]? Of(double[] column, int rows)
    {
        double[] sorted = column[..rows];
        Array.Sort(sorted);
        double[] distinct = [.. sorted.Distinct()];
        if (distinct.Length * RowsPerValue > rows)
        {
            return null;
        }

        SeededRandom random = new(rows);
        double[] dither = new double[column.Length];
        for (int row = 0; row < rows; row++)
        {
            int place = Array.BinarySearch(distinct, column[row]);
            double below = place > 0 ? distinct[place] - distinct[place - 1] : double.MaxValue,
                above = place + 1 < distinct.Length ? distinct[place + 1] - distinct[place] : double.MaxValue;
            dither[row] = (random.NextDouble() - 0.5) * Math.Min(below, above);
        }

        Lanes.Center(dither, rows, Lanes.Sum(dither) / rows);
        return dither;
    }
}
