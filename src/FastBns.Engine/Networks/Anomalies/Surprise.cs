using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Anomalies;

/// <summary>
/// The scale of scores: minus the decimal logarithm of the chance of a deviation at least as large, in either direction. A deviation is a
/// normal score, so it counts standard deviations where the noise is normal.
/// </summary>
internal static class Surprise
{
    /// <summary>The deviation of what training never showed and gave no hint of, such as a change in a constant.</summary>
    public const double OfNovelty = 6;

    /// <summary>Training has few rows beyond this deviation, so it says little of what a cause does there.</summary>
    public const double Familiar = 2.5;

    // Few tables show what a tail does beyond here, so it goes on as a power law with the same slope, which is far heavier.
    private const double Knee = 3.5,
        TailIndex = 13.13;

    private const double LogTen = 2.302585092994046,
        MostDeviation = 1e100;

    // The share of normal tables in which some record may pass for significant.
    private const double FalseAlarms = 0.05;

    private static readonly double AtKnee = OfChance(2 * StandardNormal.Below(-Knee));

    public static double Of(double deviation)
    {
        double size = Math.Abs(deviation);
        return size <= Knee ? OfChance(2 * StandardNormal.Below(-size)) : AtKnee + (TailIndex * PortableMath.Log(size / Knee) / LogTen);
    }

    /// <summary>The inverse of <see cref="Of"/>.</summary>
    public static double DeviationOf(double surprise) =>
        surprise <= AtKnee
            ? -StandardNormal.ScoreOf(PortableMath.Exp(-surprise * LogTen) / 2)
            : Knee * PortableMath.Exp((surprise - AtKnee) * LogTen / TailIndex);

    public static double OfChance(double chance) => chance >= 1 ? 0 : -PortableMath.Log(Math.Max(chance, 1e-300)) / LogTen;

    /// <summary>What the greatest of so many scores seldom passes by chance, by Bonferroni's bound.</summary>
    public static double BarAmong(long count) => OfChance(FalseAlarms / Math.Max(1, count));

    /// <summary>How far a deviation goes beyond the familiar ones.</summary>
    public static double ExcessOf(double deviation) => Math.Max(0, Math.Abs(deviation) - Familiar);

    /// <summary>A deviation, once some standard deviations of doubt are added to the noise.</summary>
    public static double Doubted(double deviation, double doubt) => deviation / Math.Sqrt(1 + (doubt * doubt));

    /// <summary>A deviation that can be squared, even if its sums overflowed.</summary>
    public static double Finite(double deviation) =>
        double.IsNaN(deviation) ? 0 : Math.Clamp(deviation, -MostDeviation, MostDeviation);

    /// <summary>The chance of a level, or of any other that is no likelier.</summary>
    public static double TailOf(ReadOnlySpan<double> probabilities, int level)
    {
        double tail = 0;
        foreach (double probability in probabilities)
        {
            tail += probability <= probabilities[level] ? probability : 0;
        }

        return tail;
    }
}
