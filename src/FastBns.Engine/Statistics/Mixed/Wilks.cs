using FastBns.Independence;
using MathNet.Numerics;

namespace FastBns.Mixed;

/// <summary>Wilks' lambda: the share of Y's scatter that X leaves, which is also the share of X's that Y leaves.</summary>
/// <param name="LogLambda">Its logarithm.</param>
/// <param name="XRank">The columns of X that the conditioning set does not fix.</param>
/// <param name="YRank">The same for Y.</param>
/// <param name="ResidualDf">The rows less the means and slopes of the conditioning set.</param>
internal readonly record struct Wilks(double LogLambda, int XRank, int YRank, int ResidualDf)
{
    // Stands for a column of Y that X fixes, whose share would be rounding noise.
    private const double LogLeastShare = -30;

    public bool IsTestable => XRank > 0 && YRank > 0 && ResidualDf >= XRank + YRank;

    public double Df => (double)XRank * YRank;

    /// <summary>About chi-squared on <see cref="Df"/>.</summary>
    public double BartlettStatistic => -BartlettFactor * LogLambda;

    private double BartlettFactor => ResidualDf - ((XRank + YRank + 1) / 2.0);

    public static Wilks Of(Scatter scatter, int x, int y, ReadOnlySpan<int> given)
    {
        if (Math.Max(scatter.LevelsOf(x), scatter.LevelsOf(y)) > MixedColumn.MaxIndicators)
        {
            return scatter.LevelsOf(x) >= scatter.LevelsOf(y) ? ByStrata(scatter, x, y, given) : ByStrata(scatter, y, x, given);
        }

        scatter.Fit([x, y], given);
        return OfFitted(scatter, x, y);
    }

    /// <summary>The verdict from an estimate of the scatter, or null unless rounding cannot have changed it.</summary>
    public static Verdict? TryDecide(Scatter scatter, CompleteSums sums, (int X, int Y) pair, ReadOnlySpan<int> given, double alpha)
    {
        const double Margin = 1e-8;
        (int x, int y) = pair;
        if (Math.Max(scatter.LevelsOf(x), scatter.LevelsOf(y)) > MixedColumn.MaxIndicators || !scatter.TryEstimate(sums, [x, y], given))
        {
            return null;
        }

        Wilks wilks = OfFitted(scatter, x, y);
        Verdict verdict = wilks.VerdictAt(alpha);
        double against = Math.Min(0, wilks.LogLambda + (verdict == Verdict.Dependent ? Margin : -Margin));
        return !scatter.IsDoubtful && (wilks with { LogLambda = against }).VerdictAt(alpha) == verdict ? verdict : null;
    }

    /// <summary>By Rao's F, which is exact when X or Y has at most two columns.</summary>
    public double PValue()
    {
        double squares = ((double)XRank * XRank) + (YRank * YRank) - 5,
            root = squares > 0 ? Math.Sqrt(((Df * Df) - 4) / squares) : 1,
            denominatorDf = (BartlettFactor * root) - (Df / 2) + 1;
        return SpecialFunctions.BetaRegularized(denominatorDf / 2, Df / 2, Math.Exp(LogLambda / root));
    }

    public Verdict VerdictAt(double alpha) =>
        !IsTestable ? Verdict.Untestable
        : PValue() <= alpha ? Verdict.Dependent
        : Verdict.Independent;

    private static Wilks OfFitted(Scatter scatter, int x, int y)
    {
        int first = scatter.WidthOf(x),
            end = first + scatter.WidthOf(y);
        (int Rank, double) before = scatter.Measure(first, end);
        int xRank = scatter.RegressOut(0, first).Rank;
        return new Wilks(LogShare(before, scatter.RegressOut(first, end)), xRank, before.Rank, scatter.ResidualDf);
    }

    /// <summary>For an X with too many levels to have indicators: it divides the strata further instead.</summary>
    private static Wilks ByStrata(Scatter scatter, int x, int y, ReadOnlySpan<int> given)
    {
        // X is a target here only so that both fits leave out its gaps.
        scatter.Fit([y, x], given);
        (int Rank, double) before = scatter.Measure(0, scatter.WidthOf(y));
        int residualDf = scatter.ResidualDf;
        scatter.Fit([y], [.. given, x]);
        return new Wilks(
            LogShare(before, scatter.Measure(0, scatter.WidthOf(y))),
            residualDf - scatter.ResidualDf,
            before.Rank,
            residualDf
        );
    }

    private static double LogShare((int Rank, double LogDeterminant) before, (int Rank, double LogDeterminant) after) =>
        Math.Min(0, after.LogDeterminant - before.LogDeterminant + ((before.Rank - after.Rank) * LogLeastShare));
}
