using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>
/// The rows grouped by a node's parents into strata, and by the node into cells, for counting many further variables within them.
/// Few cells are kept as bitmaps and many as a number for each row. Only cells that have rows are numbered. No column may have gaps.
/// </summary>
internal sealed unsafe class FamilyCells(CountingIndex index)
{
    private const int MaxMappedKeys = 1 << 20;

    private readonly Dictionary<long, int> sparseNumbers = [];
    private ArraySegment<ulong> bitmaps = ArraySegment<ulong>.Empty;
    private ArraySegment<ulong> spareBitmaps = ArraySegment<ulong>.Empty;
    private int[] cellRows = [];
    private int[] spareRows = [];
    private int[] cellStratum = [];
    private int[] stratumRows = [];
    private int[] cellOfRow = [];
    private ushort[] keys = [];
    private int[] numbersPlusOne = [];
    private int[] keyOfCell = [];

    public int CellCount { get; private set; }

    public int StratumCount { get; private set; }

    public bool HasBitmaps { get; private set; }

    public ReadOnlySpan<int> CellRows => cellRows.AsSpan(0, CellCount);

    public ReadOnlySpan<int> CellStratum => cellStratum.AsSpan(0, CellCount);

    public ReadOnlySpan<int> StratumRows => stratumRows.AsSpan(0, StratumCount);

    public ReadOnlySpan<int> CellOfRow => cellOfRow.AsSpan(0, index.RowCount);

    public ReadOnlySpan<ulong> Bitmaps => bitmaps;

    /// <param name="node">The node.</param>
    /// <param name="parents">Its parents.</param>
    /// <param name="mostBitmaps">With more cells than this, bitmaps would cost more than they save.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int node, ReadOnlySpan<int> parents, int mostBitmaps)
    {
        HasBitmaps = TryBitmaps(node, parents, mostBitmaps);
        if (!HasBitmaps)
        {
            NumberRows(node, parents);
        }

        Span<int> rows = Buffers.Reserve(ref stratumRows, StratumCount);
        rows.Clear();
        for (int cell = 0; cell < CellCount; cell++)
        {
            rows[cellStratum[cell]] += cellRows[cell];
        }
    }

    private bool TryBitmaps(int node, ReadOnlySpan<int> parents, int most)
    {
        int first = parents.IsEmpty ? node : parents[0];
        if (!index.HasBitmaps(first) || index.Columns[first].LevelCount > most)
        {
            return false;
        }

        if (bitmaps.Count < (most + 1) * index.Words)
        {
            bitmaps = Buffers.AlignedWords((most + 1) * index.Words);
            spareBitmaps = Buffers.AlignedWords((most + 1) * index.Words);
        }

        Buffers.Reserve(ref cellRows, most + 1)[0] = index.RowCount;
        Buffers.Reserve(ref spareRows, most + 1);
        Buffers.Reserve(ref cellStratum, most + 1);
        bitmaps.AsSpan(0, index.Words).Fill(ulong.MaxValue);
        CellCount = 1;
        foreach (int parent in parents)
        {
            if (!TrySplit(parent, most))
            {
                return false;
            }
        }

        return TrySplit(node, most);
    }

    /// <summary>The cells become the strata, and their parts the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySplit(int variable, int most)
    {
        if (!index.HasBitmaps(variable))
        {
            return false;
        }

        ReadOnlySpan<ulong> levels = index.BitmapsOf(variable);
        Span<int> counts = stackalloc int[index.Columns[variable].CodeCount];
        int words = index.Words,
            next = 0;
        for (int cell = 0; cell < CellCount; cell++)
        {
            ReadOnlySpan<ulong> whole = bitmaps.AsSpan(cell * words, words);
            VectorKernels.Widest.CountShared(whole, levels, counts);
            for (int level = 0; level < counts.Length; level++)
            {
                if (counts[level] == 0)
                {
                    continue;
                }

                if (next == most)
                {
                    return false;
                }

                VectorKernels.Widest.Intersect(whole, levels[(level * words)..], spareBitmaps.AsSpan(next * words, words));
                spareRows[next] = counts[level];
                cellStratum[next++] = cell;
            }
        }

        (bitmaps, spareBitmaps) = (spareBitmaps, bitmaps);
        (cellRows, spareRows) = (spareRows, cellRows);
        StratumCount = CellCount;
        CellCount = next;
        return true;
    }

    private void NumberRows(int node, ReadOnlySpan<int> parents)
    {
        int rows = index.RowCount;
        Buffers.Reserve(ref cellOfRow, rows);
        Buffers.Reserve(ref cellRows, rows + 1);
        Buffers.Reserve(ref keyOfCell, rows + 1);
        double range = index.Columns[node].LevelCount;
        foreach (int parent in parents)
        {
            range *= index.Columns[parent].LevelCount;
        }

        if (range <= CostModel.MaxDenseCells)
        {
            NumberByKeys(node, parents, (int)range);
            return;
        }

        cellOfRow.AsSpan(0, rows).Clear();
        CellCount = 1;
        foreach (int parent in parents)
        {
            Refine(index.Columns[parent]);
        }

        Refine(index.Columns[node]);
    }

    /// <summary>Where a row's codes fit one 16-bit key, vectors build the keys and one pass numbers them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberByKeys(int node, ReadOnlySpan<int> parents, int range)
    {
        Span<ushort> rowKeys = Buffers.Reserve(ref keys, index.RowCount);
        int levels = index.Columns[node].LevelCount,
            stride = levels;
        DenseCounter.ExtendKeys(default, index.Columns[node], 0, 1, rowKeys);
        foreach (int parent in parents)
        {
            DenseCounter.ExtendKeys(rowKeys, index.Columns[parent], 0, stride, rowKeys);
            stride *= index.Columns[parent].LevelCount;
        }

        Number<ushort>(rowKeys, range);
        Span<int> strata = Buffers.Reserve(ref cellStratum, CellCount);
        StratumCount = 0;
        for (int cell = 0; cell < strata.Length; cell++)
        {
            ref int numberPlusOne = ref numbersPlusOne[keyOfCell[cell] / levels];
            numberPlusOne = numberPlusOne == 0 ? ++StratumCount : numberPlusOne;
            strata[cell] = numberPlusOne - 1;
        }

        foreach (int key in keyOfCell.AsSpan(0, CellCount))
        {
            numbersPlusOne[key / levels] = 0;
        }
    }

    /// <summary>The cells become the strata, and their parts the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(DiscreteColumn column)
    {
        Span<int> cells = cellOfRow.AsSpan(0, index.RowCount);
        int levels = column.LevelCount;
        StratumCount = CellCount;
        Buffers.Reserve(ref cellStratum, index.RowCount);
        if ((long)StratumCount * levels > MaxMappedKeys)
        {
            RefineByHashing(cells, column);
            return;
        }

        for (int row = 0; row < cells.Length; row++)
        {
            cells[row] = (cells[row] * levels) + column[row];
        }

        Number<int>(cells, StratumCount * levels);
        for (int cell = 0; cell < CellCount; cell++)
        {
            cellStratum[cell] = keyOfCell[cell] / levels;
        }
    }

    private void RefineByHashing(Span<int> cells, DiscreteColumn column)
    {
        sparseNumbers.Clear();
        cellRows.AsSpan(0, cells.Length).Clear();
        for (int row = 0; row < cells.Length; row++)
        {
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(
                sparseNumbers,
                ((long)cells[row] << 16) + column[row],
                out bool known
            );
            number = known ? number : sparseNumbers.Count - 1;
            cellStratum[number] = cells[row];
            cellRows[number]++;
            cells[row] = number;
        }

        CellCount = sparseNumbers.Count;
    }

    /// <summary>Numbers the keys in order of first appearance, and counts the rows of each. It leaves its map all zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Number<TKey>(ReadOnlySpan<TKey> rowKeys, int range)
        where TKey : unmanaged, System.Numerics.IBinaryInteger<TKey>
    {
        int count = 0;
        fixed (
            int* map = Buffers.Reserve(ref numbersPlusOne, range),
                cells = cellOfRow,
                counts = cellRows,
                firstKeys = keyOfCell
        )
        {
            for (int row = 0; row < rowKeys.Length; row++)
            {
                int key = int.CreateTruncating(rowKeys[row]),
                    numberPlusOne = map[(uint)key];
                if (numberPlusOne == 0)
                {
                    firstKeys[count] = key;
                    counts[count] = 0;
                    numberPlusOne = map[(uint)key] = ++count;
                }

                cells[row] = numberPlusOne - 1;
                counts[(uint)numberPlusOne - 1]++;
            }

            for (int cell = 0; cell < count; cell++)
            {
                map[firstKeys[cell]] = 0;
            }
        }

        CellCount = count;
    }
}
