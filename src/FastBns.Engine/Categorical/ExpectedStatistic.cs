using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Categorical;

/// <summary>
/// One worker's means of finding the mean of a statistic over all tables with given <see cref="Margins"/>. Each cell of such a
/// table is hypergeometric. Sums are in fixed point, so they do not depend on the order of the strata.
/// </summary>
internal sealed class ExpectedStatistic(DiscreteModel model)
{
    /// <summary>The mean is at most this many times the adjusted df. A stratum of two rows comes nearest, with 4 ln 2.</summary>
    public const double MostPerAdjustedDf = 2.78;

    private const int CacheBits = 14;

    // Smaller strata recur so often that their exact means are in the cache.
    private const int SmallestApproximated = 48;

    // Terms this far below the largest change the mean by less than the rounding of n ln n does.
    private const double Negligible = 1e-14;

    private readonly long[] nLogN = model.Index.NLogN.Table;
    private readonly (int Rows, int Low, int High, long Mean)[] cache = new (int, int, int, long)[1 << CacheBits];

    public Margins Margins { get; } = new(model.Index);

    public double Mean() => Sum(int.MaxValue);

    /// <summary>At most <see cref="Mean"/>, close to it where cells are large, and much cheaper there.</summary>
    public double LowerLimit() => Sum(SmallestApproximated) * (1 - 1e-9);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum(int smallestApproximated)
    {
        long exact = 0;
        double approximated = 0;
        for (int stratum = 0; stratum < Margins.StratumCount; stratum++)
        {
            if (!Margins.X.Varies(stratum) || !Margins.Y.Varies(stratum))
            {
                continue;
            }

            if (model.IsPearson)
            {
                exact += PearsonMean(stratum);
            }
            else if (Margins.RowsOf(stratum) < smallestApproximated)
            {
                exact += GSquaredMean(stratum);
            }
            else
            {
                approximated += GSquaredLowerLimit(stratum);
            }
        }

        return (exact * model.Unit) + approximated;
    }

    private long PearsonMean(int stratum)
    {
        static double Df(Margins.Lists lists, int stratum)
        {
            int df = -1;
            for (int entry = lists.FirstOf(stratum); entry != 0; entry = lists[entry].Next)
            {
                df++;
            }

            return df;
        }

        double rows = Margins.RowsOf(stratum);
        return (long)(Df(Margins.X, stratum) * Df(Margins.Y, stratum) * rows / (rows - 1) / model.Unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long GSquaredMean(int stratum)
    {
        Margins.Lists xs = Margins.X,
            ys = Margins.Y;
        int rows = Margins.RowsOf(stratum);
        long sum = nLogN[rows];
        for (int y = ys.FirstOf(stratum); y != 0; y = ys[y].Next)
        {
            sum -= nLogN[ys[y].Margin];
        }

        for (int x = xs.FirstOf(stratum); x != 0; x = xs[x].Next)
        {
            int xMargin = xs[x].Margin;
            sum -= nLogN[xMargin];

            // A cell of at most one row has n ln n = 0.
            for (int y = ys.FirstOf(stratum); y != 0 && xMargin > 1; y = ys[y].Next)
            {
                sum += CellMean(rows, Math.Min(xMargin, ys[y].Margin), Math.Max(xMargin, ys[y].Margin));
            }
        }

        return sum;
    }

    /// <summary>With t = n / mean, t ln t - t + 1 is at least zero and at least (t - 1)² / 2 - (t - 1)³ / 6, whose mean is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GSquaredLowerLimit(int stratum)
    {
        Margins.Lists xs = Margins.X,
            ys = Margins.Y;
        double rows = Margins.RowsOf(stratum),
            sum = 0;
        for (int x = xs.FirstOf(stratum); x != 0; x = xs[x].Next)
        {
            double xMargin = xs[x].Margin,
                xSkew = (rows - (2 * xMargin)) / (3 * (rows - 2) * xMargin);
            for (int y = ys.FirstOf(stratum); y != 0; y = ys[y].Next)
            {
                double yMargin = ys[y].Margin;
                sum += (rows - xMargin) * (rows - yMargin) * Math.Max(0, 1 - (xSkew * (rows - (2 * yMargin)) / yMargin));
            }
        }

        return sum / (rows * (rows - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long CellMean(int rows, int low, int high)
    {
        uint hash = ((uint)rows * 0x9E3779B1) + ((uint)low * 0x85EBCA77) + ((uint)high * 0xC2B2AE3D);
        ref (int Rows, int Low, int High, long Mean) entry = ref cache[hash >> (32 - CacheBits)];
        if (entry.Rows != rows || entry.Low != low || entry.High != high)
        {
            entry = (rows, low, high, ComputeCellMean(rows, low, high));
        }

        return entry.Mean;
    }

    /// <summary>The mean of n ln n, summed outwards from the likeliest n by the ratios of successive probabilities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ComputeCellMean(int rows, int low, int high)
    {
        int mode = (int)((low + 1L) * (high + 1) / (rows + 2));
        double others = (double)rows - low - high,
            total = 1,
            sum = 0,
            weight = 1;
        for (int n = mode; n < low && weight > Negligible; n++)
        {
            weight *= (double)(low - n) * (high - n) / ((n + 1.0) * (others + n + 1));
            total += weight;
            sum += weight * (nLogN[n + 1] - nLogN[mode]);
        }

        weight = 1;
        for (int n = mode; n > 0 && others + n > 0 && weight > Negligible; n--)
        {
            weight *= n * (others + n) / ((low - n + 1.0) * (high - n + 1));
            total += weight;
            sum += weight * (nLogN[n - 1] - nLogN[mode]);
        }

        return nLogN[mode] + (long)(sum / total);
    }
}
