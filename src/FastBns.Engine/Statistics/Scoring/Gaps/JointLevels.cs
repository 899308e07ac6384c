using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// The rows of each joint level of a few categories. A joint level has a key, and a cell if any row has it. Cell 0 stands for the rest.
/// </summary>
internal sealed class JointLevels
{
    private const int MostDenseKeys = 1 << 14;

    private readonly FilledColumn[] categories;
    private readonly ulong[] strides;
    private readonly double prior = 1;
    private readonly int[]? denseCells;
    private readonly Dictionary<ulong, int> sparseCells = [];
    private readonly List<int> counts = [0];

    /// <param name="categories">The columns.</param>
    /// <param name="cellOfRow">Receives the cell of each row.</param>
    public JointLevels(FilledColumn[] categories, Span<int> cellOfRow)
    {
        this.categories = categories;
        strides = new ulong[categories.Length];
        ulong stride = 1;
        double keys = 1;
        for (int i = 0; i < categories.Length; i++)
        {
            // An odd factor loses no bits when the key wraps round.
            strides[i] = stride;
            stride *= (ulong)categories[i].LevelCount | 1;
            keys *= categories[i].LevelCount | 1;
            prior = Math.Max(1e-100, prior / categories[i].LevelCount);
        }

        denseCells = keys <= MostDenseKeys ? new int[(int)keys] : null;
        Count(cellOfRow);
    }

    public int CellCount => counts.Count;

    public int RowsOf(int cell) => counts[cell];

    /// <summary>What one more level of a column adds to a key; zero if it is not among these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong StrideOf(FilledColumn column)
    {
        for (int i = 0; i < categories.Length; i++)
        {
            if (categories[i] == column)
            {
                return strides[i];
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong KeyOf(int row)
    {
        ulong key = 0;
        for (int i = 0; i < categories.Length; i++)
        {
            key += categories[i].Codes[row] * strides[i];
        }

        return key;
    }

    /// <summary>The key that a row would have with one of the columns at its first level, and what each further level adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ulong Key, ulong Stride) KeysAlong(FilledColumn column, int row)
    {
        ulong stride = StrideOf(column);
        return (KeyOf(row) - (column.Codes[row] * stride), stride);
    }

    /// <summary>The key under which the row was counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong CountedKeyOf(int row)
    {
        ulong key = 0;
        for (int i = 0; i < categories.Length; i++)
        {
            key += categories[i].CountedCodes[row] * strides[i];
        }

        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(ulong key) => denseCells is not null ? denseCells[key] : sparseCells.GetValueOrDefault(key);

    /// <summary>A cell's rows and its share of one prior row. A row leaves itself out, so that a guess does not vouch for itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WeightOf(int cell, bool holdsOwnRow) => counts[cell] - (holdsOwnRow ? 1 : 0) + prior;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Span<int> cellOfRow)
    {
        for (int row = 0; row < cellOfRow.Length; row++)
        {
            ulong key = KeyOf(row);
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
    }
}
