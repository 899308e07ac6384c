using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>Counts a variable Y within the cells of a <see cref="Partition"/>, one level at a time.</summary>
internal sealed unsafe class PartitionStatistic(CountingIndex index, bool pearson)
{
    private readonly CellCounter counter = new();

    // The rows of each cell and stratum that are not yet counted; in the end, those at Y's commonest level.
    private int[] cellRest = [];
    private int[] stratumRest = [];

    /// <summary>The strata must have no row in which <paramref name="y"/> has a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Evaluate(Strata strata, int y)
    {
        if (strata.TotalDf == 0)
        {
            return default;
        }

        LevelRows rows = strata.Source.RowsOf(y);
        counter.Fit(strata);
        strata.CellRows.AsSpan(0, strata.CellCount).CopyTo(Buffers.Reserve(ref cellRest, strata.CellCount));
        strata.StratumRows.AsSpan(0, strata.StratumCount).CopyTo(Buffers.Reserve(ref stratumRest, strata.StratumCount));
        long sum = 0,
            information = strata.Entropy,
            df = -strata.TotalDf;
        for (int level = 0; level < rows.LevelCount; level++)
        {
            ReadOnlySpan<int> listed = rows[level];
            if (!listed.IsEmpty)
            {
                int listedCells = counter.Count(listed, strata);
                sum += AddLevel(strata, listedCells, ref information, ref df);
            }
        }

        AddMode(strata, ref information, ref df);
        return new Tally(pearson ? sum + PearsonOfMode(strata) : information, df, information);
    }

    /// <summary>Returns the level's share of Pearson's statistic, if that is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long AddLevel(Strata strata, int listedCells, ref long information, ref long df)
    {
        fixed (
            int* counts = counter.CellRows,
                cells = counter.Cells,
                margins = counter.StratumRows,
                listed = counter.Strata
        )
        fixed (
            int* stratumOf = strata.CellStratum,
                stratumDf = strata.StratumDf,
                cellLeft = cellRest,
                stratumLeft = stratumRest
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            long entropy = 0,
                levelDf = 0;
            nint listedStrata = 0;
            int keptForPearson = pearson ? -1 : 0;
            for (nint i = 0; i < listedCells; i++)
            {
                uint cell = (uint)cells[i];
                int rows = counts[cell],
                    stratum = stratumOf[cell],
                    before = margins[(uint)stratum];
                counts[cell] = rows & keptForPearson;
                cellLeft[cell] -= rows;
                entropy -= nLogN[(uint)rows];
                margins[(uint)stratum] = before + rows;
                listed[listedStrata] = stratum;
                listedStrata += before == 0 ? 1 : 0;
            }

            long sum = pearson ? TakePearson(strata, cells, listedCells, counts, margins) : 0;
            for (nint i = 0; i < listedStrata; i++)
            {
                uint stratum = (uint)listed[i];
                int rows = margins[stratum];
                margins[stratum] = 0;
                stratumLeft[stratum] -= rows;
                entropy += nLogN[(uint)rows];
                levelDf += stratumDf[stratum];
            }

            information -= entropy;
            df += levelDf;
            return sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMode(Strata strata, ref long information, ref long df)
    {
        long entropy = -index.NLogN.Sum(cellRest.AsSpan(1, strata.CellCount - 1)),
            levelDf = 0;
        fixed (
            int* stratumDf = strata.StratumDf,
                margins = stratumRest
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            for (nint stratum = 1, end = strata.StratumCount; stratum < end; stratum++)
            {
                entropy += nLogN[(uint)margins[stratum]];
                levelDf += stratumDf[stratum] * (margins[stratum] != 0 ? 1 : 0);
            }
        }

        information -= entropy;
        df += levelDf;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long PearsonOfMode(Strata strata)
    {
        fixed (
            int* cells = counter.Cells,
                counts = cellRest,
                margins = stratumRest
        )
        {
            nint listedCells = 0;
            for (int cell = 1, end = strata.CellCount; cell < end; cell++)
            {
                cells[listedCells] = cell;
                listedCells += counts[cell] != 0 ? 1 : 0;
            }

            return TakePearson(strata, cells, listedCells, counts, margins);
        }
    }

    /// <summary>Sums the terms of the listed cells, and sets their counts back to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long TakePearson(Strata strata, int* cells, nint listedCells, int* counts, int* margins)
    {
        (long sum, double scale) = (0, index.ChiSquaredScale);
        fixed (
            int* stratumOf = strata.CellStratum,
                cellRows = strata.CellRows,
                stratumRows = strata.StratumRows
        )
        {
            for (int* end = cells + listedCells; cells < end; cells++)
            {
                uint cell = (uint)*cells,
                    stratum = (uint)stratumOf[cell];
                sum += Tally.PearsonTerm(counts[cell], cellRows[cell], margins[stratum], stratumRows[stratum], scale);
                counts[cell] = 0;
            }
        }

        return sum;
    }
}
