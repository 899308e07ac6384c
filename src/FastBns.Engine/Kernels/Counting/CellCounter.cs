using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// Counts the rows of one level by cell and by stratum, and lists those that have any. The work follows the number
/// of rows, not of cells. Whoever reads a count sets it back to zero.
/// </summary>
internal sealed unsafe class CellCounter
{
    public int[] CellRows = [];
    public int[] StratumRows = [];
    public int[] Cells = [];
    public int[] Strata = [];

    public void Fit(Strata strata)
    {
        Buffers.Reserve(ref CellRows, strata.CellCount);
        Buffers.Reserve(ref Cells, strata.CellCount + 1);
        Buffers.Reserve(ref StratumRows, strata.StratumCount);
        Buffers.Reserve(ref Strata, strata.StratumCount + 1);
    }

    /// <summary>Fills <see cref="CellRows"/> and <see cref="Cells"/>, and returns how many cells are listed. Cell 0 never is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Count(ReadOnlySpan<int> rows, Strata strata)
    {
        int[]? weights = strata.Source.Weights;
        nint listed = 0;
        fixed (
            int* counts = CellRows,
                cells = Cells,
                cellOfRow = strata.CellOfRow,
                weight = weights
        )
        {
            if (rows.Length >= strata.CellCount)
            {
                RowKernels.Count<int>(rows, strata.CellOfRow, weights, new Span<int>(counts, strata.CellCount));
                for (int cell = 1, end = strata.CellCount; cell < end; cell++)
                {
                    cells[listed] = cell;
                    listed += counts[cell] != 0 ? 1 : 0;
                }
            }
            else
            {
                counts[0] = 1;
                foreach (int row in rows)
                {
                    int cell = cellOfRow[(uint)row],
                        before = counts[(uint)cell];
                    counts[(uint)cell] = before + (weight is null ? 1 : weight[(uint)row]);
                    cells[listed] = cell;
                    listed += before == 0 ? 1 : 0;
                }
            }

            counts[0] = 0;
        }

        return (int)listed;
    }
}
