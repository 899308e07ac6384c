using FastBns.Data;

namespace FastBns.Counting;

/// <summary>With <see cref="SetCosts"/>, every choice between two exact ways of counting. Costs are rough nanoseconds.</summary>
internal sealed class CostModel(CountingIndex index)
{
    /// <summary>Keys are 16 bits wide.</summary>
    public const int MaxDenseCells = 1 << 16;

    private const double ListedRow = 0.5,
        HistogramRow = 0.45,
        KeyRow = 0.02,
        ListStart = 10;
    private const double BitmapCell = 2,
        DenseCell = 0.8,
        PartitionRow = 2.5,
        SortedRow = 1.5;

    // The counts of bitmaps that a sweep spares: for the square of the variables at depth 0, and for each level of a node's neighbours.
    private const double SparedPerSquare = 4,
        SparedPerLevel = 20;

    private readonly double bitmapCost = BitmapCell + (index.Words * 56.0 / VectorKernels.Widest.Bits);
    private readonly Kernel? forced = index.Options.ForcedKernel;
    private readonly bool? forcedShortcuts = index.Options.ForcedShortcuts;

    /// <summary>Of one AND with its population count.</summary>
    public double BitmapCost => bitmapCost;

    /// <summary>
    /// The cheapest kernel for the table over <paramref name="variables"/>: X, Y, then the conditioning set.
    /// The table over the first <paramref name="counted"/> of them is at hand.
    /// </summary>
    public Kernel Choose(ReadOnlySpan<int> variables, int counted, int occupiedPairCells)
    {
        double cells = 1,
            lists = 0,
            partition = 0;
        bool hasBitmaps = variables.Length <= 3;
        for (int i = 0; i < variables.Length; i++)
        {
            DiscreteColumn column = index.Columns[variables[i]];
            cells *= column.CodeCount;
            hasBitmaps &= index.HasBitmaps(variables[i]);
            if (i >= Math.Max(1, counted))
            {
                lists += (column.OffModeCount * ListedRow) + (column.CodeCount * ListStart) + (i > counted ? index.RowCount * KeyRow : 0);
            }

            if (i == 1 || i >= variables.Length - 1)
            {
                partition += (column.OffModeCount * PartitionRow) + (column.CodeCount * ListStart) + (index.RowCount * KeyRow * 2);
            }
        }

        if (cells > MaxDenseCells)
        {
            return Kernel.Partition;
        }

        if (forced is { } kernel)
        {
            return kernel != Kernel.Bitmap || hasBitmaps ? kernel : Kernel.RowList;
        }

        double histogram = index.RowCount * (HistogramRow + (KeyRow * (variables.Length - counted)));
        int crossed = variables.Length == 2 ? index.Columns[variables[0]].CodeCount : occupiedPairCells;
        double bitmap = hasBitmaps ? (crossed - 1) * (index.Columns[variables[^1]].CodeCount - 1) * bitmapCost : double.MaxValue;
        double best = Math.Min(bitmap, Math.Min(lists, histogram));
        return best + (cells * DenseCell) > partition + best ? Kernel.Partition
            : best == bitmap ? Kernel.Bitmap
            : best == lists ? Kernel.RowList
            : Kernel.Histogram;
    }

    /// <summary>
    /// The most cells of a family for which bitmaps beat row lists, when further variables with so many levels and rows off their
    /// commonest ones are to be counted within them.
    /// </summary>
    public int MostFamilyBitmaps(long levels, long listedRows)
    {
        const int SplitsPerCell = 8,
            Most = 256;
        double most = ((listedRows * ListedRow) + (index.RowCount * SortedRow)) / ((levels + SplitsPerCell) * bitmapCost);
        return forced is null ? (int)Math.Min(most, Most) : forced == Kernel.Bitmap ? Most : 0;
    }

    /// <summary>A block costs the same however few of its lanes are used.</summary>
    public bool IsWorthSweepingPairs() =>
        index.Options.ForcedScreen
        ?? (
            forced is null
            && index.Columns.Length is >= 50 and int count
            && DeferredKernels.OfSweeps.IsRepaidBy(count * bitmapCost * count * SparedPerSquare)
        );

    /// <summary>The same holds here, and the neighbours' matrix has to be built first.</summary>
    public bool IsWorthSweepingNode(int neighbourLevels) =>
        index.Options.ForcedScreen
        ?? (forced is null && neighbourLevels >= 150 && DeferredKernels.OfSweeps.IsRepaidBy(neighbourLevels * bitmapCost * SparedPerLevel));

    /// <summary>Whether one sweep of a block costs less than so many tests of a pair, each given a variable like Z.</summary>
    public bool IsWorthSweeping(int x, int y, int z, int occupiedPairCells, double testCount)
    {
        const double TestStart = 150,
            SweptRow = 1,
            SweptCell = 120,
            SweepStart = 1500;
        (DiscreteColumn xColumn, DiscreteColumn yColumn, DiscreteColumn zColumn) = (index.Columns[x], index.Columns[y], index.Columns[z]);
        double test =
            TestStart
            + Math.Min(zColumn.OffModeCount * ListedRow, occupiedPairCells * (zColumn.CodeCount - 1) * bitmapCost)
            + (xColumn.CodeCount * yColumn.CodeCount * zColumn.CodeCount * DenseCell);
        double sweep = SweepStart + (yColumn.OffModeCount * SweptRow) + (occupiedPairCells * SweptCell);
        return index.Options.ForcedScreen ?? (forced is null && DeferredKernels.OfSweeps.IsRepaidBy((testCount * test) - sweep));
    }

    /// <summary>A joint table costs about what one set does. Merging rows by hashing costs about a set for each variable.</summary>
    public bool IsWorthProjecting(long setCount, int variableCount, bool fitsTable) =>
        forcedShortcuts ?? (fitsTable || setCount >= variableCount);

    /// <summary>Whether the tables of all subsets of so many variables cost less than counting the sets of two members and more.</summary>
    public bool IsWorthSummingOut(double cells, int variableCount, int maxSize)
    {
        const double SummedCell = 0.2;
        double sets = 0;
        for (int size = 2; size <= Math.Min(variableCount, maxSize); size++)
        {
            sets += Combinations.Estimate(variableCount, size);
        }

        return forcedShortcuts ?? (forced is null && cells * SummedCell < (sets - 2) * index.RowCount * HistogramRow);
    }

    /// <summary>A table is cleared and searched cell by cell, however few rows it has.</summary>
    public bool IsWorthTabulating(int cells) => cells <= 3L * index.RowCount;

    /// <summary>Weights cost a load per row, so few merged rows are not worth keeping.</summary>
    public bool IsWorthWeighting(int distinctRows) => forcedShortcuts ?? distinctRows < 0.85 * index.RowCount;

    /// <summary>The mean statistic of a large stratum is a long sum. Many strata are small ones, whose means are cached.</summary>
    public bool IsWorthLimitingMean(int strata) => forcedShortcuts ?? strata * 8 < index.RowCount;

    /// <summary>
    /// A count under the parent set serves as a bound for each of its children, unless Y would have to explain most of X.
    /// </summary>
    public bool IsWorthBoundingFromParent(int childCount, double shareUnexplained) =>
        forcedShortcuts ?? (childCount >= 4 && shareUnexplained > 0.5);
}
