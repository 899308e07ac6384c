using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>
/// Counts full tables over X, Y and a conditioning set, with X varying fastest and then Y. The keys and tables of the
/// variables that a test shares with the one before are kept, so a group of tests reads X and Y once.
/// </summary>
internal sealed class DenseCounter(CountingIndex index, CostModel costs)
{
    private readonly PairBitmaps pairBitmaps = new(index);
    private int[] variables = new int[2];
    private Layer[] layers = [new(), new()];
    private int length;
    private int keyed;
    private int counted;
    private int occupiedPairCells;

    public ReadOnlySpan<int> Variables => variables.AsSpan(0, length);

    public void SelectPair(int x, int y)
    {
        bool swap = index.Columns[y].OffModeCount > index.Columns[x].OffModeCount;
        (variables[0], variables[1]) = swap ? (y, x) : (x, y);
        (length, keyed, counted, occupiedPairCells) = (2, 0, 1, 0);
        layers[0].Cells = index.Columns[variables[0]].CodeCount;
        pairBitmaps.Forget();
    }

    /// <summary>Moves to a conditioning set and names the cheapest kernel for it.</summary>
    public Kernel SelectSet(ReadOnlySpan<int> given)
    {
        if (variables.Length < given.Length + 2)
        {
            Grow(given.Length + 2);
        }

        int shared = 2;
        while (shared < length && shared - 2 < given.Length && variables[shared] == given[shared - 2])
        {
            shared++;
        }

        for (length = shared; length < given.Length + 2; length++)
        {
            variables[length] = given[length - 2];
        }

        (keyed, counted) = (Math.Min(keyed, shared), Math.Min(counted, shared));
        if (given.Length > 0 && occupiedPairCells == 0)
        {
            Kernel kernel = costs.Choose(variables.AsSpan(0, 2), 1, 0);
            occupiedPairCells = kernel == Kernel.Partition ? CostModel.MaxDenseCells : Occupied(Count(kernel, 1));
        }

        return costs.Choose(Variables, counted, occupiedPairCells);
    }

    /// <summary>The table of the selected set, valid until the next call. Gaps are counted as one more level.</summary>
    public ReadOnlySpan<int> Count(Kernel kernel) => Count(kernel, length - 1);

    public static int Occupied(ReadOnlySpan<int> table) => table.Length - table.Count(0);

    /// <summary>result = keys + codes × stride over a range of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExtendKeys(ReadOnlySpan<ushort> keys, DiscreteColumn column, int firstRow, int stride, Span<ushort> result)
    {
        if (column.Narrow is { } narrow)
        {
            VectorKernels.Widest.ExtendKeys(keys, narrow.AsSpan(firstRow, result.Length), stride, result);
            return;
        }

        ReadOnlySpan<ushort> wide = column.Wide.AsSpan(firstRow, result.Length);
        for (int row = 0; row < wide.Length; row++)
        {
            result[row] = (ushort)((keys.IsEmpty ? 0 : keys[row]) + (wide[row] * stride));
        }
    }

    private ReadOnlySpan<int> Count(Kernel kernel, int last)
    {
        for (int layer = Math.Max(1, counted); layer <= last; layer++)
        {
            layers[layer].Cells = layers[layer - 1].Cells * index.Columns[variables[layer]].CodeCount;
        }

        if (counted > last)
        {
            return Table(last);
        }

        Span<int> table = Buffers.Reserve(ref layers[last].Table, layers[last].Cells);
        if (kernel == Kernel.Histogram)
        {
            table.Clear();
            RowKernels.Histogram(Keys(last), table);
        }
        else if (kernel == Kernel.RowList)
        {
            CountListed(Count(kernel, last - 1), last, table);
        }
        else if (last == 1)
        {
            pairBitmaps.CountPair(variables[0], variables[1], table);
        }
        else
        {
            pairBitmaps.CountTriple(variables[0], variables[1], variables[2], Count(kernel, 1), table);
        }

        counted += counted == last ? 1 : 0;
        return table;
    }

    private ReadOnlySpan<int> Table(int layer) =>
        layer == 0 ? index.Columns[variables[0]].CodeCounts : layers[layer].Table.AsSpan(0, layers[layer].Cells);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountListed(ReadOnlySpan<int> margin, int layer, Span<int> table)
    {
        LevelRows rows = index.RowsOf(variables[layer]);
        byte[]? narrowKeys = layer == 1 ? index.Columns[variables[0]].Narrow : null;
        ReadOnlySpan<ushort> keys = narrowKeys is null ? Keys(layer - 1) : default;
        table.Clear();
        Span<int> atMode = table.Slice(rows.Mode * margin.Length, margin.Length);
        margin.CopyTo(atMode);
        for (int code = 0; code < rows.CodeCount; code++)
        {
            ReadOnlySpan<int> listed = rows[code];
            if (listed.IsEmpty)
            {
                continue;
            }

            Span<int> slice = table.Slice(code * margin.Length, margin.Length);
            if (narrowKeys is null)
            {
                RowKernels.Count(listed, keys, null, slice);
            }
            else
            {
                RowKernels.Count<byte>(listed, narrowKeys, null, slice);
            }

            RowKernels.Subtract(atMode, slice);
        }
    }

    private ReadOnlySpan<ushort> Keys(int layer)
    {
        for (; keyed <= layer; keyed++)
        {
            ReadOnlySpan<ushort> before = keyed == 0 ? default : layers[keyed - 1].Keys.AsSpan(0, index.RowCount);
            Span<ushort> keys = Buffers.Reserve(ref layers[keyed].Keys, index.RowCount);
            ExtendKeys(before, index.Columns[variables[keyed]], 0, keyed == 0 ? 1 : layers[keyed - 1].Cells, keys);
        }

        return layers[layer].Keys.AsSpan(0, index.RowCount);
    }

    private void Grow(int count)
    {
        Array.Resize(ref variables, count);
        int kept = layers.Length;
        Array.Resize(ref layers, count);
        for (int layer = kept; layer < count; layer++)
        {
            layers[layer] = new Layer();
        }
    }

    /// <summary>The keys and the table over the variables up to one.</summary>
    private struct Layer()
    {
        public ushort[] Keys = [];
        public int[] Table = [];
        public int Cells;
    }
}
