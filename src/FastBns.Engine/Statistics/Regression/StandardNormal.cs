using FastBns.Data;
using MathNet.Numerics;

namespace FastBns.Regression;

/// <summary>The standard normal distribution to full precision, also far out in its tails.</summary>
internal static class StandardNormal
{
    public const double HalfLogTwoPi = 0.9189385332046728;

    private const double RootTwo = 1.4142135623730951;

    // Below this the distribution function nears underflow, and its asymptote is as good.
    private const double FarTail = -30;

    public static double LogDensity(double score) => (-score * score / 2) - HalfLogTwoPi;

    public static double Below(double score) => SpecialFunctions.Erfc(-score / RootTwo) / 2;

    public static double LogBelow(double score) =>
        score > FarTail ? PortableMath.Log(Below(score)) : LogDensity(score) - PortableMath.Log(-score - (1 / score));

    /// <summary>The probability of a range, from its nearer tail so that no digits are lost.</summary>
    public static double Between(double low, double high) =>
        low >= high ? 0
        : low > 0 ? Below(-low) - Below(-high)
        : Below(high) - Below(low);

    public static double ScoreOf(double share) => -RootTwo * SpecialFunctions.ErfcInv(2 * Math.Clamp(share, 1e-300, 1 - 1e-16));

    /// <summary>The score that has a share of a range's probability between itself and the range's outer end.</summary>
    public static double ScoreWithin(double low, double high, double share) =>
        low > 0 ? -ScoreWithin(-high, -low, share) : Math.Clamp(ScoreOf(Below(low) + (share * Between(low, high))), low, high);
}
