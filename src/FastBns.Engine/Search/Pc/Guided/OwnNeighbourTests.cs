using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>
/// Steps through the neighbours of X a block at a time, and leaves those given which neither a bound nor a sweep proves
/// X and Y dependent. The pair must be the one that <see cref="Guide.SingleTests"/> has selected.
/// </summary>
internal sealed class OwnNeighbourTests(DepthState state, Guide guide)
{
    // The share of the tests that X's bound leaves and that Y's would not settle either.
    private const double ShareCounted = 0.6;

    private readonly SingleConditionTests tests = guide.SingleTests;
    private readonly LevelMatrix matrix = guide.TripleSweep.Matrix;
    private readonly Dictionary<int, (int X, double[] Values)> thresholdsByLevels = [];
    private (int Variable, PairStatistic WithX)[] neighbours = [];
    private double[] thresholds = [];
    private int[] left = [];
    private int leftCount;
    private int neighbourCount;
    private int next;
    private int block;
    private int x = -1;
    private int y;

    public ReadOnlySpan<int> Left => left.AsSpan(0, leftCount);

    public int Settled { get; private set; }

    public int SweptOut { get; private set; }

    /// <summary>Moves to the first block. False if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Start(int node, int otherEnd, ReadOnlySpan<int> own)
    {
        if (x != node)
        {
            (x, neighbourCount) = (node, own.Length);
            matrix.Select(own);
            Buffers.Reserve(ref left, own.Length);
            Buffers.Reserve(ref neighbours, own.Length);
            for (int position = 0; position < own.Length; position++)
            {
                neighbours[position] = (own[position], guide.StatisticOf(x, own[position]));
            }
        }

        (y, next, block) = (otherEnd, 0, -1);
        SelectThresholds();
        return MoveNext();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (next == neighbourCount)
        {
            return false;
        }

        ListUnsettled();
        int listed = leftCount;
        bool isSwept = listed > 0 && tests.TrySweep(block, neighbours[left[listed / 2]].Variable, ShareCounted * listed);
        leftCount = 0;
        foreach (int position in left.AsSpan(0, listed))
        {
            left[leftCount] = neighbours[position].Variable;
            leftCount += isSwept && tests.IsSweptOut(left[leftCount], position) ? 0 : 1;
        }

        SweptOut = listed - leftCount;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SelectThresholds()
    {
        int levels = guide.Model.Index.Columns[y].LevelCount;
        (int owner, thresholds) = thresholdsByLevels.GetValueOrDefault(levels, (-1, []));
        if (owner != x)
        {
            Span<double> values = Buffers.Reserve(ref thresholds, neighbourCount);
            for (int position = 0; position < values.Length; position++)
            {
                values[position] = tests.SettledAbove(neighbours[position].WithX, neighbours[position].Variable);
            }

            thresholdsByLevels[levels] = (x, thresholds);
        }
    }

    /// <summary>Lists them by position. Which are listed has no pattern, so no branch asks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListUnsettled()
    {
        ReadOnlySpan<ulong> offeredByY = state.OfferedBy(y);
        ulong leavesShared = state.LeavesSharedSetsTo(y, x) ? 1UL : 0;
        double statistic = tests.BoundingStatistic;
        int end = matrix.EndOf(++block),
            count = 0,
            ownCount = 0;
        for (int position = next; position < end; position++)
        {
            int z = neighbours[position].Variable,
                isOwn = (z != y ? 1 : 0) & ~(int)((offeredByY[z >> 6] >> z) & leavesShared);
            left[count] = position;
            count += isOwn & (statistic > thresholds[position] ? 0 : 1);
            ownCount += isOwn;
        }

        (next, leftCount, Settled) = (end, count, ownCount - count);
    }
}
