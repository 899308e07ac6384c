using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Categorical.Guided;

/// <summary>What a pair's own table says.</summary>
/// <param name="Statistic">G², rounded to a float.</param>
/// <param name="Cells">At least the number of occupied cells, and never zero.</param>
internal readonly record struct PairStatistic(float Statistic, int Cells)
{
    /// <summary>A float is within this share of the number it rounds.</summary>
    public const double Error = 1.2e-7;
}

/// <summary>
/// Every pair's statistic, which orders and bounds the later tests. Depth 0 fills it; a pair that was tested on another
/// machine, or that the memory cap leaves out, is counted again when asked for.
/// </summary>
internal sealed class PairStatistics
{
    private readonly DiscreteModel model;

    // A row per variable, for its pairs with lower numbers. An entry is one long, so racing workers see all of it or none.
    private readonly long[][] rows;

    public PairStatistics(DiscreteModel model)
    {
        this.model = model;
        NLogN nLogN = model.Index.NLogN;
        InverseEntropies = Array.ConvertAll(model.Index.Columns, column =>
            (float)(1 / (1 + ((nLogN.Table[^1] - nLogN.Sum(column.CodeCounts)) * nLogN.GSquaredUnit)))
        );
        rows = new long[model.VariableCount][];
        for (long high = 0; high < rows.Length; high++)
        {
            rows[high] = high * high * sizeof(long) / 2 <= model.Index.Options.CacheBytes ? new long[high] : [];
        }
    }

    /// <summary>About one over each variable's G² with itself.</summary>
    public float[] InverseEntropies { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict DecideAndRecord(DiscreteTester tester, int x, int y)
    {
        tester.SelectPair(x, y);
        return tester.Decide(Record(tester, x, y, out _), []);
    }

    /// <summary>The pair's statistic, counted by <paramref name="spare"/> if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairStatistic Of(int a, int b, DiscreteTester spare)
    {
        long[] row = rows[Math.Max(a, b)];
        int low = Math.Min(a, b);
        return (uint)low < (uint)row.Length && row[low] is long known && known != 0
            ? Unsafe.BitCast<long, PairStatistic>(known)
            : Count(a, b, spare);
    }

    private PairStatistic Count(int a, int b, DiscreteTester spare)
    {
        spare.SelectPair(a, b);
        Record(spare, a, b, out PairStatistic statistic);
        return statistic;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Tally Record(DiscreteTester tester, int a, int b, out PairStatistic statistic)
    {
        ReadOnlySpan<int> table = tester.TryCountTable([]);
        Tally tally = tester.Evaluate(table, []);
        long possible = (long)model.Index.Columns[a].CodeCount * model.Index.Columns[b].CodeCount;
        int cells = table.IsEmpty ? (int)Math.Min(possible, model.Index.RowCount) : DenseCounter.Occupied(table);
        statistic = new PairStatistic((float)(tally.Information * model.Index.NLogN.GSquaredUnit), cells);
        if (rows[Math.Max(a, b)] is { Length: > 0 } row)
        {
            row[Math.Min(a, b)] = Unsafe.BitCast<PairStatistic, long>(statistic);
        }

        return tally;
    }
}
