using FastBns.Data;

namespace FastBns.Counting;

/// <summary>The columns of one run with their bitmaps and row lists, built on first use and shared by all workers.</summary>
internal sealed class CountingIndex : IRowSource
{
    /// <summary>Up to here a column's bitmaps take no more room than its row lists might.</summary>
    private const int MaxBitmapCodes = 32;

    private readonly LevelRows?[] levelRows;
    private readonly int[] bitmapStart;
    private readonly bool[] bitmapReady;
    private readonly ArraySegment<ulong> bitmaps;
    private readonly MemoryBudget listBudget;

    public CountingIndex(DiscreteColumn[] columns, CountingOptions options)
    {
        Columns = columns;
        Options = options;
        RowCount = columns[0].Length;
        NLogN = new NLogN(RowCount);
        Words = ((RowCount - 1) / (64 * VectorKernels.WordsPerBlock) + 1) * VectorKernels.WordsPerBlock;
        ChiSquaredScale = Math.ScaleB(1, 60 - Math.ILogB((double)RowCount * columns.Max(column => column.CodeCount)));
        levelRows = new LevelRows[columns.Length];
        listBudget = new MemoryBudget(options.CacheBytes);
        bitmapStart = new int[columns.Length];
        bitmapReady = new bool[columns.Length];

        long words = 0;
        for (int variable = 0; variable < columns.Length; variable++)
        {
            long needed = (long)columns[variable].CodeCount * Words;
            bool fits =
                columns[variable] is { CodeCount: <= MaxBitmapCodes, Narrow: not null }
                && (words + needed) * sizeof(ulong) <= options.CacheBytes;
            bitmapStart[variable] = fits ? (int)words : -1;
            words += fits ? needed : 0;
        }

        bitmaps = Buffers.AlignedWords((int)words);
    }

    public DiscreteColumn[] Columns { get; }

    public CountingOptions Options { get; }

    public int RowCount { get; }

    public int[]? Weights => null;

    public NLogN NLogN { get; }

    /// <summary>The fixed-point scale of Pearson's statistic, which is at most rows × levels.</summary>
    public double ChiSquaredScale { get; }

    /// <summary>The length of one bitmap.</summary>
    public int Words { get; }

    public bool HasBitmaps(int variable) => bitmapStart[variable] >= 0;

    /// <summary>One bitmap per code, end to end. The commonest level's comes last: see <see cref="CodeAt"/>.</summary>
    public ReadOnlySpan<ulong> BitmapsOf(int variable)
    {
        Span<ulong> all = bitmaps.AsSpan(bitmapStart[variable], Columns[variable].CodeCount * Words);
        if (!Volatile.Read(ref bitmapReady[variable]))
        {
            FillBitmaps(variable, all);
        }

        return all;
    }

    /// <summary>The code whose bitmap is at <paramref name="position"/>: the mode and the last code trade places.</summary>
    public static int CodeAt(DiscreteColumn column, int position) =>
        position == column.Mode ? column.CodeCount - 1
        : position == column.CodeCount - 1 ? column.Mode
        : position;

    public int OffModeCountOf(int variable) => Columns[variable].OffModeCount;

    public LevelRows RowsOf(int variable) => Volatile.Read(ref levelRows[variable]) ?? BuildRows(variable);

    private LevelRows BuildRows(int variable)
    {
        LevelRows built = LevelRows.Of(Columns[variable]);
        long bytes = (long)built.Total * sizeof(int);
        if (listBudget.TryTake(bytes) && Interlocked.CompareExchange(ref levelRows[variable], built, null) is not null)
        {
            listBudget.Return(bytes);
        }

        return built;
    }

    private void FillBitmaps(int variable, Span<ulong> all)
    {
        DiscreteColumn column = Columns[variable];
        lock (bitmapReady)
        {
            for (int position = 0; position < column.CodeCount && !bitmapReady[variable]; position++)
            {
                VectorKernels.Widest.Mark(column.Narrow, (byte)CodeAt(column, position), all.Slice(position * Words, Words));
            }

            Volatile.Write(ref bitmapReady[variable], true);
        }
    }
}
