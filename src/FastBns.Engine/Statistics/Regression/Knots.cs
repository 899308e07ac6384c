namespace FastBns.Regression;

/// <summary>How finely a curve may bend.</summary>
/// <param name="Count">The knots, which are evenly spaced. A curve has up to one column fewer.</param>
/// <param name="Tail">The share of the values beyond each outer knot.</param>
internal sealed record Knots(int Count, double Tail)
{
    private const int MostCount = 24;

    // Times the fourth root of the rows, so that what a curve misses shrinks faster than the noise of a test.
    private const double KnotsPerRoot = 2.2;

    /// <summary>For a curve that must pay for each of its columns.</summary>
    public static readonly Knots Few = new(7, 0.02);

    /// <summary>The second derivatives at the inner knots for each bend: sines of rising frequency, after Demmler and Reinsch.</summary>
    public double[][] Bends { get; } = [.. Enumerable.Range(1, Count - 2).Select(bend => BendOf(bend, Count))];

    /// <summary>For a curve that must leave nothing behind, since whatever it misses would pass for a dependence.</summary>
    public static Knots Fine(int rows) => new(Math.Min(MostCount, 2 + (int)(KnotsPerRoot * Math.Sqrt(Math.Sqrt(rows)))), 0);

    private static double[] BendOf(int bend, int count) => [.. Enumerable.Range(1, count - 2).Select(knot => Sine(bend * knot, count - 1))];

    /// <summary>Of π times a fraction, by Bhaskara's formula, which is near enough and rounds alike everywhere.</summary>
    private static double Sine(int numerator, int denominator)
    {
        double part = (double)(numerator % denominator) / denominator,
            size = 16 * part * (1 - part) / (5 - (4 * part * (1 - part)));
        return numerator / denominator % 2 == 0 ? size : -size;
    }
}
