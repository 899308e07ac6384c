using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Guided;

/// <summary>
/// Every pair's statistic, which orders and bounds the later tests. Depth 0 fills it; a pair that was tested on another
/// machine, or that the memory cap leaves out, is counted again when asked for.
/// </summary>
internal sealed class PairStatistics
{
    private readonly DiscreteModel model;
    private readonly double unit;

    // A row per variable, for its pairs with lower numbers. An entry is one word, so racing workers see all of it or none.
    private readonly PairStatistic[][] rows;

    public PairStatistics(DiscreteModel model)
    {
        this.model = model;
        NLogN nLogN = model.Index.NLogN;
        unit = nLogN.GSquaredUnit;
        InverseEntropies = Array.ConvertAll(model.Index.Columns, column =>
            (float)(1 / (1 + ((nLogN.Table[^1] - nLogN.Sum(column.CodeCounts)) * unit)))
        );
        rows = new PairStatistic[model.VariableCount][];
        for (long high = 0; high < rows.Length; high++)
        {
            rows[high] = high * high * sizeof(uint) / 2 <= model.Index.Options.CacheBytes ? new PairStatistic[high] : [];
        }
    }

    /// <summary>About one over each variable's G² with itself.</summary>
    public float[] InverseEntropies { get; }

    public Verdict DecideAndRecord(DiscreteTester tester, int x, int y)
    {
        tester.SelectPair(x, y);
        return tester.Decide(Record(tester, x, y, out _), []);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairStatistic Record(int high, int low, Tally tally, int cells)
    {
        PairStatistic statistic = PairStatistic.Of(tally.Information * unit, cells);
        if (rows[high] is { Length: > 0 } row)
        {
            row[low] = statistic;
        }

        return statistic;
    }

    /// <summary>The pair's statistic, counted by <paramref name="spare"/> if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairStatistic Of(int a, int b, DiscreteTester spare)
    {
        PairStatistic[] row = rows[Math.Max(a, b)];
        int low = Math.Min(a, b);
        return (uint)low < (uint)row.Length && row[low] is { Bits: not 0 } known ? known : Count(a, b, spare);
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
        statistic = Record(Math.Max(a, b), Math.Min(a, b), tally, cells);
        return tally;
    }
}
