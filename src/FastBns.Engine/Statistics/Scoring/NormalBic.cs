using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Scoring;

/// <summary>The BIC of a measurement of length one, with the unbiased estimate of its variance.</summary>
internal sealed class NormalBic(int rows)
{
    /// <summary>With less than this share of its sum of squares left, a measurement is taken to be fixed by the others.</summary>
    public const double LeastShare = 1e-10;

    // The logarithm of the share that it is then taken to keep.
    private const double LogLeastShare = -23;
    private const double LogTwoPi = 1.8378770664093453;

    private readonly double penalty = PortableMath.Log(rows) / 2;
    private readonly double[] logsOfDf = [.. Enumerable.Range(0, 128).Select(fitted => PortableMath.Log(Math.Max(1, rows - fitted)))];

    /// <summary>In nats, by the share of its sum of squares that is left and the number of means and slopes that were fitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double share, int fitted)
    {
        // With few rows to spare, a variance near zero comes by chance.
        if (fitted > 1 && 2 * fitted > rows)
        {
            return double.NegativeInfinity;
        }

        double residualDf = Math.Max(1, rows - fitted),
            logShare = share > LeastShare ? PortableMath.Log(share) : LogLeastShare;
        return -(
                (rows / 2.0 * (LogTwoPi + logShare - (fitted < logsOfDf.Length ? logsOfDf[fitted] : PortableMath.Log(residualDf))))
                + (residualDf / 2)
            ) - (penalty * (fitted + 1));
    }

    /// <summary>Any share above this one scores below the floor.</summary>
    public double MostShareFor(double floor, int fitted)
    {
        double logShare = (Of(1, fitted) - floor) / (rows / 2.0);
        return logShare >= 0 ? double.PositiveInfinity : Math.Max(LeastShare, Lanes.Exp(Vector256.Create(logShare))[0] * (1 + 1e-6));
    }
}
