using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>The bitmap kernel: tables over a pair, and over that pair and one more variable.</summary>
internal sealed class PairBitmaps(CountingIndex index)
{
    private ArraySegment<ulong> cellBitmaps = ArraySegment<ulong>.Empty;
    private int[] cells = [];
    private int[] shared = [];
    private int cellCount = -1;
    private int largestCell;

    public void Forget() => cellCount = -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountPair(int x, int y, Span<int> table)
    {
        DiscreteColumn xColumn = index.Columns[x],
            yColumn = index.Columns[y];
        ReadOnlySpan<ulong> xBitmaps = index.BitmapsOf(x),
            yBitmaps = index.BitmapsOf(y);
        int width = xColumn.CodeCount,
            words = index.Words;
        int[] xCounts = xColumn.CodeCounts;
        Span<int> atMode = table.Slice(yColumn.Mode * width, width);
        for (int code = 0; code < atMode.Length; code++)
        {
            atMode[code] = xCounts[code];
        }

        for (int position = 0; position < yColumn.CodeCount - 1; position++)
        {
            int code = CountingIndex.CodeAt(yColumn, position),
                rest = yColumn.CodeCounts[code];
            Span<int> slice = table.Slice(code * width, width);
            VectorKernels.Widest.CountShared(yBitmaps.Slice(position * words, words), xBitmaps, slice[..^1]);
            for (int i = 0; i < slice.Length - 1; i++)
            {
                rest -= slice[i];
            }

            // Puts the mode back in its place; the bitmaps have it last.
            slice[^1] = slice[xColumn.Mode];
            slice[xColumn.Mode] = rest;
            for (int i = 0; i < slice.Length; i++)
            {
                atMode[i] -= slice[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountTriple(int x, int y, int z, ReadOnlySpan<int> pairTable, Span<int> table)
    {
        if (cellCount < 0)
        {
            IntersectCells(x, y, pairTable);
        }

        DiscreteColumn column = index.Columns[z];
        ReadOnlySpan<ulong> zBitmaps = index.BitmapsOf(z);
        Span<int> counts = Buffers.Reserve(ref shared, cellCount);
        table.Clear();
        Span<int> atMode = table.Slice(column.Mode * pairTable.Length, pairTable.Length);
        pairTable.CopyTo(atMode);
        for (int position = 0; position < column.CodeCount - 1; position++)
        {
            int code = CountingIndex.CodeAt(column, position),
                rest = column.CodeCounts[code];
            Span<int> slice = table.Slice(code * pairTable.Length, pairTable.Length);
            VectorKernels.Widest.CountShared(zBitmaps.Slice(position * index.Words, index.Words), cellBitmaps, counts);
            for (int i = 0; i < counts.Length; i++)
            {
                slice[cells[i]] = counts[i];
                atMode[cells[i]] -= counts[i];
                rest -= counts[i];
            }

            slice[largestCell] = rest;
            atMode[largestCell] -= rest;
        }
    }

    /// <summary>A bitmap for each occupied cell of the pair but the largest, whose counts follow from the margins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IntersectCells(int x, int y, ReadOnlySpan<int> pairTable)
    {
        DiscreteColumn xColumn = index.Columns[x],
            yColumn = index.Columns[y];
        ReadOnlySpan<ulong> xBitmaps = index.BitmapsOf(x),
            yBitmaps = index.BitmapsOf(y);
        int words = index.Words,
            needed = DenseCounter.Occupied(pairTable) * words;
        if (cellBitmaps.Count < needed)
        {
            cellBitmaps = Buffers.AlignedWords(Math.Max(needed, 2 * cellBitmaps.Count));
        }

        Buffers.Reserve(ref cells, pairTable.Length);
        (cellCount, largestCell) = (0, 0);
        for (int cell = 1; cell < pairTable.Length; cell++)
        {
            largestCell = pairTable[cell] > pairTable[largestCell] ? cell : largestCell;
        }

        for (int yCode = 0, cell = 0; yCode < yColumn.CodeCount; yCode++)
        {
            for (int xCode = 0; xCode < xColumn.CodeCount; xCode++, cell++)
            {
                if (pairTable[cell] > 0 && cell != largestCell)
                {
                    VectorKernels.Widest.Intersect(
                        xBitmaps[(CountingIndex.CodeAt(xColumn, xCode) * words)..],
                        yBitmaps[(CountingIndex.CodeAt(yColumn, yCode) * words)..],
                        cellBitmaps.AsSpan(cellCount * words, words)
                    );
                    cells[cellCount++] = cell;
                }
            }
        }
    }
}
