using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// For one set, a lower limit of the statistic and an upper limit of the adjusted df of X against all its open neighbours together.
/// That proves most tests dependent; it never removes an edge.
/// </summary>
internal sealed class Screen(CountingIndex index, bool pearson)
{
    private const int MaxPackedBytes = 16 << 20;

    private readonly SortedRows sorted = new(index.RowCount);
    private readonly LaneCounter counter = LaneCounter.Create(pearson);
    private readonly LaneSums sums = new(pearson);
    private DiscreteColumn[] columns = [];
    private int[] firstLane = [];
    private ulong[] masks = [];
    private int passes;
    private int openCount;

    private Runs Runs => field ??= new Runs(index, counter.SmallestLarge);

    /// <summary>Counts are 16 bits wide, and codes 8.</summary>
    public static bool CanTake(CountingIndex index, int x, int[] neighbours, int passes) =>
        Lanes.IsSupported
        && SortedRows.CanHold(index.RowCount)
        && (long)passes * sizeof(ulong) * index.RowCount <= MaxPackedBytes
        && index.Columns[x].Narrow is not null
        && Array.TrueForAll(neighbours, neighbour => index.Columns[neighbour].Narrow is not null);

    /// <summary>A column has a lane for each level, and if it has gaps, one more for all the rows in which it has none.</summary>
    public static int PassesFor(IEnumerable<DiscreteColumn> columns) =>
        (int)((columns.Sum(column => (long)column.CodeCount) + LaneCounter.Width - 1) / LaneCounter.Width);

    public void SelectNode(int x, int[] neighbours, int depth)
    {
        openCount = passes = int.MaxValue;
        columns = Array.ConvertAll(neighbours, neighbour => index.Columns[neighbour]);
        Buffers.Reserve(ref firstLane, neighbours.Length);
        sorted.Reset(index.Columns[x], columns, depth);
    }

    /// <summary>
    /// Counts the neighbours at the <paramref name="open"/> positions, a list that may only shrink, given those at
    /// <paramref name="subset"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(ReadOnlySpan<int> subset, List<int> open)
    {
        if (open.Count < openCount)
        {
            openCount = open.Count;
            PackIfWorthIt(open);
        }

        sorted.MoveTo(subset);
        Runs.Cut(sorted.Top);
        sums.Clear(passes);
        for (int pass = 0; pass < passes; pass++)
        {
            sums.StartPass(pass);
            counter.Count(sorted.Top, Runs, masks.AsSpan(pass * index.RowCount, index.RowCount), sums);
        }
    }

    /// <summary>After <see cref="Count"/>. For Pearson's statistic, the neighbour must have no gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limit LimitOf(int position) =>
        columns[position].HasGaps
            ? sums.LimitAmongPresent(firstLane[position], columns[position].LevelCount, Runs)
            : sums.LimitOf(firstLane[position], columns[position].LevelCount, Runs);

    /// <summary>Gives the open neighbours their lanes, unless that would save few of the passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackIfWorthIt(List<int> open)
    {
        int needed = PassesFor(open.Select(position => columns[position])),
            lanes = 0;
        if (needed > 0.85 * passes)
        {
            return;
        }

        foreach (int position in open)
        {
            (firstLane[position], lanes) = (lanes, lanes + columns[position].CodeCount);
        }

        passes = needed;
        Span<ulong> all = Buffers.Reserve(ref masks, passes * index.RowCount);
        all.Clear();
        Span<(int Start, ulong Bit)> placeOf = stackalloc (int, ulong)[256];
        foreach (int position in open)
        {
            placeOf[columns[position].LevelCount] = default;
            for (int level = 0; level < columns[position].LevelCount; level++)
            {
                placeOf[level] = PlaceOf(firstLane[position] + level);
            }

            Mark(columns[position].Narrow!, placeOf, all);
            if (columns[position] is { HasGaps: true, LevelCount: int levels })
            {
                placeOf[..levels].Fill(PlaceOf(firstLane[position] + levels));
                Mark(columns[position].Narrow!, placeOf, all);
            }
        }
    }

    private (int Start, ulong Bit) PlaceOf(int lane) =>
        (lane / LaneCounter.Width * index.RowCount, LaneCounter.BitOf(lane % LaneCounter.Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mark(byte[] codes, ReadOnlySpan<(int Start, ulong Bit)> placeOf, Span<ulong> masks)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            (int start, ulong bit) = placeOf[codes[row]];
            masks[start + row] |= bit;
        }
    }
}
