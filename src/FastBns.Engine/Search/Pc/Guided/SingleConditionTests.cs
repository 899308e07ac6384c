using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>Tests of a pair given one variable Z, where the three pairs' own tables settle most.</summary>
internal sealed class SingleConditionTests(Guide guide) : ISingleConditionBounds
{
    private readonly DiscreteModel model = guide.Model;
    private readonly DiscreteColumn[] columns = guide.Model.Index.Columns;
    private readonly DiscreteTester tester = new(guide.Model);

    // Null until it has sorted the rows of this pair.
    private TripleSweep? sweep;
    private int x;
    private int y;
    private int xLevels;
    private int yLevels;
    private bool canBound;

    /// <summary>At most the pair's own G², or zero where gaps rule out bounds.</summary>
    public double BoundingStatistic { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SelectPair(int first, int second)
    {
        (x, y, xLevels, yLevels) = (first, second, columns[first].LevelCount, columns[second].LevelCount);
        sweep = null;
        canBound = !columns[x].HasGaps && !columns[y].HasGaps;
        BoundingStatistic = canBound ? guide.StatisticOf(x, y).Statistic * (1 - PairStatistic.Error) : 0;
        tester.SelectPair(x, y);
    }

    public bool IsSettled(int z) => IsSettled(z, out _);

    /// <summary>
    /// Uses G²(X,Y|Z) ≥ G²(X,Y) - min(G²(X,Z), G²(Y,Z)). The result is true if that settles the test as dependent.
    /// Otherwise <paramref name="promise"/> is the higher, the likelier Z is to separate.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSettled(int z, out float promise)
    {
        PairStatistic withX = guide.StatisticOf(x, z),
            withY = guide.StatisticOf(y, z);
        double explained = Math.Min(withX.Statistic, withY.Statistic),
            threshold = Threshold(z, withX, withY);

        // Roughly the G² that a chain X - Z - Y would give the pair, plus a little for a high critical value.
        promise = (withX.Statistic * withY.Statistic * guide.InverseEntropyOf(z)) + (0.2f * (float)threshold);
        return !columns[z].HasGaps && BoundingStatistic > MostOf(explained) + threshold;
    }

    /// <summary>
    /// The half of that bound that needs only X's own statistic with Z: what <see cref="BoundingStatistic"/> must exceed.
    /// It serves every Y with as many levels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SettledAbove(PairStatistic withX, int z) =>
        columns[z].HasGaps ? double.PositiveInfinity : MostOf(withX.Statistic) + Threshold(z, withX, PairStatistic.Unknown);

    /// <summary>Counts the pair in a block of the <see cref="Guide.TripleSweep"/>, if so many tests like Z's would cost more.</summary>
    public bool TrySweep(int block, int z, double testCount)
    {
        if (
            !LevelMatrix.CanHold(model.Index, x)
            || !LevelMatrix.CanHold(model.Index, y)
            || !model.Costs.IsWorthSweeping(x, y, z, guide.StatisticOf(x, y).Cells, testCount)
        )
        {
            return false;
        }

        if (sweep is null)
        {
            sweep = guide.TripleSweep;
            sweep.SelectPair(x, y);
        }

        sweep.Count(block);
        return true;
    }

    /// <summary>After <see cref="TrySweep"/>: whether it proved the test dependent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSweptOut(int z, int position) =>
        (!model.HasRowRule || (canBound && !columns[z].HasGaps))
        && model.IsDependent(sweep!.LimitOf(position), new TableShape(xLevels, yLevels, columns[z].LevelCount));

    public Verdict Decide(int z) => tester.Decide(new ReadOnlySpan<int>(in z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MostOf(double rounded) => rounded * (1 + PairStatistic.Error);

    /// <summary>The adjusted df is at most what it would be if every level of one end occurred in every stratum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Threshold(int z, PairStatistic withX, PairStatistic withY)
    {
        DiscreteColumn column = columns[z];
        long strata = column.OccupiedCodes,
            limit = Math.Min((withX.Cells - strata) * (yLevels - 1), (withY.Cells - strata) * (xLevels - 1));
        return model.DependentAbove(new TableShape(xLevels, yLevels, column.LevelCount), limit);
    }
}
