using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// For one set, a lower limit of the statistic and the exact adjusted df of X against all its open neighbours together.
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

    public static int PassesFor(long levels) => (int)((levels + LaneCounter.Width - 1) / LaneCounter.Width);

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

    /// <summary>After <see cref="Count"/>. The neighbour must have no gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limit LimitOf(int position) => sums.LimitOf(firstLane[position], columns[position].LevelCount, Runs);

    /// <summary>Gives each level of the open neighbours a lane, unless that would save few of the passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackIfWorthIt(List<int> open)
    {
        int needed = PassesFor(open.Sum(position => columns[position].LevelCount)),
            lanes = 0;
        if (needed > 0.85 * passes)
        {
            return;
        }

        foreach (int position in open)
        {
            (firstLane[position], lanes) = (lanes, lanes + columns[position].LevelCount);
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
                (int pass, int lane) = Math.DivRem(firstLane[position] + level, LaneCounter.Width);
                placeOf[level] = (pass * index.RowCount, LaneCounter.BitOf(lane));
            }

            byte[] column = columns[position].Narrow!;
            for (int row = 0; row < column.Length; row++)
            {
                (int start, ulong bit) = placeOf[column[row]];
                all[start + row] |= bit;
            }
        }
    }
}
