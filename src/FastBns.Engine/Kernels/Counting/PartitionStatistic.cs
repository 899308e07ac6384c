using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// Counts a variable Y within the cells of a <see cref="Partition"/>, rarest level first. The rows not yet counted stand as one level,
/// which in the end is Y's commonest.
/// </summary>
internal sealed unsafe class PartitionStatistic(CountingIndex index, bool pearson)
{
    private readonly CellCounter counter = new();
    private int[] cellRest = [];
    private int[] stratumRest = [];
    private long information;
    private long countedDf;
    private long restDf;

    /// <summary>The test, or the first limits that are enough. The strata must have no row in which Y has a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Evaluate(Strata strata, int y, IsEnough? isEnough = null)
    {
        if (strata.TotalDf == 0)
        {
            return default;
        }

        LevelRows rows = strata.Source.RowsOf(y);
        counter.Fit(strata);
        strata.CellRows.AsSpan(0, strata.CellCount).CopyTo(Buffers.Reserve(ref cellRest, strata.CellCount));
        strata.StratumRows.AsSpan(0, strata.StratumCount).CopyTo(Buffers.Reserve(ref stratumRest, strata.StratumCount));
        (information, countedDf, restDf) = (0, -strata.TotalDf, strata.TotalDf);
        long sum = 0,
            levelsLeft = rows.RarestFirst.Length + 1;
        foreach (int level in rows.RarestFirst)
        {
            int listedCells = counter.Count(rows[level], strata),
                listedStrata = TakeCells(strata, listedCells);
            sum += pearson ? TakePearson(strata, listedCells, counter.CellRows, counter.StratumRows) : 0;
            TakeStrata(strata, listedStrata);
            Tally limits = new(pearson ? sum : information, countedDf + (--levelsLeft * restDf), information);
            if (isEnough is not null && isEnough(limits))
            {
                return limits;
            }
        }

        return new Tally(pearson ? sum + PearsonOfMode(strata) : information, countedDf + restDf, information);
    }

    /// <summary>Takes the rows just counted out of their cells' rest, sums them by stratum, and returns how many strata have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int TakeCells(Strata strata, int listedCells)
    {
        fixed (
            int* counts = counter.CellRows,
                cells = counter.Cells,
                margins = counter.StratumRows,
                first = counter.Strata,
                stratumOf = strata.CellStratum,
                rest = cellRest
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            long gain = 0;
            int* listed = first;
            int keptForPearson = pearson ? -1 : 0;
            for (int* next = cells, end = cells + listedCells; next < end; next++)
            {
                uint cell = (uint)*next;
                int rows = counts[cell];
                counts[cell] = rows & keptForPearson;
                gain += nLogN[(uint)rows] - nLogN[(uint)rest[cell]];
                gain += nLogN[(uint)(rest[cell] -= rows)];
                uint stratum = (uint)(*listed = stratumOf[cell]);
                listed += margins[stratum] == 0 ? 1 : 0;
                margins[stratum] += rows;
            }

            information += gain;
            return (int)(listed - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeStrata(Strata strata, int listedStrata)
    {
        fixed (
            int* margins = counter.StratumRows,
                listed = counter.Strata,
                stratumDf = strata.StratumDf,
                rest = stratumRest
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            long loss = 0;
            int levelDf = 0,
                emptiedDf = 0;
            for (int* next = listed, end = listed + listedStrata; next < end; next++)
            {
                uint stratum = (uint)*next;
                int rows = margins[stratum],
                    left = rest[stratum] - rows;
                loss += nLogN[(uint)rows] + nLogN[(uint)left] - nLogN[(uint)rest[stratum]];
                (margins[stratum], rest[stratum]) = (0, left);
                levelDf += stratumDf[stratum];
                emptiedDf += stratumDf[stratum] & ((left - 1) >> 31);
            }

            (information, countedDf, restDf) = (information - loss, countedDf + levelDf, restDf - emptiedDf);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long PearsonOfMode(Strata strata)
    {
        (int[] cells, int[] counts, int listedCells) = (counter.Cells, cellRest, 0);
        for (int cell = 1, end = strata.CellCount; cell < end; cell++)
        {
            cells[listedCells] = cell;
            listedCells += counts[cell] != 0 ? 1 : 0;
        }

        return TakePearson(strata, listedCells, counts, stratumRest);
    }

    /// <summary>Sums the terms of the listed cells, and sets their counts back to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long TakePearson(Strata strata, int listedCells, int[] levelCells, int[] levelStrata)
    {
        (long sum, double scale) = (0, index.ChiSquaredScale);
        fixed (
            int* cells = counter.Cells,
                counts = levelCells,
                margins = levelStrata,
                stratumOf = strata.CellStratum,
                cellRows = strata.CellRows,
                stratumRows = strata.StratumRows
        )
        {
            for (int* next = cells, end = cells + listedCells; next < end; next++)
            {
                uint cell = (uint)*next,
                    stratum = (uint)stratumOf[cell];
                sum += Tally.PearsonTerm(counts[cell], cellRows[cell], margins[stratum], stratumRows[stratum], scale);
                counts[cell] = 0;
            }
        }

        return sum;
    }
}
