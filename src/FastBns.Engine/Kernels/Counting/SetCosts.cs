using FastBns.Data;

namespace FastBns.Counting;

/// <summary>What each way of testing a node's open edges costs for one set of a depth, in rough nanoseconds.</summary>
/// <param name="index">The data.</param>
/// <param name="neighbours">The variables that the sets are drawn from.</param>
/// <param name="open">Those whose edge has not fallen.</param>
/// <param name="depth">The size of the sets.</param>
/// <param name="screensGaps">Whether the screen can bound the test of a neighbour with gaps, which nothing else can.</param>
internal sealed class SetCosts(CountingIndex index, int[] neighbours, int[] open, int depth, bool screensGaps)
{
    private const double CountedRow = 2.5,
        SplitRow = 4,
        SortedRow = 1,
        SortedRowPerLevel = 0.07,
        MarginCell = 0.3;

    // Each further member of a set leaves more of its cells empty.
    private const double Thinning = 0.8;

    // The margins leave some tests unsettled, and are wasted if the edges fall early.
    private const double MarginShare = 0.5;

    // Strata of about this many rows are too small for the bounds to settle any test.
    private const double RowsOfSmallStratum = 20,
        LeastShareCounted = 0.1;

    // At depth 2, most of the edges that are open now fall to one of their first sets.
    private const double ShareStayingAtDepthTwo = 0.35;

    // A count of bitmaps comes with an intersection and a cell to evaluate. Without AVX-512, they seldom beat merged rows.
    private static readonly double BitmapFactor = VectorKernels.Widest.Bits == 512 ? 3 : 9;

    // Without AVX-512, a pass takes two vectors.
    private static readonly double LanePassRow = VectorKernels.Widest.Bits == 512 ? 1.2 : 1.7;

    private readonly double levels = Mean(index, neighbours, column => column.LevelCount);
    private readonly double shareLeftToScreen = screensGaps && open.Length > 0 ? Mean(index, open, column => column.HasGaps ? 1 : 0) : 0;

    /// <summary>The sets that a walk passes through, of any size, for each of the full size.</summary>
    private double Splits => (neighbours.Length + 1.0) / (neighbours.Length + 1 - depth);

    /// <summary>A partition reads only rows off the commonest level, but for each count.</summary>
    public double OfPartition(IRowSource rows)
    {
        double splitRows = (double)rows.OffModeTotalOf(neighbours) / neighbours.Length,
            openRows = rows.OffModeTotalOf(open);
        return (Splits * splitRows * SplitRow) + (ShareCounted(splitRows) * openRows * CountedRow);
    }

    /// <summary>The screen reads every row, once for each set and pass, and once more to give each neighbour its lanes.</summary>
    public double OfScreen(int passes, long setCount) =>
        index.RowCount
        * ((Splits * (SortedRow + (SortedRowPerLevel * levels))) + (LanePassRow * passes) + ((open.Length + 2.0) / setCount));

    /// <summary>Bitmaps cost a count for each cell and level.</summary>
    /// <param name="xLevels">The levels of X that occur.</param>
    /// <param name="pairCells">The mean of the occupied cells of X with each neighbour.</param>
    /// <param name="bitmapCost">The cost of one count.</param>
    public double OfBitmaps(int xLevels, double pairCells, double bitmapCost)
    {
        double growth = Math.Max(1, Thinning * pairCells / xLevels),
            parentCells = pairCells * Math.Pow(growth, depth - 2),
            tests = ShareCounted(Mean(index, neighbours, column => column.OffModeCount)) * open.Length;
        return BitmapFactor * bitmapCost * (levels - 0.5) * parentCells * (Splits + (tests * growth));
    }

    /// <summary>What a partition would cost if the rows merged as far as their joint table allows.</summary>
    public double OfMergedRows(int xLevels) =>
        OfPartition(index) * Math.Min(1, xLevels * Math.Pow(levels, neighbours.Length) / index.RowCount);

    /// <summary>The most joint tables whose margins still cost well under <paramref name="otherwise"/> for each set.</summary>
    public long MostRoots(int xLevels, double otherwise, long setCount)
    {
        double cells = xLevels * Math.Pow(levels, depth) * (1 + (levels * (neighbours.Length - depth) / (depth + 1))),
            root = 2 * index.RowCount;
        return (long)Math.Min(int.MaxValue, setCount * ((MarginShare * otherwise) - (cells * MarginCell)) / root);
    }

    private static double Mean(CountingIndex index, int[] variables, Func<DiscreteColumn, int> valueOf)
    {
        double sum = 0;
        foreach (int variable in variables)
        {
            sum += valueOf(index.Columns[variable]);
        }

        return sum / variables.Length;
    }

    /// <summary>Of the open edges, the share whose test given a set is counted. Bounds settle most while strata are large.</summary>
    private double ShareCounted(double offModeRows)
    {
        double strata = Math.Pow(1 + ((levels - 1) * Math.Min(1, 1.25 * offModeRows / index.RowCount)), depth),
            unsettled = Math.Clamp(Math.Sqrt(RowsOfSmallStratum * strata / index.RowCount), LeastShareCounted, 1);
        unsettled += (1 - unsettled) * shareLeftToScreen;
        return unsettled * (1 - ((double)depth / neighbours.Length)) * (depth == 2 ? ShareStayingAtDepthTwo : 1);
    }
}
