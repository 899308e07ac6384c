using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>Whether a test need not be finished, given at most its statistic and its information, and at least its df.</summary>
internal delegate bool IsEnough(Tally limits);

/// <summary>What counting one test gives.</summary>
/// <param name="Sum">The statistic, in fixed point.</param>
/// <param name="AdjustedDf">The adjusted degrees of freedom.</param>
/// <param name="Information">G² in fixed point, whatever the statistic. The bounds are built on it.</param>
internal readonly record struct Tally(long Sum, long AdjustedDf, long Information)
{
    /// <summary>
    /// One cell's share of Pearson's statistic, O (O / E - 1). It is symmetric in X and Y, and exactly zero in a stratum
    /// where either is constant, so kernels that skip such strata agree with those that do not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long PearsonTerm(int observed, int xMargin, int yMargin, int stratumRows, double scale) =>
        double.ConvertToIntegerNative<long>(observed * (((double)observed * stratumRows / ((double)xMargin * yMargin)) - 1) * scale);
}
