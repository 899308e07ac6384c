using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Scoring;

/// <summary>Groups the rows once by a node and its parents, and counts every candidate within those cells, a level at a time.</summary>
internal sealed unsafe class CategoricalScorer(CategoricalScore score) : IFamilyScorer
{
    private const int RememberedLevels = 64;

    private readonly CountingIndex index = score.Index;
    private readonly FamilyCells cells = new(score.Index);
    private readonly (CellTerms Family, CellTerms Parents)?[] termsByLevels = new (CellTerms, CellTerms)?[RememberedLevels];
    private int[] counts = [];
    private int[] margins = [];
    private int[] listedCells = [];
    private int[] listedStrata = [];

    // The rows of each cell and stratum that are not yet counted; in the end, those at the candidate's commonest level.
    private int[] cellRest = [];
    private int[] stratumRest = [];

    public long Score(int node, ReadOnlySpan<int> parents)
    {
        cells.Select(node, parents, score.Costs.MostFamilyBitmaps(0, 0));
        (CellTerms family, CellTerms given) = TermsOf(node, StrataOf(parents));
        return Total(family, given, cells.CellRows, cells.StratumRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
    {
        cells.Select(node, parents, MostBitmapsFor(candidates));
        double strata = StrataOf(parents);
        if (CeilingOf(node, strata) < floor)
        {
            scores.Fill(Points.Impossible);
            return;
        }

        Buffers.Reserve(ref counts, cells.CellCount);
        Buffers.Reserve(ref margins, cells.StratumCount);
        Buffers.Reserve(ref listedCells, cells.CellCount + 1);
        Buffers.Reserve(ref listedStrata, cells.StratumCount + 1);
        Array.Clear(termsByLevels);
        for (int i = 0; i < candidates.Length; i++)
        {
            int levels = index.Columns[candidates[i]].LevelCount;
            (CellTerms family, CellTerms given) =
                levels < RememberedLevels ? termsByLevels[levels] ??= TermsOf(node, strata * levels) : TermsOf(node, strata * levels);
            scores[i] = ScoreWith(candidates[i], family, given);
        }
    }

    public bool IsTooThin(int node, ReadOnlySpan<int> parents)
    {
        if (2 * StrataOf(parents) * index.Columns[node].LevelCount <= index.RowCount)
        {
            return false;
        }

        cells.Select(node, parents, score.Costs.MostFamilyBitmaps(0, 0));
        return 2 * cells.CellCount > index.RowCount;
    }

    private static long Total(CellTerms family, CellTerms given, ReadOnlySpan<int> cellRows, ReadOnlySpan<int> stratumRows) =>
        family.Constant == Points.Impossible
            ? Points.Impossible
            : family.Constant - given.Constant + family.Sum(cellRows) - given.Sum(stratumRows);

    /// <summary>
    /// No further parent scores more. Under BDeu the first row of each cell has a chance of at most one in the node's levels, and under
    /// BIC the penalty can only grow. The margin is for rounding.
    /// </summary>
    private long CeilingOf(int node, double strata)
    {
        int levels = index.Columns[node].LevelCount;
        double nats = score.SampleSize is null
            ? (levels - 1) * strata * PortableMath.Log(index.RowCount) / 2
            : cells.CellCount * PortableMath.Log(levels);
        return Points.Of(-nats) + (2L * index.RowCount);
    }

    private int MostBitmapsFor(ReadOnlySpan<int> candidates)
    {
        long levels = 0,
            rows = 0;
        foreach (int candidate in candidates)
        {
            if (!index.HasBitmaps(candidate))
            {
                return 0;
            }

            levels += index.Columns[candidate].LevelCount - 1;
            rows += index.Columns[candidate].OffModeCount;
        }

        return score.Costs.MostFamilyBitmaps(levels, rows);
    }

    private double StrataOf(ReadOnlySpan<int> parents)
    {
        double strata = 1;
        foreach (int parent in parents)
        {
            strata *= index.Columns[parent].LevelCount;
        }

        return strata;
    }

    private (CellTerms Family, CellTerms Parents) TermsOf(int node, double strata) =>
        (score.TermsOf(strata * index.Columns[node].LevelCount), score.TermsOf(strata));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ScoreWith(int candidate, CellTerms family, CellTerms given)
    {
        Span<int> cellsLeft = Buffers.Reserve(ref cellRest, cells.CellCount),
            strataLeft = Buffers.Reserve(ref stratumRest, cells.StratumCount);
        cells.CellRows.CopyTo(cellsLeft);
        cells.StratumRows.CopyTo(strataLeft);
        long sum = cells.HasBitmaps ? CountByBitmaps(candidate, family, given) : CountByLists(candidate, family, given);
        return Math.Max(Points.Impossible, sum + Total(family, given, cellsLeft, strataLeft));
    }

    /// <summary>The commonest level's bitmap comes last and is left out, and the last cell's count follows from the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CountByBitmaps(int candidate, CellTerms family, CellTerms given)
    {
        DiscreteColumn column = index.Columns[candidate];
        ReadOnlySpan<ulong> levels = index.BitmapsOf(candidate);
        Span<int> shared = counts.AsSpan(0, cells.CellCount - 1);
        long sum = 0;
        for (int position = 0; position < column.CodeCount - 1; position++)
        {
            VectorKernels.Widest.CountShared(levels.Slice(position * index.Words, index.Words), cells.Bitmaps, shared);
            int rest = column.CodeCounts[CountingIndex.CodeAt(column, position)];
            foreach (int count in shared)
            {
                rest -= count;
            }

            counts[shared.Length] = rest;
            sum += TakeAllCounts(family, given);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CountByLists(int candidate, CellTerms family, CellTerms given)
    {
        LevelRows levels = index.RowsOf(candidate);
        long sum = 0;
        for (int level = 0; level < levels.LevelCount; level++)
        {
            ReadOnlySpan<int> rows = levels[level];
            if (rows.Length >= cells.CellCount)
            {
                RowKernels.Count(rows, cells.CellOfRow, null, counts.AsSpan(0, cells.CellCount));
                sum += TakeAllCounts(family, given);
            }
            else if (!rows.IsEmpty)
            {
                sum += CountFewRows(rows, family, given);
            }
        }

        return sum;
    }

    /// <summary>Scores one level from <see cref="counts"/>, which it sets back to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long TakeAllCounts(CellTerms family, CellTerms given)
    {
        long sum = 0;
        fixed (
            int* count = counts,
                margin = margins,
                stratumOf = cells.CellStratum,
                cellLeft = cellRest,
                stratumLeft = stratumRest
        )
        {
            for (nint cell = 0, end = cells.CellCount; cell < end; cell++)
            {
                int rows = count[cell];
                count[cell] = 0;
                cellLeft[cell] -= rows;
                margin[(uint)stratumOf[cell]] += rows;
                sum += family[rows];
            }

            for (nint stratum = 0, end = cells.StratumCount; stratum < end; stratum++)
            {
                int rows = margin[stratum];
                margin[stratum] = 0;
                stratumLeft[stratum] -= rows;
                sum -= given[rows];
            }
        }

        return sum;
    }

    /// <summary>The same for a level with fewer rows than there are cells, visiting only the cells that it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CountFewRows(ReadOnlySpan<int> rows, CellTerms family, CellTerms given)
    {
        long sum = 0;
        fixed (
            int* count = counts,
                margin = margins,
                stratumOf = cells.CellStratum,
                cellOf = cells.CellOfRow
        )
        fixed (
            int* cellList = listedCells,
                stratumList = listedStrata,
                cellLeft = cellRest,
                stratumLeft = stratumRest
        )
        {
            nint cellCount = 0,
                stratumCount = 0;
            foreach (int row in rows)
            {
                int cell = cellOf[(uint)row];
                cellList[cellCount] = cell;
                cellCount += count[(uint)cell]++ == 0 ? 1 : 0;
            }

            for (nint i = 0; i < cellCount; i++)
            {
                uint cell = (uint)cellList[i];
                int inCell = count[cell],
                    stratum = stratumOf[cell],
                    before = margin[(uint)stratum];
                count[cell] = 0;
                cellLeft[cell] -= inCell;
                sum += family[inCell];
                margin[(uint)stratum] = before + inCell;
                stratumList[stratumCount] = stratum;
                stratumCount += before == 0 ? 1 : 0;
            }

            for (nint i = 0; i < stratumCount; i++)
            {
                uint stratum = (uint)stratumList[i];
                stratumLeft[stratum] -= margin[stratum];
                sum -= given[margin[stratum]];
                margin[stratum] = 0;
            }
        }

        return sum;
    }
}
