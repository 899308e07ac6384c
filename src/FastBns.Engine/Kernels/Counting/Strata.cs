using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// The rows grouped under one conditioning set S. A stratum is a value of S and a cell is a value of X within it.
/// Cell 0, in stratum 0, takes the rows that can no longer matter: those with a gap, and strata in which X is constant.
/// </summary>
internal sealed unsafe class Strata
{
    public int[] CellOfRow = [];
    public int[] CellRows = [];
    public int[] CellStratum = [];
    public int[] StratumRows = [];

    /// <summary>Occupied cells less one: the stratum's degrees of freedom for each further level of Y.</summary>
    public int[] StratumDf = [];

    public int CellCount;
    public int StratumCount;

    /// <summary>The last variable of S.</summary>
    public int Variable;

    public IRowSource Source = null!;

    /// <summary>Rows × H(X | S), in the fixed point of <see cref="NLogN"/>.</summary>
    public long Entropy { get; private set; }

    /// <summary>The sum of <see cref="StratumDf"/>.</summary>
    public int TotalDf { get; private set; }

    /// <summary>What the adjusted df would be if every row had its own level of Y.</summary>
    public long RowLimitedDf { get; private set; }

    /// <summary>At least the adjusted df of X against any variable with this many levels.</summary>
    public long DfLimit(int yLevels) => Math.Min(RowLimitedDf, TotalDf * (yLevels - 1L));

    /// <summary>Derives everything about the strata from the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Summarize(NLogN table)
    {
        Buffers.Reserve(ref StratumRows, StratumCount).Clear();
        Buffers.Reserve(ref StratumDf, StratumCount).Clear();
        long entropy = 0,
            rowLimitedDf = 0;
        int totalDf = 0;
        fixed (
            int* cellRows = CellRows,
                cellStratum = CellStratum,
                stratumRows = StratumRows,
                stratumDf = StratumDf
        )
        fixed (long* nLogN = table.Table)
        {
            for (nint cell = 1, end = CellCount; cell < end; cell++)
            {
                int rows = cellRows[cell];
                entropy -= nLogN[(uint)rows];
                stratumRows[(uint)cellStratum[cell]] += rows;
                stratumDf[(uint)cellStratum[cell]] += rows != 0 ? 1 : 0;
            }

            for (nint stratum = 1, end = StratumCount; stratum < end; stratum++)
            {
                int rows = stratumRows[stratum],
                    df = stratumDf[stratum] - (rows != 0 ? 1 : 0);
                entropy += nLogN[(uint)rows];
                stratumDf[stratum] = df;
                totalDf += df;
                rowLimitedDf += df * (rows - 1L);
            }
        }

        (Entropy, TotalDf, RowLimitedDf) = (entropy, totalDf, rowLimitedDf);
    }
}
