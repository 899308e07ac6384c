using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// For one set, a lower limit of G² and the exact adjusted df of X against all its open neighbours together.
/// That proves most tests dependent; it never removes an edge.
/// </summary>
internal sealed class Screen(CountingIndex index)
{
    private const int MaxPackedBytes = 16 << 20;

    private readonly SortedRows sorted = new();
    private readonly LaneCounter counter = LaneCounter.Create(index.NLogN);
    private byte[][] columns = [];
    private int[] levelCounts = [];
    private int[] firstLane = [];
    private ulong[] masks = [];
    private long[] entropies = [];
    private ushort[] dfs = [];
    private int passes;
    private int packedCount;
    private long entropy;

    /// <summary>Counts are 16 bits wide, and codes 8.</summary>
    public static bool CanTake(CountingIndex index, int x, int[] neighbours, int passes) =>
        Lanes.IsSupported
        && SortedRows.CanHold(index.RowCount, index.Columns[x].LevelCount)
        && (long)passes * sizeof(ulong) * index.RowCount <= MaxPackedBytes
        && index.Columns[x].Narrow is not null
        && Array.TrueForAll(neighbours, neighbour => index.Columns[neighbour].Narrow is not null);

    public static int PassesFor(long levels) => (int)((levels + LaneCounter.Width - 1) / LaneCounter.Width);

    public void SelectNode(int x, int[] neighbours, int depth)
    {
        packedCount = int.MaxValue;
        columns = Array.ConvertAll(neighbours, neighbour => index.Columns[neighbour].Narrow!);
        levelCounts = Array.ConvertAll(neighbours, neighbour => index.Columns[neighbour].LevelCount);
        Buffers.Reserve(ref firstLane, neighbours.Length);
        sorted.Reset(index.Columns[x].Narrow, index.Columns[x].LevelCount, depth);
    }

    /// <summary>
    /// Counts the neighbours at the <paramref name="open"/> positions, a list that may only shrink, given those at
    /// <paramref name="subset"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(ReadOnlySpan<int> subset, List<int> open)
    {
        if (open.Count < 0.85 * packedCount)
        {
            Pack(open);
        }

        sorted.MoveTo(subset, columns, levelCounts);
        for (int pass = 0, lane = 0; pass < passes; pass++, lane += LaneCounter.Width)
        {
            counter.Count(sorted, masks.AsSpan(pass * index.RowCount, index.RowCount), entropies.AsSpan(lane), dfs.AsSpan(lane));
        }

        entropy = counter.EntropyOf(sorted);
    }

    /// <summary>After <see cref="Count"/>: at most the sum of the test, and its exact df. The neighbour must have no gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally LimitOf(int position)
    {
        long sum = entropy,
            df = sorted.StratumCount - sorted.CellCount;
        for (int lane = firstLane[position], end = lane + levelCounts[position]; lane < end; lane++)
        {
            (sum, df) = (sum - entropies[lane], df + dfs[lane]);
        }

        return new Tally(sum, df, sum);
    }

    /// <summary>Gives each level of the open neighbours a lane. Fewer neighbours need fewer passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(List<int> open)
    {
        int lanes = 0;
        foreach (int position in open)
        {
            (firstLane[position], lanes) = (lanes, lanes + levelCounts[position]);
        }

        (packedCount, passes) = (open.Count, PassesFor(lanes));
        Buffers.Reserve(ref entropies, passes * LaneCounter.Width);
        Buffers.Reserve(ref dfs, passes * LaneCounter.Width);
        Span<ulong> all = Buffers.Reserve(ref masks, passes * index.RowCount);
        all.Clear();
        Span<(int Start, ulong Bit)> placeOf = stackalloc (int, ulong)[256];
        foreach (int position in open)
        {
            placeOf[levelCounts[position]] = default;
            for (int level = 0; level < levelCounts[position]; level++)
            {
                (int pass, int lane) = Math.DivRem(firstLane[position] + level, LaneCounter.Width);
                placeOf[level] = (pass * index.RowCount, LaneCounter.BitOf(lane));
            }

            byte[] column = columns[position];
            for (int row = 0; row < column.Length; row++)
            {
                (int start, ulong bit) = placeOf[column[row]];
                all[start + row] |= bit;
            }
        }
    }
}
