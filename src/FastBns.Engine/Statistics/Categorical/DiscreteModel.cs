using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Screening;

namespace FastBns.Categorical;

/// <summary>Categorical data with the rules that turn counts into a verdict.</summary>
internal sealed class DiscreteModel : IIndependenceModel
{
    // With a smaller df, the chi-squared curve would call even the likeliest table of two rare levels significant.
    private const double LeastExpectedDf = 1;

    private readonly CriticalValues critical;
    private readonly DegreesOfFreedom counted;
    private readonly double boundFactor;
    private readonly double boundMargin;

    public DiscreteModel(DiscreteColumn[] columns, TestOptions options, CountingOptions counting)
    {
        Index = new CountingIndex(columns, counting);
        Costs = new CostModel(Index);
        Options = options;
        critical = CriticalValues.For(options.Alpha);
        counted = options.DegreesOfFreedom;
        IsPearson = options.Test == IndependenceTest.ChiSquared;
        Unit = IsPearson ? 1 / Index.ChiSquaredScale : Index.NLogN.GSquaredUnit;
        boundFactor = IsPearson ? 2 : 1;
        boundMargin = (8 * Index.NLogN.RoundingError) + (IsPearson ? 4 * Index.RowCount * Unit : 0);
        HasRowRule = options.MinRowsPerCell > 0 || options.MinRowsPerDf > 0;
    }

    public CountingIndex Index { get; }

    public CostModel Costs { get; }

    public TestOptions Options { get; }

    public bool IsPearson { get; }

    /// <summary>Turns <see cref="Tally.Sum"/> into the statistic.</summary>
    public double Unit { get; }

    public bool HasRowRule { get; }

    /// <summary>Whether the screen's limit serves where Y has gaps. A rule for rows would need to know how many are left.</summary>
    public bool ScreensGaps => !IsPearson && !HasRowRule;

    public int VariableCount => Index.Columns.Length;

    public ITester CreateTester() => new DiscreteTester(this);

    public ITester CreateRowSplittingTester(WorkerCrew crew, VisitObserver? observer, int depth) =>
        new SplitRowsTester(this, crew, observer, depth);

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

    /// <summary>The verdict, or null if it takes the margins: see <see cref="DecideByMargins"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdict? TryDecide(Tally tally, TableShape shape, int rows)
    {
        double df = DfLimitOf(shape, tally.AdjustedDf);
        if (counted != DegreesOfFreedom.Expected)
        {
            return df == 0 || LacksRows(shape, df, rows) ? Verdict.Untestable
                : critical.IsSignificant(StatisticOf(tally), df) ? Verdict.Dependent
                : Verdict.Independent;
        }

        return df == 0 ? Verdict.Untestable
            : HasRowRule ? null
            : StatisticOf(tally) > critical.SignificantAbove(df) ? Verdict.Dependent
            : StatisticOf(tally) < critical.InsignificantBelow(LeastExpectedDf) ? Verdict.Independent
            : null;
    }

    /// <param name="tally">The test.</param>
    /// <param name="shape">Its table.</param>
    /// <param name="rows">Its complete rows, if there is a rule for them.</param>
    /// <param name="expected">Has read the test's margins.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict DecideByMargins(Tally tally, TableShape shape, int rows, ExpectedStatistic expected)
    {
        if (!HasRowRule && Costs.IsWorthLimitingMean(expected.Margins.StratumCount))
        {
            (double least, double most) = expected.Limits();
            if (StatisticOf(tally) < critical.InsignificantBelow(Math.Max(LeastExpectedDf, Math.Floor(least))))
            {
                return Verdict.Independent;
            }

            if (StatisticOf(tally) > critical.SignificantAbove(Math.Max(LeastExpectedDf, Math.Ceiling(most))))
            {
                return Verdict.Dependent;
            }
        }

        return Judge(tally, shape, rows, expected).Verdict;
    }

    public bool NeedsMargins(Tally tally) => counted == DegreesOfFreedom.Expected && tally.AdjustedDf > 0;

    /// <summary>The test but for its p-value. <paramref name="expected"/> has read its margins if it <see cref="NeedsMargins"/>.</summary>
    public Association Judge(Tally tally, TableShape shape, int rows, ExpectedStatistic? expected)
    {
        double statistic = StatisticOf(tally);
        if (!NeedsMargins(tally))
        {
            return new Association(statistic, DfLimitOf(shape, tally.AdjustedDf), rows, TryDecide(tally, shape, rows)!.Value);
        }

        double df = Math.Max(LeastExpectedDf, expected!.Mean());
        Verdict verdict =
            LacksRows(shape, df, rows) ? Verdict.Untestable
            : critical.IsSignificantBetween(statistic, df) ? Verdict.Dependent
            : Verdict.Independent;
        return new Association(statistic, df, rows, verdict);
    }

    /// <summary>
    /// On all the rows, a G² above this means "dependent" at any adjusted df up to <paramref name="adjustedDfLimit"/>.
    /// It leaves room for the rounding in a bound. Pearson's statistic is at least half of G², since ln t ≤ t - 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DependentAbove(TableShape shape, long adjustedDfLimit)
    {
        double df = DfLimitOf(shape, adjustedDfLimit);
        return LacksRows(shape, df, Index.RowCount)
            ? double.PositiveInfinity
            : (boundFactor * critical.SignificantAbove(df)) + boundMargin;
    }

    /// <summary>Whether limits of the statistic itself prove dependence. Under a rule for rows, the test must have them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDependent(Limit limit, TableShape shape) => limit.Statistic * boundFactor > DependentAbove(shape, limit.AdjustedDf);

    /// <summary>The same for a test that is partly counted, by its own statistic or by its G².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDependent(Tally limits, TableShape shape) =>
        DependentAbove(shape, limits.AdjustedDf) is double threshold
        && (limits.Sum * Unit * boundFactor > threshold || limits.Information * Index.NLogN.GSquaredUnit > threshold);

    // A table that is exactly independent comes out as rounding noise of either sign.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StatisticOf(Tally tally) => tally.Sum * Unit is double value && value > Index.NLogN.RoundingError ? value : 0;

    /// <summary>The df itself, or for the expected df a whole number that is no less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DfLimitOf(TableShape shape, long adjustedDf) =>
        counted == DegreesOfFreedom.Adjusted ? adjustedDf
        : counted == DegreesOfFreedom.Classic ? (shape.XLevels - 1.0) * (shape.YLevels - 1) * shape.Strata
        : Math.Ceiling(adjustedDf * ExpectedStatistic.MostPerAdjustedDf);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LacksRows(TableShape shape, double df, int rows) =>
        HasRowRule
        && (rows < Options.MinRowsPerCell * ((double)shape.XLevels * shape.YLevels * shape.Strata) || rows < Options.MinRowsPerDf * df);
}

internal readonly record struct TableShape(int XLevels, int YLevels, double Strata);
