using System.Runtime.CompilerServices;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// Normal measurements with a mean for each cell and one covariance. One prior row in each cell and in the covariance, with the
/// columns' observed means and variances, keeps the guesses of a column with few values from collapsing or drifting away.
/// </summary>
internal sealed class CellNormal
{
    private readonly int size;
    private readonly double[] means;

    public CellNormal(FilledColumn[] measurements, JointLevels cells, ReadOnlySpan<int> cellOfRow)
    {
        size = measurements.Length;
        means = MeansOf(measurements, cells, cellOfRow);
        Precision = Invert(CovarianceOf(measurements, cellOfRow));
    }

    /// <summary>The inverse of the covariance within cells.</summary>
    public double[,] Precision { get; }

    /// <summary>A measurement's mean in a cell, less its observed mean.</summary>
    public double ShiftOf(int cell, int measurement) => means[(cell * size) + measurement];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] MeansOf(FilledColumn[] measurements, JointLevels cells, ReadOnlySpan<int> cellOfRow)
    {
        int size = measurements.Length;
        double[] sums = new double[cells.CellCount * size];
        for (int j = 0; j < size; j++)
        {
            double[] values = measurements[j].Values!;
            double mean = measurements[j].Mean;
            for (int row = 0; row < cellOfRow.Length; row++)
            {
                sums[(cellOfRow[row] * size) + j] += values[row] - mean;
            }
        }

        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] /= cells.RowsOf(i / size) + 1;
        }

        return sums;
    }

    /// <summary>By Gauss-Jordan elimination in place, which every platform rounds alike.</summary>
    private static double[,] Invert(double[,] matrix)
    {
        int size = matrix.GetLength(0);
        for (int pivot = 0; pivot < size; pivot++)
        {
            double inverse = 1 / matrix[pivot, pivot];
            matrix[pivot, pivot] = 1;
            for (int k = 0; k < size; k++)
            {
                matrix[pivot, k] *= inverse;
            }

            for (int j = 0; j < size; j++)
            {
                if (j == pivot)
                {
                    continue;
                }

                double factor = matrix[j, pivot];
                matrix[j, pivot] = 0;
                for (int k = 0; k < size; k++)
                {
                    matrix[j, k] -= factor * matrix[pivot, k];
                }
            }
        }

        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[,] CovarianceOf(FilledColumn[] measurements, ReadOnlySpan<int> cellOfRow)
    {
        double[] sums = new double[size * size],
            residuals = new double[size];
        for (int row = 0; row < cellOfRow.Length; row++)
        {
            for (int j = 0; j < size; j++)
            {
                residuals[j] = measurements[j].Values![row] - measurements[j].Mean - ShiftOf(cellOfRow[row], j);
                for (int k = 0; k <= j; k++)
                {
                    sums[(j * size) + k] += residuals[j] * residuals[k];
                }
            }
        }

        double[,] covariance = new double[size, size];
        for (int j = 0; j < size; j++)
        {
            sums[(j * size) + j] += measurements[j].Variance;
            for (int k = 0; k <= j; k++)
            {
                covariance[j, k] = sums[(j * size) + k] / (cellOfRow.Length + 1);
                covariance[k, j] = covariance[j, k];
            }
        }

        return covariance;
    }
}
