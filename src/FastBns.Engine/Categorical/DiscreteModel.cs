using System.Runtime.CompilerServices;
using FastBns.Categorical.Guided;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Skeleton;

namespace FastBns.Categorical;

/// <summary>Categorical data with the rules that turn counts into a verdict.</summary>
internal sealed class DiscreteModel : IIndependenceModel
{
    private readonly CriticalValues critical;
    private readonly bool classic;

    public DiscreteModel(DiscreteColumn[] columns, TestOptions options, CountingOptions counting)
    {
        Index = new CountingIndex(columns, counting);
        Costs = new CostModel(Index);
        Options = options;
        critical = CriticalValues.For(options.Alpha);
        classic = options.DegreesOfFreedom == DegreesOfFreedom.Classic;
        IsPearson = options.Test == IndependenceTest.ChiSquared;
        Unit = IsPearson ? 1 / Index.ChiSquaredScale : Index.NLogN.GSquaredUnit;
        HasRowRule = options.MinRowsPerCell > 0 || options.MinRowsPerDf > 0;
    }

    public CountingIndex Index { get; }

    public CostModel Costs { get; }

    public TestOptions Options { get; }

    public bool IsPearson { get; }

    /// <summary>Turns <see cref="Tally.Sum"/> into the statistic.</summary>
    public double Unit { get; }

    public bool HasRowRule { get; }

    public int VariableCount => Index.Columns.Length;

    public ITester CreateTester() => new DiscreteTester(this);

    // The bounds need each worker to count whole tests.
    public Walker CreateGuidedWalker(WalkContext context) =>
        context.Options.Granularity == Granularity.Sample ? new FirstSeparatorWalker(this, context) : new GuidedWalker(this, context);

    public ITester CreateRowSplittingTester(WalkContext context, int depth) =>
        new SplitRowsTester(this, context.Crew, context.Observer, depth);

    /// <summary>The number of possible strata. A double, since it can exceed 2^63.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StrataOf(ReadOnlySpan<int> given)
    {
        double strata = 1;
        foreach (int variable in given)
        {
            strata *= Index.Columns[variable].LevelCount;
        }

        return Math.Min(strata, 1e280);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TableShape ShapeOf(int x, int y, double strata) => new(Index.Columns[x].LevelCount, Index.Columns[y].LevelCount, strata);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdict Decide(Tally tally, TableShape shape, int rows)
    {
        double df = DfOf(shape, tally.AdjustedDf);
        return df == 0 || LacksRows(shape, df, rows) ? Verdict.Untestable
            : critical.IsSignificant(StatisticOf(tally), df) ? Verdict.Dependent
            : Verdict.Independent;
    }

    public TestResult Measure(Tally tally, TableShape shape, int rows)
    {
        double statistic = StatisticOf(tally),
            df = DfOf(shape, tally.AdjustedDf);
        Verdict verdict = Decide(tally, shape, rows);
        return new TestResult(statistic, df, verdict == Verdict.Untestable ? 1 : CriticalValues.PValue(statistic, df), rows, verdict);
    }

    /// <summary>
    /// On all the rows, a statistic above this means "dependent" at any adjusted df up to <paramref name="adjustedDfLimit"/>.
    /// It leaves room for the rounding in a bound.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DependentAbove(TableShape shape, long adjustedDfLimit)
    {
        double df = DfOf(shape, adjustedDfLimit);
        return LacksRows(shape, df, Index.RowCount)
            ? double.PositiveInfinity
            : critical.SignificantAbove(df) + (8 * Index.NLogN.RoundingError);
    }

    // A table that is exactly independent comes out as rounding noise of either sign.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StatisticOf(Tally tally) => tally.Sum * Unit is double value && value > Index.NLogN.RoundingError ? value : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DfOf(TableShape shape, long adjustedDf) =>
        classic ? (shape.XLevels - 1.0) * (shape.YLevels - 1) * shape.Strata : adjustedDf;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LacksRows(TableShape shape, double df, int rows) =>
        HasRowRule
        && (rows < Options.MinRowsPerCell * ((double)shape.XLevels * shape.YLevels * shape.Strata) || rows < Options.MinRowsPerDf * df);
}

internal readonly record struct TableShape(int XLevels, int YLevels, double Strata);
