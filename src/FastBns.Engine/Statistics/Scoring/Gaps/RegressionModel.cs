using System.Runtime.CompilerServices;

namespace FastBns.Scoring.Gaps;

/// <summary>A normal measurement, with a slope for each parent that is a measurement and a mean for each joint level of the rest.</summary>
internal sealed class RegressionModel : INodeModel
{
    // The node is the last of them.
    private readonly FilledColumn[] measurements;
    private readonly JointLevels strata;

    // The residual, in standard deviations, is the sum of each centred measurement times its coefficient, less the cell's intercept.
    private readonly double[] coefficients;
    private readonly double[] intercepts;

    public RegressionModel(FilledColumn node, FilledColumn[] parents, int[] scratch)
    {
        measurements = [.. Array.FindAll(parents, parent => parent.Values is not null), node];
        strata = new JointLevels(Array.FindAll(parents, parent => parent.Values is null), scratch);
        CellNormal normal = new(measurements, strata, scratch);
        int last = measurements.Length - 1;
        coefficients = new double[measurements.Length];
        intercepts = new double[strata.CellCount];
        for (int j = 0; j <= last; j++)
        {
            coefficients[j] = normal.Precision[last, j] / Math.Sqrt(normal.Precision[last, last]);
            for (int cell = 0; cell < intercepts.Length; cell++)
            {
                intercepts[cell] += coefficients[j] * normal.ShiftOf(cell, j);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(FilledColumn category, int row, Span<double> weights, Span<double> exponents)
    {
        double sum = WeightedSum(row);
        (ulong key, ulong stride) = strata.KeysAlong(category, row);
        for (int level = 0; level < weights.Length; level++, key += stride)
        {
            double residual = sum - intercepts[strata.CellOf(key)];
            exponents[level] -= residual * residual / 2;
        }
    }

    /// <summary>The curvature and the slope of minus the log density along one measurement, at its present value in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Curvature, double Slope) Along(FilledColumn measurement, int row)
    {
        int j = 0;
        while (measurements[j] != measurement)
        {
            j++;
        }

        double residual = WeightedSum(row) - intercepts[strata.CellOf(strata.KeyOf(row))];
        return (coefficients[j] * coefficients[j], coefficients[j] * residual);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WeightedSum(int row)
    {
        double sum = 0;
        for (int j = 0; j < measurements.Length; j++)
        {
            sum += coefficients[j] * (measurements[j].Values![row] - measurements[j].Mean);
        }

        return sum;
    }
}
