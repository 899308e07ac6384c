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

    public double Df => XRank * YRank;

    /// <summary>About chi-squared on <see cref="Df"/>.</summary>
    public double BartlettStatistic => -BartlettFactor * LogLambda;

    private double BartlettFactor => ResidualDf - ((XRank + YRank + 1) / 2.0);

    /// <summary>The scatter must have been fitted with X and Y as its targets.</summary>
    public static Wilks Of(Scatter scatter, int xWidth, int yWidth)
    {
        (int yRank, double before) = scatter.Measure(xWidth, xWidth + yWidth);
        int xRank = scatter.RegressOut(0, xWidth).Rank;
        (int rankLeft, double after) = scatter.RegressOut(xWidth, xWidth + yWidth);
        return new Wilks(Math.Min(0, after - before + ((yRank - rankLeft) * LogLeastShare)), xRank, yRank, scatter.ResidualDf);
    }

    /// <summary>By Rao's F, which is exact when X or Y has at most two columns.</summary>
    public double PValue()
    {
        double squares = (XRank * XRank) + (YRank * YRank) - 5,
            root = squares > 0 ? Math.Sqrt(((Df * Df) - 4) / squares) : 1,
            denominatorDf = (BartlettFactor * root) - (Df / 2) + 1;
        return SpecialFunctions.BetaRegularized(denominatorDf / 2, Df / 2, Math.Exp(LogLambda / root));
    }

    public Verdict VerdictAt(double alpha) =>
        !IsTestable ? Verdict.Untestable
        : PValue() <= alpha ? Verdict.Dependent
        : Verdict.Independent;
}
