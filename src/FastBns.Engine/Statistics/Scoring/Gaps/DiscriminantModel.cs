using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Scoring.Gaps;

/// <summary>A category with measurements among its parents, by linear discriminants within each joint level of the rest.</summary>
internal sealed class DiscriminantModel : INodeModel
{
    // Keeps every probability above zero, so that a row always has a level to take.
    private const double LargestExponent = 100;

    private readonly FilledColumn node;
    private readonly FilledColumn[] measurements;
    private readonly JointLevels family;
    private readonly ulong nodeStride;

    // A cell's exponent is its intercept plus each centred measurement times the cell's slope for it.
    private readonly double[] intercepts;
    private readonly double[] slopes;

    public DiscriminantModel(FilledColumn node, FilledColumn[] parents, int[] scratch)
    {
        this.node = node;
        measurements = Array.FindAll(parents, parent => parent.Values is not null);
        family = new JointLevels([.. Array.FindAll(parents, parent => parent.Values is null), node], scratch);
        nodeStride = family.StrideOf(node);
        CellNormal normal = new(measurements, family, scratch);
        int size = measurements.Length;
        intercepts = new double[family.CellCount];
        slopes = new double[family.CellCount * size];
        for (int cell = 0; cell < family.CellCount; cell++)
        {
            for (int j = 0; j < size; j++)
            {
                for (int k = 0; k < size; k++)
                {
                    slopes[(cell * size) + j] += normal.Precision[j, k] * normal.ShiftOf(cell, k);
                }

                intercepts[cell] -= slopes[(cell * size) + j] * normal.ShiftOf(cell, j) / 2;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(FilledColumn category, int row, Span<double> weights, Span<double> exponents)
    {
        (ulong key, ulong stride) = family.KeysAlong(category, row);
        ulong counted = family.CountedKeyOf(row);
        for (int level = 0; level < weights.Length; level++, key += stride)
        {
            // The node's own levels all have the same divisor.
            if (category == node)
            {
                int cell = family.CellOf(key);
                weights[level] *= family.WeightOf(cell, key == counted);
                exponents[level] += ExponentOf(cell, row);
            }
            else
            {
                weights[level] *= ProbabilityOf(key, counted, row);
            }
        }
    }

    /// <summary>The probability of the node's level in a row.</summary>
    public double ProbabilityOf(int row) => ProbabilityOf(family.KeyOf(row), family.CountedKeyOf(row), row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ProbabilityOf(ulong ownKey, ulong counted, int row)
    {
        int ownCell = family.CellOf(ownKey);
        double ownWeight = family.WeightOf(ownCell, ownKey == counted),
            ownExponent = ExponentOf(ownCell, row),
            total = ownWeight;
        ulong key = ownKey - (node.Codes[row] * nodeStride);
        for (int level = 0; level < node.LevelCount; level++, key += nodeStride)
        {
            if (key != ownKey)
            {
                int cell = family.CellOf(key);
                double exponent = Math.Clamp(ExponentOf(cell, row) - ownExponent, -LargestExponent, LargestExponent);
                total += family.WeightOf(cell, key == counted) * PortableMath.Exp(exponent);
            }
        }

        return ownWeight / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ExponentOf(int cell, int row)
    {
        double sum = intercepts[cell];
        for (int j = 0; j < measurements.Length; j++)
        {
            sum += slopes[(cell * measurements.Length) + j] * (measurements[j].Values![row] - measurements[j].Mean);
        }

        return sum;
    }
}
