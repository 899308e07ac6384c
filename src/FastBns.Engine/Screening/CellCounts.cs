using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>Counts the lanes of a <see cref="LevelMatrix"/> within each occupied cell of the table of one variable or two.</summary>
internal sealed unsafe class CellCounts(CountingIndex index)
{
    private readonly PairBitmaps pairBitmaps = new(index);
    private Cell[] cells = [];
    private int[] sortedRows = [];
    private int[] places = [];
    private ushort[] counts = [];
    private LevelRows? ownRows;
    private int cellCount;
    private int commonest;

    public LevelMatrix Matrix { get; } = new(index);

    /// <summary>In the order of Y's codes and then of X's.</summary>
    public ReadOnlySpan<Cell> Cells => cells.AsSpan(0, cellCount);

    /// <summary>Takes the cells of a variable that the matrix can hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int x)
    {
        DiscreteColumn column = index.Columns[x];
        ownRows = index.RowsOf(x);
        commonest = column.Mode;
        cellCount = column.CodeCount;
        Buffers.Reserve(ref cells, cellCount);
        for (int code = 0; code < cellCount; code++)
        {
            cells[code] = new Cell(code, 0, code < column.LevelCount, column.CodeCounts[code], 0);
        }
    }

    /// <summary>Takes the cells of two such variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int x, int y)
    {
        DiscreteColumn xColumn = index.Columns[x],
            yColumn = index.Columns[y];
        Span<int> table = Buffers.Reserve(ref places, xColumn.CodeCount * yColumn.CodeCount);
        Buffers.Reserve(ref cells, table.Length);
        pairBitmaps.CountPair(x, y, table);
        ownRows = null;
        cellCount = 0;
        int next = 0;
        for (int yCode = 0, cell = 0; yCode < yColumn.CodeCount; yCode++)
        {
            for (int xCode = 0; xCode < xColumn.CodeCount; xCode++, cell++)
            {
                int rows = table[cell];
                bool isCommonest = xCode == xColumn.Mode && yCode == yColumn.Mode;
                commonest = isCommonest ? cellCount : commonest;
                cells[cellCount] = new Cell(xCode, yCode, xCode < xColumn.LevelCount && yCode < yColumn.LevelCount, rows, next);
                cellCount += rows > 0 || isCommonest ? 1 : 0;
                table[cell] = next;
                next += isCommonest ? 0 : rows;
            }
        }

        SortRows(x, y, next);
    }

    /// <summary>A block of lanes for each cell, valid until the next call. The commonest levels get what the others leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<ushort> Count(int block)
    {
        Span<ushort> all = Buffers.Reserve(ref counts, cellCount * LevelMatrix.BlockLanes);
        Matrix.TotalsOf(block).CopyTo(all[(commonest * LevelMatrix.BlockLanes)..]);
        fixed (ushort* first = all)
        {
            ushort* rest = first + (commonest * LevelMatrix.BlockLanes);
            for (int cell = 0; cell < cellCount; cell++)
            {
                if (cell == commonest)
                {
                    continue;
                }

                ushort* own = first + (cell * LevelMatrix.BlockLanes);
                Matrix.Count(block, ownRows is null ? sortedRows.AsSpan(cells[cell].Start, cells[cell].Rows) : ownRows[cell], own);
                for (nint lane = 0; lane < LevelMatrix.BlockLanes; lane += Vector<ushort>.Count)
                {
                    (Vector.Load(rest + lane) - Vector.Load(own + lane)).Store(rest + lane);
                }
            }
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortRows(int x, int y, int total)
    {
        LevelRows xRows = index.RowsOf(x),
            yRows = index.RowsOf(y);
        nint width = xRows.CodeCount;
        int xMode = xRows.Mode;
        fixed (
            int* sorted = Buffers.Reserve(ref sortedRows, total + 1),
                place = places
        )
        fixed (
            byte* xCodes = index.Columns[x].Narrow,
                yCodes = index.Columns[y].Narrow
        )
        {
            // These cells go first, and in order: a row that is not kept overwrites the place after them.
            for (int yCode = 0; yCode < yRows.CodeCount; yCode++)
            {
                int* next = sorted + place[(yCode * width) + xMode];
                foreach (int row in yRows[yCode])
                {
                    *next = row;
                    next += xCodes[(uint)row] == xMode ? 1 : 0;
                }
            }

            for (int xCode = 0; xCode < width; xCode++)
            {
                int* placeOfY = place + xCode;
                foreach (int row in xRows[xCode])
                {
                    sorted[(uint)placeOfY[yCodes[(uint)row] * width]++] = row;
                }
            }
        }
    }

    /// <param name="XCode">Its code of X.</param>
    /// <param name="YCode">Its code of Y, or zero.</param>
    /// <param name="HasNoGap">Whether both codes are levels.</param>
    /// <param name="Rows">How many rows it has. A few cells have none.</param>
    /// <param name="Start">Where they start among the sorted rows.</param>
    internal readonly record struct Cell(int XCode, int YCode, bool HasNoGap, int Rows, int Start);
}
