using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// The joint distribution of a few columns, as the scores see it: a share for each joint level of the categories, and normal
/// measurements with a mean for each joint level and one covariance.
/// </summary>
internal sealed class SetDensity
{
    private const int MostDenseKeys = 1 << 12;

    // Keeps a column that others fix from having no variance at all.
    private const double Ridge = 1e-10;

    private readonly Draft[] categories;
    private readonly Draft[] measurements;
    private readonly ulong[] strides;
    private readonly double prior = 1;
    private readonly int[]? denseCells;
    private readonly Dictionary<ulong, int> sparseCells = [];

    // Cell 0 stands for every joint level that no row has. Its means are those of all rows.
    private readonly List<int> counts = [0];
    private readonly double[] means;
    private readonly double[,] precision;

    public SetDensity(Draft[] members, int rowCount)
    {
        categories = Array.FindAll(members, member => member.Values is null);
        measurements = Array.FindAll(members, member => member.Values is not null);
        strides = new ulong[categories.Length];
        ulong stride = 1;
        double keys = 1;
        foreach ((int i, Draft category) in categories.Index())
        {
            // An odd factor loses no bits when the key wraps round.
            strides[i] = stride;
            stride *= (ulong)category.LevelCount | 1;
            keys *= category.LevelCount | 1;
            prior = Math.Max(1e-100, prior / category.LevelCount);
        }

        denseCells = keys <= MostDenseKeys ? new int[(int)keys] : null;
        int[] cellOfRow = Count(rowCount);
        means = MeansOf(cellOfRow);
        precision = PrecisionOf(cellOfRow);
    }

    /// <summary>
    /// Multiplies or divides each level's weight by its density in a row. The part for the measurements goes in the exponent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Draft category, int row, int sign, Span<double> weights, Span<double> exponents)
    {
        ulong key = 0,
            countedKey = 0,
            stride = 0;
        for (int i = 0; i < categories.Length; i++)
        {
            countedKey += categories[i].CountedCodes[row] * strides[i];
            key += categories[i] == category ? 0 : categories[i].Codes[row] * strides[i];
            stride = categories[i] == category ? strides[i] : stride;
        }

        for (int level = 0; level < weights.Length; level++, key += stride)
        {
            // A guess must not vouch for itself.
            int cell = CellOf(key);
            double share = counts[cell] - (key == countedKey ? 1 : 0) + prior;
            weights[level] = sign > 0 ? weights[level] * share : weights[level] / share;
            for (int j = 0; j < measurements.Length; j++)
            {
                exponents[level] -= sign * Residual(j, row, cell) * Pull(j, row, cell) / 2;
            }
        }
    }

    /// <summary>The curvature and the slope of minus the log density along one measurement, at its present value in a row.</summary>
    public (double Curvature, double Slope) Along(Draft measurement, int row)
    {
        ulong key = 0;
        for (int i = 0; i < categories.Length; i++)
        {
            key += categories[i].Codes[row] * strides[i];
        }

        int j = Array.IndexOf(measurements, measurement);
        return (precision[j, j], Pull(j, row, CellOf(key)));
    }

    private int CellOf(ulong key) => denseCells is not null ? denseCells[key] : sparseCells.GetValueOrDefault(key);

    private double Residual(int j, int row, int cell) => measurements[j].Values![row] - means[(cell * measurements.Length) + j];

    private double Pull(int j, int row, int cell)
    {
        double sum = 0;
        for (int k = 0; k < measurements.Length; k++)
        {
            sum += precision[j, k] * Residual(k, row, cell);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Count(int rowCount)
    {
        int[] cellOfRow = new int[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            ulong key = 0;
            for (int i = 0; i < categories.Length; i++)
            {
                key += categories[i].Codes[row] * strides[i];
            }

            ref int cell = ref denseCells is null
                ? ref CollectionsMarshal.GetValueRefOrAddDefault(sparseCells, key, out _)
                : ref denseCells[key];
            if (cell == 0)
            {
                cell = counts.Count;
                counts.Add(0);
            }

            counts[cell]++;
            cellOfRow[row] = cell;
        }

        return cellOfRow;
    }

    private double[] MeansOf(int[] cellOfRow)
    {
        int size = measurements.Length;
        double[] sums = new double[counts.Count * size];
        for (int j = 0; j < size; j++)
        {
            for (int row = 0; row < cellOfRow.Length; row++)
            {
                sums[j] += measurements[j].Values![row] / cellOfRow.Length;
                sums[(cellOfRow[row] * size) + j] += measurements[j].Values![row] / counts[cellOfRow[row]];
            }
        }

        return sums;
    }

    /// <summary>The inverse of the covariance within cells, by Gauss-Jordan elimination in place.</summary>
    private double[,] PrecisionOf(int[] cellOfRow)
    {
        int size = measurements.Length;
        double[,] matrix = new double[size, size];
        for (int j = 0; j < size; j++)
        {
            double whole = 0;
            for (int row = 0; row < cellOfRow.Length; row++)
            {
                whole += Residual(j, row, 0) * Residual(j, row, 0) / cellOfRow.Length;
                double residual = Residual(j, row, cellOfRow[row]) / cellOfRow.Length;
                for (int k = 0; k <= j; k++)
                {
                    matrix[k, j] = matrix[j, k] += residual * Residual(k, row, cellOfRow[row]);
                }
            }

            matrix[j, j] += Math.Max(Ridge * whole, 1e-200);
        }

        for (int pivot = 0; pivot < size; pivot++)
        {
            double inverse = 1 / matrix[pivot, pivot];
            matrix[pivot, pivot] = 1;
            for (int k = 0; k < size; k++)
            {
                matrix[pivot, k] *= inverse;
            }

            foreach (int j in Enumerable.Range(0, size).Where(j => j != pivot))
            {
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
}
