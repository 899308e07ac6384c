using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// One worker's likelihood of a measurement with piles, each taken as a range, as in a tobit or an ordered probit.
/// Least squares fits a pile so badly that such a measurement would always look like a cause.
/// </summary>
internal sealed class CensoredFit(int rows)
{
    private const int MostSteps = 12;

    // In nats, and in standard deviations.
    private const double LeastStepGain = 0.5,
        LeastSpread = 0.02;

    private readonly double[] means = new double[Lanes.Padded(rows)];
    private readonly double[] expected = new double[Lanes.Padded(rows)];
    private readonly double[] variances = new double[Lanes.Padded(rows)];
    private readonly double[] likelihoods = new double[Lanes.Padded(rows)];

    /// <summary>In nats, above a fit without parents, after a few steps of EM.</summary>
    /// <param name="ties">The measurement.</param>
    /// <param name="fit">The forms of its parents.</param>
    public double GainOf(Ties ties, LeastSquares fit)
    {
        ties.Middles.CopyTo(expected, 0);
        Refit(fit);
        Lanes.Scale(means, 1 / ties.KeptSlope);
        double variance = Lanes.Dot(expected, expected) / rows / ties.KeptSlope,
            last = double.NegativeInfinity;
        for (int step = 0; ; step++)
        {
            double gain = Expect(ties, Math.Max(LeastSpread, Math.Sqrt(variance))) - ties.LogLikelihood;
            if (step == MostSteps || gain - last < LeastStepGain)
            {
                return Math.Max(gain, last);
            }

            last = gain;
            Refit(fit);
            variance = (Lanes.Dot(expected, expected) + Lanes.Sum(variances)) / rows;
        }
    }

    /// <summary>The normal distribution function, to four decimals (Bowling and others, 2009).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Below(Vector256<double> score)
    {
        Vector256<double> size = Vector256.Abs(score),
            odds = Lanes.Exp(-size * (Vector256.Create(1.5976) + (size * size * 0.070566)));
        return Vector256.ConditionalSelect(Vector256.LessThan(score, default), odds, Vector256<double>.One)
            / (Vector256<double>.One + odds);
    }

    /// <summary>Regresses the expected scores on the parents, and leaves the residuals in their place.</summary>
    private void Refit(LeastSquares fit)
    {
        expected.CopyTo(means, 0);
        Lanes.Center(expected, rows, Lanes.Sum(expected) / rows);
        fit.RegressOut(expected);
        Lanes.Add(means, -1, expected);
    }

    /// <summary>Finds the mean and variance of each row's score within its range, and returns the log-likelihood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Expect(Ties ties, double spread)
    {
        const double PerRootTwoPi = 0.3989422804014327;
        Vector256<double> one = Vector256<double>.One,
            least = Vector256.Create(1e-6);
        ReadOnlySpan<Vector256<double>> lows = Lanes.Read(ties.Low),
            highs = Lanes.Read(ties.High),
            fitted = Lanes.Read(means);
        Span<Vector256<double>> scores = Lanes.Of(expected),
            unknown = Lanes.Of(variances),
            chances = Lanes.Of(likelihoods);
        for (int i = 0; i < lows.Length; i++)
        {
            Vector256<double> a = (lows[i] - fitted[i]) / spread,
                b = (highs[i] - fitted[i]) / spread,
                atA = Lanes.Exp(a * a * -0.5),
                atB = Lanes.Exp(b * b * -0.5),
                chance = Vector256.MaxNative(Below(b) - Below(a), least),
                mean = Vector256.ClampNative((atA - atB) * PerRootTwoPi / chance, a, b),
                variance = one + (((a * atA) - (b * atB)) * PerRootTwoPi / chance) - (mean * mean),
                widest = Vector256.MinNative(one, (b - a) * (b - a) / 12);
            chances[i] = Vector256.ConditionalSelect(Vector256.Equals(a, b), Vector256.MaxNative(atA / spread, least), chance);
            scores[i] = fitted[i] + (mean * spread);
            unknown[i] = Vector256.ClampNative(variance, default, widest) * (spread * spread);
        }

        return Lanes.SumOfLogs(likelihoods.AsSpan(0, rows));
    }
}
