using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// For one pair, a lower limit of the statistic and the exact adjusted df given each of a list of variables, a block of them at once.
/// A lane is a level of such a variable, and so one stratum of its test.
/// </summary>
internal sealed unsafe class TripleSweep(CountingIndex index, bool pearson)
{
    // A lane's statistic is at most 32 times its rows, and its df below 32², so a block's sums of both share a word.
    private const int StepsPerUnit = 512,
        DfBits = 20;

    private readonly CellCounts cells = new(index);
    private readonly int[] statistics = new int[LevelMatrix.BlockLanes];
    private readonly int[] dfs = new int[LevelMatrix.BlockLanes];
    private readonly long[] sumsBefore = new long[LevelMatrix.BlockLanes + 1];
    private float[] marginBuffer = [];
    private int xLevelCount;
    private int marginCount;

    public LevelMatrix Matrix => cells.Matrix;

    /// <summary>Both must be variables that the <see cref="Matrix"/> can hold.</summary>
    public void SelectPair(int x, int y)
    {
        cells.Select(x, y);
        xLevelCount = index.Columns[x].LevelCount;
        marginCount = xLevelCount + index.Columns[y].LevelCount;
    }

    /// <summary>After <see cref="Count"/> of its block: the test given the variable at this position of the <see cref="Matrix"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limit LimitOf(int position)
    {
        (int first, int end) = Matrix.LanesOf(position);
        int lane = (int)((uint)first % LevelMatrix.BlockLanes);
        long sum = sumsBefore[lane + end - first] - sumsBefore[lane];
        return new Limit((sum >> DfBits) * (1.0 / StepsPerUnit), sum & ((1 << DfBits) - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(int block)
    {
        fixed (ushort* counts = cells.Count(block))
        fixed (float* margins = Buffers.Reserve(ref marginBuffer, marginCount * Vector<ushort>.Count))
        {
            int laneCount = Math.Min(LevelMatrix.BlockLanes, Matrix.LaneCount - (block * LevelMatrix.BlockLanes));
            for (int lane = 0; lane < laneCount; lane += Vector<ushort>.Count)
            {
                Evaluate(counts + lane, (Halves*)margins, lane);
            }

            SumUp(laneCount);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumUp(nint laneCount)
    {
        fixed (
            int* statistic = statistics,
                df = dfs
        )
        fixed (long* sums = sumsBefore)
        {
            long sum = 0;
            for (nint lane = 0; lane < laneCount; lane++)
            {
                sums[lane + 1] = sum += ((long)statistic[lane] << DfBits) + df[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ushort* counts, Halves* margins, int firstLane)
    {
        ReadOnlySpan<CellCounts.Cell> all = cells.Cells;
        new Span<Halves>(margins, marginCount).Clear();
        Halves terms = default;
        for (int i = 0; i < all.Length; i++)
        {
            if (all[i].HasNoGap)
            {
                Halves count = Halves.Of(counts + (i * LevelMatrix.BlockLanes));
                margins[all[i].XCode] += count;
                margins[xLevelCount + all[i].YCode] += count;
                terms = pearson ? terms : terms + count.NLogN();
            }
        }

        Halves rows = default,
            xLevels = default,
            yLevels = default;
        for (int i = 0; i < marginCount; i++)
        {
            if (i < xLevelCount)
            {
                rows += margins[i];
                xLevels += margins[i].AtMostOne();
            }
            else
            {
                yLevels += margins[i].AtMostOne();
            }

            if (pearson)
            {
                margins[i] = margins[i].Inverse();
            }
            else
            {
                terms -= margins[i].NLogN();
            }
        }

        for (int i = 0; pearson && i < all.Length; i++)
        {
            if (all[i].HasNoGap)
            {
                Halves count = Halves.Of(counts + (i * LevelMatrix.BlockLanes));
                terms += count * margins[all[i].XCode] * (count * margins[xLevelCount + all[i].YCode]);
            }
        }

        // Pearson's terms are all positive, so each step of their sum loses a share of it at most.
        int steps = all.Length + marginCount + 8;
        Halves statistic = pearson
            ? (terms * rows * (1 - (steps * Limit.FloatStep))) - rows
            : (terms + rows.NLogN() - (rows * ((4 * FloatLog.Error) + (steps * FloatLog.SumError)))) * 2;
        Halves occupied = rows.AtMostOne();
        (statistic * StepsPerUnit).StoreWhole(statistics, firstLane);
        ((xLevels - occupied) * (yLevels - occupied)).StoreWhole(dfs, firstLane);
    }
}
