using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// Counts the lanes of a <see cref="LevelMatrix"/> within each occupied cell of the table of one variable or two. The counts within
/// X's own levels are kept for as long as X is, so only the rows off Y's commonest level are read for each pair.
/// </summary>
internal sealed unsafe class CellCounts(CountingIndex index)
{
    private readonly PairBitmaps pairBitmaps = new(index);
    private Cell[] cells = [];
    private int[] sortedRows = [];
    private int[] places = [];
    private ushort[] counts = [];
    private ushort[] margins = [];
    private bool[] hasMargins = [];
    private (int X, int Selection) marginsFor = (-1, 0);
    private int cellCount;
    private int yMode;
    private bool isPair;

    public LevelMatrix Matrix { get; } = new(index);

    /// <summary>In the order of Y's codes and then of X's.</summary>
    public ReadOnlySpan<Cell> Cells => cells.AsSpan(0, cellCount);

    private int MarginLength => index.Columns[marginsFor.X].CodeCount * LevelMatrix.BlockLanes;

    /// <summary>Takes the cells of a variable that the matrix can hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int x)
    {
        DiscreteColumn column = index.Columns[x];
        KeepMarginsOf(x);
        (isPair, cellCount) = (false, column.CodeCount);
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
        KeepMarginsOf(x);
        (isPair, yMode, cellCount) = (true, yColumn.Mode, 0);
        int next = 0;
        for (int yCode = 0, cell = 0; yCode < yColumn.CodeCount; yCode++)
        {
            for (int xCode = 0; xCode < xColumn.CodeCount; xCode++, cell++)
            {
                int rows = table[cell];
                cells[cellCount] = new Cell(xCode, yCode, xCode < xColumn.LevelCount && yCode < yColumn.LevelCount, rows, next);
                cellCount += rows > 0 ? 1 : 0;
                table[cell] = next;
                next += yCode == yMode ? 0 : rows;
            }
        }

        SortRows(x, y, next);
    }

    /// <summary>A block of lanes for each cell, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<ushort> Count(int block)
    {
        Span<ushort> own = MarginsOf(block);
        if (!isPair)
        {
            return own;
        }

        // After the cells comes what is left of each margin, which is the cell at Y's commonest level.
        Span<ushort> all = Buffers.Reserve(ref counts, (cellCount * LevelMatrix.BlockLanes) + own.Length),
            left = all[^own.Length..];
        own.CopyTo(left);
        for (int i = 0; i < cellCount; i++)
        {
            if (cells[i] is var cell && cell.YCode != yMode)
            {
                TakeOut(block, sortedRows.AsSpan(cell.Start, cell.Rows), LanesAt(all, i), LanesAt(left, cell.XCode));
            }
        }

        for (int i = 0; i < cellCount; i++)
        {
            if (cells[i].YCode == yMode)
            {
                LanesAt(left, cells[i].XCode).CopyTo(LanesAt(all, i));
            }
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<ushort> LanesAt(Span<ushort> all, int place) => all.Slice(place * LevelMatrix.BlockLanes, LevelMatrix.BlockLanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepMarginsOf(int x)
    {
        if (marginsFor != (x, Matrix.Selection))
        {
            marginsFor = (x, Matrix.Selection);
            Buffers.Reserve(ref hasMargins, Matrix.BlockCount).Clear();
            Buffers.Reserve(ref margins, Matrix.BlockCount * MarginLength);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<ushort> MarginsOf(int block)
    {
        Span<ushort> all = margins.AsSpan(block * MarginLength, MarginLength);
        if (!hasMargins[block])
        {
            LevelRows rows = index.RowsOf(marginsFor.X);
            Matrix.TotalsOf(block).CopyTo(LanesAt(all, rows.Mode));
            for (int code = 0; code < rows.CodeCount; code++)
            {
                if (code != rows.Mode)
                {
                    TakeOut(block, rows[code], LanesAt(all, code), LanesAt(all, rows.Mode));
                }
            }

            hasMargins[block] = true;
        }

        return all;
    }

    /// <summary>Counts the rows, and takes them out of a total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOut(int block, ReadOnlySpan<int> rows, Span<ushort> counted, Span<ushort> total)
    {
        fixed (
            ushort* own = counted,
                rest = total
        )
        {
            Matrix.Count(block, rows, own);
            for (nint lane = 0; lane < LevelMatrix.BlockLanes; lane += Vector<ushort>.Count)
            {
                (Vector.Load(rest + lane) - Vector.Load(own + lane)).Store(rest + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortRows(int x, int y, int total)
    {
        LevelRows yRows = index.RowsOf(y);
        fixed (
            int* sorted = Buffers.Reserve(ref sortedRows, total),
                first = places
        )
        fixed (byte* xCodes = index.Columns[x].Narrow)
        {
            for (int yCode = 0; yCode < yRows.CodeCount; yCode++)
            {
                int* place = first + (yCode * index.Columns[x].CodeCount);
                foreach (int row in yRows[yCode])
                {
                    sorted[(uint)place[xCodes[(uint)row]]++] = row;
                }
            }
        }
    }

    /// <param name="XCode">Its code of X.</param>
    /// <param name="YCode">Its code of Y, or zero.</param>
    /// <param name="HasNoGap">Whether both codes are levels.</param>
    /// <param name="Rows">How many rows it has. A level of X alone may have none.</param>
    /// <param name="Start">Where they start among the sorted rows.</param>
    internal readonly record struct Cell(int XCode, int YCode, bool HasNoGap, int Rows, int Start);
}
