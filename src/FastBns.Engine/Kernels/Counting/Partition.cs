using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// Keeps the rows grouped by X and by a conditioning set that grows and shrinks at its end.
/// Memory follows the rows and the depth, whatever the numbers of levels.
/// </summary>
internal sealed unsafe class Partition(CountingIndex index)
{
    private readonly CellCounter counter = new();
    private readonly List<Strata> stack = [];
    private int[] cellMap = [];
    private int[] stratumMap = [];

    /// <summary>The size of the conditioning set.</summary>
    public int Depth { get; private set; }

    public int X { get; private set; } = -1;

    public Strata Top => stack[Depth];

    public Strata this[int depth] => stack[depth];

    public void Reset(IRowSource source, int x)
    {
        (X, Depth) = (x, 0);
        LevelRows rows = source.RowsOf(x);
        Strata root = At(0);
        (root.Source, root.CellCount, root.StratumCount) = (source, rows.LevelCount + 1, 2);
        Span<int> cellOfRow = Buffers.Reserve(ref root.CellOfRow, source.RowCount);
        cellOfRow.Fill(rows.Mode + 1);
        Buffers.Reserve(ref root.CellStratum, root.CellCount)[1..].Fill(1);
        index.Columns[x].CodeCounts.AsSpan(0, rows.LevelCount).CopyTo(Buffers.Reserve(ref root.CellRows, root.CellCount)[1..]);
        for (int code = 0; code < rows.CodeCount; code++)
        {
            int cell = code < rows.LevelCount ? code + 1 : 0;
            foreach (int row in rows[code])
            {
                cellOfRow[row] = cell;
            }
        }

        root.Summarize(index.NLogN);
    }

    /// <summary>Conditions on <paramref name="given"/>, keeping the work done for the part it shares with the last set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<int> given)
    {
        int shared = 0;
        while (shared < Depth && shared < given.Length && stack[shared + 1].Variable == given[shared])
        {
            shared++;
        }

        for (Depth = shared; Depth < given.Length; Depth++)
        {
            Split(Depth, given[Depth], gapsOnly: false);
        }
    }

    /// <summary>The strata to count <paramref name="y"/> in: <see cref="Top"/>, less the rows where it has a gap.</summary>
    public Strata Complete(int y) => index.Columns[y].HasGaps ? Split(Depth, y, gapsOnly: true) : Top;

    /// <summary>Rows at the variable's commonest level keep their cells, so only the others are visited.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Strata Split(int depth, int variable, bool gapsOnly)
    {
        Strata parent = stack[depth],
            child = At(depth + 1);
        IRowSource source = parent.Source;
        LevelRows rows = source.RowsOf(variable);
        int newCells = (int)Math.Min(rows.Total, (long)parent.CellCount * rows.CodeCount) + 1;
        (child.Variable, child.Source, child.CellCount, child.StratumCount) = (variable, source, parent.CellCount, parent.StratumCount);
        parent.CellOfRow.AsSpan(0, source.RowCount).CopyTo(Buffers.Reserve(ref child.CellOfRow, source.RowCount));
        parent.CellRows.AsSpan(0, parent.CellCount).CopyTo(Buffers.Reserve(ref child.CellRows, parent.CellCount + newCells));
        parent.CellStratum.AsSpan(0, parent.CellCount).CopyTo(Buffers.Reserve(ref child.CellStratum, parent.CellCount + newCells));
        Span<int> map = Buffers.Reserve(ref cellMap, parent.CellCount);
        Buffers.Reserve(ref stratumMap, parent.StratumCount);
        counter.Fit(parent);
        map[0] = 0;
        for (int code = gapsOnly ? rows.LevelCount : 0; code < rows.CodeCount; code++)
        {
            ReadOnlySpan<int> listed = rows[code];
            if (!listed.IsEmpty)
            {
                MoveToNewCells(parent, child, counter.Count(listed, parent), keep: code < rows.LevelCount);
                RowKernels.Rekey(listed, parent.CellOfRow, map, child.CellOfRow);
            }
        }

        child.Summarize(index.NLogN);
        return child;
    }

    /// <summary>Gives the rows just counted strata and cells of their own, unless X is constant there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveToNewCells(Strata parent, Strata child, int listedCells, bool keep)
    {
        fixed (
            int* counts = counter.CellRows,
                cells = counter.Cells,
                widths = counter.StratumRows,
                strata = counter.Strata
        )
        fixed (
            int* stratumOf = parent.CellStratum,
                cellRows = child.CellRows,
                cellStratum = child.CellStratum
        )
        fixed (
            int* newCell = cellMap,
                newStratum = stratumMap
        )
        {
            nint listedStrata = 0;
            for (nint i = 0; i < listedCells; i++)
            {
                int stratum = stratumOf[(uint)cells[i]];
                strata[listedStrata] = stratum;
                listedStrata += widths[(uint)stratum]++ == 0 ? 1 : 0;
            }

            int nextStratum = child.StratumCount,
                nextCell = child.CellCount,
                constantWidth = keep ? 1 : int.MaxValue;
            for (nint i = 0; i < listedStrata; i++)
            {
                uint stratum = (uint)strata[i];
                int live = widths[stratum] > constantWidth ? 1 : 0;
                widths[stratum] = 0;
                newStratum[stratum] = nextStratum * live;
                nextStratum += live;
            }

            for (nint i = 0; i < listedCells; i++)
            {
                uint cell = (uint)cells[i];
                int rows = counts[cell],
                    stratum = newStratum[(uint)stratumOf[cell]],
                    live = stratum != 0 ? 1 : 0;
                counts[cell] = 0;
                cellRows[cell] -= rows;
                cellRows[nextCell] = rows;
                cellStratum[nextCell] = stratum;
                newCell[cell] = nextCell * live;
                nextCell += live;
            }

            (child.StratumCount, child.CellCount) = (nextStratum, nextCell);
        }
    }

    private Strata At(int depth)
    {
        if (depth == stack.Count)
        {
            stack.Add(new Strata());
        }

        return stack[depth];
    }
}
