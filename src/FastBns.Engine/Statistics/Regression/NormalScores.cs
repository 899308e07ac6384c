using FastBns.Data;

namespace FastBns.Regression;

/// <summary>Quantiles of the standard normal distribution, the same on every platform.</summary>
internal static class NormalScores
{
    /// <summary>For a rank from zero, which may lie between two.</summary>
    public static double OfRank(double rank, int count) => OfShare((rank + 0.5) / count);

    /// <summary>By formula 26.2.23 of Abramowitz and Stegun, which is right to three decimals.</summary>
    public static double OfShare(double share)
    {
        double t = Math.Sqrt(-2 * PortableMath.Log(Math.Max(1e-15, Math.Min(share, 1 - share)))),
            size = t - ((2.515517 + (t * (0.802853 + (t * 0.010328)))) / (1 + (t * (1.432788 + (t * (0.189269 + (t * 0.001308)))))));
        return share < 0.5 ? -size : size;
    }

    /// <summary>The rank whose score is nearest.</summary>
    public static int RankOf(double score, int count)
    {
        int low = 0,
            high = count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (OfRank(middle + 0.5, count) < score)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>The ranks that a value holds among sorted values: the first, and the one after the last.</summary>
    public static (int Start, int End) TiesOf(ReadOnlySpan<double> sorted, int rank)
    {
        double value = sorted[rank];
        int start = sorted[..rank].LastIndexOfAnyExcept(value) + 1,
            beyond = sorted[rank..].IndexOfAnyExcept(value);
        return (start, beyond < 0 ? sorted.Length : rank + beyond);
    }
}
