using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// How much likelier a column's values are under their own distribution than as normal: the mean log slope of the broken line that takes
/// their quantiles to the normal's. Unlike a smoothed histogram it keeps a sharp edge, as of uniform or exponential noise.
/// </summary>
internal sealed class Negentropy
{
    private const int Bins = 1024,
        MostPieces = 20,
        RowsAtEnd = 5;

    // A pile of equal values gains a bounded amount.
    private const double MostSlope = 30;

    private readonly double cost;
    private readonly int rows;
    private readonly int[] counts = new int[Bins + 1];

    // How many rows lie below each knot, and its normal score.
    private readonly double[] ranks;
    private readonly double[] scores;

    public Negentropy(int rows)
    {
        this.rows = rows;
        int pieces = Math.Clamp((int)Math.Sqrt(rows / 4.0), 4, MostPieces);
        double reach = NormalScores.OfShare(Math.Max(0.5, 1 - ((double)RowsAtEnd / rows)));
        int RankOf(int knot) => NormalScores.RankOf(reach * ((2.0 * knot / (pieces - 2)) - 1), rows);
        int[] knots = [.. Enumerable.Range(0, pieces - 1).Select(RankOf).Prepend(0).Append(rows - 1).Distinct()];

        // Normal values gain half a nat a piece by chance. Beyond that, a shape costs as much as two coefficients.
        cost = (pieces / 2.0) + (2 * FormChooser.CoefficientCost * PortableMath.Log(rows));
        ranks = Array.ConvertAll(knots, knot => knot + 0.5);
        scores = Array.ConvertAll(knots, knot => NormalScores.OfRank(knot, rows));
    }

    /// <summary>In nats over all rows, less its cost, and never below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(ReadOnlySpan<double> column)
    {
        double mean = Lanes.Sum(column) / rows,
            variance = (Lanes.Dot(column, column) / rows) - (mean * mean);
        (double least, double most) = RangeOf(column[..rows]);
        if (!(variance > 0 && most > least))
        {
            return 0;
        }

        double perBin = Bins / (most - least),
            binWidth = 1 / (perBin * Math.Sqrt(variance)),
            gain = 0,
            last = 0;
        Array.Clear(counts);
        foreach (double value in column[..rows])
        {
            counts[double.ConvertToIntegerNative<int>((value - least) * perBin)]++;
        }

        for (int knot = 0, bin = 0, below = 0; knot < ranks.Length; knot++)
        {
            while (below + counts[bin] < ranks[knot])
            {
                below += counts[bin++];
            }

            double position = (bin + ((ranks[knot] - below) / counts[bin])) * binWidth;
            if (knot > 0)
            {
                double slope = Math.Min(MostSlope, (scores[knot] - scores[knot - 1]) / (position - last));
                gain += (ranks[knot] - ranks[knot - 1]) * PortableMath.Log(slope);
            }

            last = position;
        }

        return Math.Max(0, gain - cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, double Most) RangeOf(ReadOnlySpan<double> values)
    {
        Vector256<double> lows = Vector256.Create(values[0]),
            highs = lows;
        foreach (Vector256<double> vector in Lanes.Read(values))
        {
            lows = Vector256.MinNative(lows, vector);
            highs = Vector256.MaxNative(highs, vector);
        }

        double least = values[0],
            most = least;
        for (int i = 0; i < Lanes.Count; i++)
        {
            double late = values[Math.Max(0, values.Length - 1 - i)];
            least = Math.Min(least, Math.Min(lows[i], late));
            most = Math.Max(most, Math.Max(highs[i], late));
        }

        return (least, most);
    }
}
