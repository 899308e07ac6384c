using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// How much likelier a column's values are under their own histogram than as normal. The histogram is blurred first, so the gain moves
/// smoothly with the values, and a pile of equal ones gains a bounded amount.
/// </summary>
internal sealed class Negentropy
{
    // In standard deviations.
    private const double Blur = 0.15,
        Reach = 12;

    // What the histogram costs, in units of ln(rows). Normal values gain less by chance.
    private const double Cost = 2;

    // A binomial kernel of variance two bins squared.
    private static readonly double[] Kernel = Array.ConvertAll([1, 8, 28, 56, 70, 56, 28, 8, 1], ways => ways / 256.0);

    // Sharing a value between two bins adds a sixth to that.
    private static readonly double BinWidth = Blur / Math.Sqrt(2 + (1.0 / 6));
    private static readonly int HalfBins = (int)(Reach / BinWidth);

    private readonly double[] bins = new double[(2 * HalfBins) + (2 * Kernel.Length) + 2];

    /// <summary>In nats over all rows, less its cost, and never below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(ReadOnlySpan<double> column, int rows)
    {
        double mean = Lanes.Sum(column) / rows,
            variance = (Lanes.Dot(column, column) / rows) - (mean * mean);
        if (!(variance > 0))
        {
            return 0;
        }

        Span<double> counts = bins;
        counts.Clear();
        double perBin = 1 / (Math.Sqrt(variance) * BinWidth),
            low = Kernel.Length,
            high = low + (2 * HalfBins),
            origin = low + HalfBins - (mean * perBin);
        foreach (double value in column[..rows])
        {
            double position = double.MinNative(double.MaxNative((value * perBin) + origin, low), high);
            int bin = double.ConvertToIntegerNative<int>(position);
            double share = position - bin;
            counts[bin] += 1 - share;
            counts[bin + 1] += share;
        }

        double sum = 0;
        for (int bin = counts.IndexOfAnyExcept(0) - Kernel.Length + 1, last = counts.LastIndexOfAnyExcept(0); bin <= last; bin++)
        {
            double density = 0;
            for (int i = 0; i < Kernel.Length; i++)
            {
                density += Kernel[i] * counts[bin + i];
            }

            sum += density > 1e-100 ? density * PortableMath.Log(density / (rows * BinWidth)) : 0;
        }

        double normalEntropy = PortableMath.Log(2 * Math.PI * Math.E * (1 + (Blur * Blur))) / 2;
        return Math.Max(0, sum + (rows * normalEntropy) - (Cost * PortableMath.Log(rows)));
    }
}
