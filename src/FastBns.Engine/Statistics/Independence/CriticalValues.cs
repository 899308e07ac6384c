using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FastBns.Independence;

/// <summary>Decides "p > alpha" for a chi-squared statistic by comparing it with a critical value, cached per df.</summary>
internal sealed class CriticalValues
{
    private const int CachedDf = 1 << 14;

    // Within this relative distance of a critical value, the p-value itself decides.
    private const double Band = 1e-6;

    private static CriticalValues? latest;

    private readonly double alpha;
    private readonly double[] upperEdges = new double[CachedDf];

    private CriticalValues(double alpha)
    {
        this.alpha = alpha;
        upperEdges[0] = double.PositiveInfinity;
    }

    /// <summary>Sweeps and bootstraps ask for one alpha many times over.</summary>
    public static CriticalValues For(double alpha) => latest is { } known && known.alpha == alpha ? known : latest = new(alpha);

    public static double PValue(double statistic, double df) =>
        df <= 0 || statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2, statistic / 2);

    /// <summary>A statistic above this is significant at <paramref name="df"/> and at any smaller df but zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SignificantAbove(double df) =>
        df < CachedDf && upperEdges[double.ConvertToIntegerNative<int>(df)] is > 0 and double edge ? edge : Compute(df);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSignificant(double statistic, double df)
    {
        double edge = SignificantAbove(df);
        return statistic > edge || ((statistic >= edge * (1 - (2 * Band)) || df >= CachedDf) && PValue(statistic, df) <= alpha);
    }

    /// <summary>A statistic below this is significant neither at <paramref name="df"/>, a whole number, nor at any larger df.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InsignificantBelow(double df) => SignificantAbove(Math.Min(df, CachedDf - 1)) * (1 - (2 * Band));

    /// <summary>For a df of at least 1 that need not be whole.</summary>
    public bool IsSignificantBetween(double statistic, double df) =>
        statistic > SignificantAbove(Math.Ceiling(df))
        || (statistic >= InsignificantBelow(Math.Floor(df)) && PValue(statistic, df) <= alpha);

    private double Compute(double df)
    {
        // The tail bound of Laurent and Massart (2000): never below the critical value.
        double logAlpha = -Math.Log(alpha),
            high = df + (2 * Math.Sqrt(df * logAlpha)) + (2 * logAlpha),
            low = 0;
        if (df >= CachedDf)
        {
            return high;
        }

        while (high - low > Band / 2 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = PValue(middle, df) > alpha ? (middle, high) : (low, middle);
        }

        return upperEdges[(int)df] = high * (1 + (Band / 2));
    }
}
