using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>The exact tests of X against many variables at once, given nothing or given one more.</summary>
internal sealed unsafe class PairSweep(CountingIndex index, bool pearson)
{
    private readonly CellCounts cells = new(index);
    private readonly ushort[] stratum = new ushort[LevelMatrix.BlockLanes];
    private readonly ushort[] blockDfs = new ushort[LevelMatrix.BlockLanes];
    private readonly ushort[] blockCells = new ushort[LevelMatrix.BlockLanes];
    private (int First, int End)[] placesOf = [];

    // The lanes of the chosen variables, each numbered within its block, and where those of each block end.
    private ushort[] lanes = [];
    private int[] blockEnds = [];

    // Each such lane's share of a tally, and in the end the sum of the shares before it. They may wrap round; differences do not.
    private Share[] shares = [];
    private Share common;

    public LevelMatrix Matrix => cells.Matrix;

    public bool CanChoose(int position) => Matrix.VariableAt(position) is >= 0 and int variable && !index.Columns[variable].HasGaps;

    /// <summary>Chooses, by ascending positions in the <see cref="Matrix"/>, the variables to test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<int> positions)
    {
        Buffers.Reserve(ref blockEnds, Matrix.BlockCount).Clear();
        Buffers.Reserve(ref placesOf, positions.Length);
        Buffers.Reserve(ref lanes, Matrix.LaneCount + 1);
        Buffers.Reserve(ref shares, Matrix.LaneCount + 2);
        for (int i = 0, count = 0; i < positions.Length; i++)
        {
            (int first, int end) = Matrix.LanesOf(positions[i]);
            placesOf[i] = (count, count + end - first);
            for (int lane = first; lane < end; lane++)
            {
                lanes[count++] = (ushort)(lane % LevelMatrix.BlockLanes);
            }

            blockEnds[first / LevelMatrix.BlockLanes] = count;
        }
    }

    public void Count(int x)
    {
        cells.Select(x);
        CountBlocks();
    }

    public void Count(int x, int z)
    {
        cells.Select(x, z);
        CountBlocks();
    }

    /// <summary>After a count: the test of the i-th variable chosen. The occupied cells are those of strata in which X varies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally TallyOf(int i, out int occupiedCells)
    {
        ref readonly Share before = ref shares[placesOf[i].First],
            after = ref shares[placesOf[i].End];
        long information = after.Information - before.Information + common.Information;
        occupiedCells = after.Cells - before.Cells;
        return new Tally(pearson ? after.Pearson - before.Pearson : information, after.Df - before.Df + common.Df, information);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBlocks()
    {
        for (int block = 0, first = 0; block < Matrix.BlockCount; first = Math.Max(first, blockEnds[block++]))
        {
            if (blockEnds[block] <= first)
            {
                continue;
            }

            int length = blockEnds[block] - first;
            shares.AsSpan(first + 1, length).Clear();
            Array.Clear(blockDfs);
            Array.Clear(blockCells);
            fixed (
                ushort* counts = cells.Count(block),
                    lane = &lanes[first]
            )
            fixed (Share* share = &shares[first + 1])
            {
                AddStrata(counts, new Chosen(lane, share, length));
                SumUp(new Chosen(lane, share, length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStrata(ushort* counts, Chosen chosen)
    {
        ReadOnlySpan<CellCounts.Cell> all = cells.Cells;
        common = default;
        for (int start = 0, end = 0; start < all.Length; start = end)
        {
            int rows = 0,
                df = -1;
            for (; end < all.Length && all[end].YCode == all[start].YCode; end++)
            {
                rows += Counts(all[end]) ? all[end].Rows : 0;
                df += Counts(all[end]) ? 1 : 0;
            }

            if (df > 0)
            {
                AddStratum(all[start..end], counts + (start * LevelMatrix.BlockLanes), rows, df, chosen);
            }
        }
    }

    private static bool Counts(CellCounts.Cell cell) => cell.HasNoGap && cell.Rows > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStratum(ReadOnlySpan<CellCounts.Cell> own, ushort* counts, int rows, int df, Chosen chosen)
    {
        Array.Clear(stratum);
        fixed (
            ushort* margin = stratum,
                dfs = blockDfs,
                occupied = blockCells
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            for (int i = 0; i < own.Length; i++)
            {
                if (Counts(own[i]))
                {
                    AddCell(counts + (i * LevelMatrix.BlockLanes), margin, occupied, nLogN, chosen);
                    common.Information -= nLogN[own[i].Rows];
                }
            }

            for (nint i = 0; i < chosen.Length; i++)
            {
                chosen.Shares[i].Information -= nLogN[margin[chosen.Lanes[i]]];
            }

            for (nint lane = 0; lane < LevelMatrix.BlockLanes; lane += Vector<ushort>.Count)
            {
                (Vector.Load(dfs + lane) + (Vector.Min(Vector.Load(margin + lane), Vector<ushort>.One) * (ushort)df)).Store(dfs + lane);
            }

            for (int i = 0; pearson && i < own.Length; i++)
            {
                if (Counts(own[i]))
                {
                    AddPearson(counts + (i * LevelMatrix.BlockLanes), margin, own[i].Rows, rows, chosen);
                }
            }

            common.Information += nLogN[rows];
            common.Df -= df;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddCell(ushort* counts, ushort* margin, ushort* occupied, long* nLogN, Chosen chosen)
    {
        ushort* lane = chosen.Lanes;
        for (Share* share = chosen.Shares, end = share + chosen.Length; share < end; share++, lane++)
        {
            share->Information += nLogN[counts[*lane]];
        }

        for (nint i = 0; i < LevelMatrix.BlockLanes; i += Vector<ushort>.Count)
        {
            Vector<ushort> count = Vector.Load(counts + i);
            (Vector.Load(margin + i) + count).Store(margin + i);
            (Vector.Load(occupied + i) + Vector.Min(count, Vector<ushort>.One)).Store(occupied + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddPearson(ushort* counts, ushort* margin, int cellRows, int stratumRows, Chosen chosen)
    {
        double scale = index.ChiSquaredScale;
        for (nint i = 0; i < chosen.Length; i++)
        {
            int yRows = margin[chosen.Lanes[i]];
            yRows += yRows == 0 ? 1 : 0;
            chosen.Shares[i].Pearson += Tally.PearsonTerm(counts[chosen.Lanes[i]], cellRows, yRows, stratumRows, scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumUp(Chosen chosen)
    {
        Share sum = chosen.Shares[-1];
        fixed (
            ushort* dfs = blockDfs,
                occupied = blockCells
        )
        {
            for (nint i = 0; i < chosen.Length; i++)
            {
                Share* share = chosen.Shares + i;
                share->Information = sum.Information += share->Information;
                share->Pearson = sum.Pearson += share->Pearson;
                share->Df = sum.Df += dfs[chosen.Lanes[i]];
                share->Cells = sum.Cells += occupied[chosen.Lanes[i]];
            }
        }
    }

    private struct Share
    {
        public long Information;
        public long Pearson;
        public int Df;
        public int Cells;
    }

    /// <summary>The chosen lanes of one block.</summary>
    private readonly struct Chosen(ushort* lanes, Share* shares, nint length)
    {
        public readonly ushort* Lanes = lanes;
        public readonly Share* Shares = shares;
        public readonly nint Length = length;
    }
}
