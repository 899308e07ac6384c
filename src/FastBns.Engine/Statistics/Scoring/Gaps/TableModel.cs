using System.Runtime.CompilerServices;

namespace FastBns.Scoring.Gaps;

/// <summary>A category whose parents are all categories.</summary>
internal sealed class TableModel(FilledColumn node, FilledColumn[] parents, int[] scratch) : INodeModel
{
    private readonly JointLevels family = new([.. parents, node], scratch);
    private readonly JointLevels strata = new(parents, scratch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(FilledColumn category, int row, Span<double> weights, Span<double> exponents)
    {
        (ulong key, ulong stride) = family.KeysAlong(category, row);
        ulong counted = family.CountedKeyOf(row);
        for (int level = 0; level < weights.Length; level++, key += stride)
        {
            weights[level] *= family.WeightOf(family.CellOf(key), key == counted);
        }

        // The node's own levels all have the same divisor.
        if (category == node)
        {
            return;
        }

        counted = strata.CountedKeyOf(row);
        key = strata.KeysAlong(category, row).Key;
        for (int level = 0; level < weights.Length; level++, key += stride)
        {
            weights[level] /= strata.WeightOf(strata.CellOf(key), key == counted);
        }
    }
}
