using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    // Strata with fewer rows recur so often that their exact means are in the cache.
    private const int SmallStratum = 32;

    private const int CacheBits = 13;
    private const double Rounding = 1e-5;

    // Terms this far below the largest change the mean by less than the rounding of n ln n does.
    private const double Negligible = 1e-14;

    private readonly long[] nLogN = model.Index.NLogN.Table;
    private readonly (int Rows, int Low, int High, long Mean)[] cache = new (int, int, int, long)[1 << CacheBits];
    private readonly List<(double Margin, double Log, double Skew)> yTerms = [];
    private int[] yMargins = [];

    public Margins Margins { get; } = new(model.Index);

    public double Mean() => Sum(int.MaxValue).Least;

    /// <summary>Limits on <see cref="Mean"/>, which are close to it where cells are large or nearly empty, and much cheaper.</summary>
    public (double Least, double Most) Limits()
    {
        (double least, double most) = Sum(SmallStratum);
        return (least * (1 - Rounding), most * (1 + Rounding));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Least, double Most) Sum(int smallestApproximated)
    {
        long exact = 0;
        double least = 0,
            most = 0;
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
                AddGSquaredLimits(stratum, ref least, ref most);
            }
        }

        return ((exact * model.Unit) + least, (exact * model.Unit) + most);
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
        int rows = Margins.RowsOf(stratum),
            count = 0;
        long sum = nLogN[rows];
        Span<int> ys = Buffers.Reserve(ref yMargins, rows + 1);
        for (int y = Margins.Y.FirstOf(stratum); y != 0; y = Margins.Y[y].Next)
        {
            // A cell of at most one row has n ln n = 0.
            int margin = Margins.Y[y].Margin;
            sum -= nLogN[margin];
            ys[count] = margin;
            count += margin > 1 ? 1 : 0;
        }

        for (int x = Margins.X.FirstOf(stratum); x != 0; x = Margins.X[x].Next)
        {
            int margin = Margins.X[x].Margin;
            sum -= nLogN[margin];
            foreach (int yMargin in ys[..(margin > 1 ? count : 0)])
            {
                sum += CellMean(rows, Math.Min(margin, yMargin), Math.Max(margin, yMargin));
            }
        }

        return sum;
    }

    /// <summary>
    /// Takes for each cell the best of some polynomials that lie below or above n ln n, whose means are known: its series about
    /// the cell's mean, and those that meet it at the smallest n.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGSquaredLimits(int stratum, ref double least, ref double most)
    {
        const double Second = 0.6931471805599453,
            Third = 0.14384103622589046;
        double rows = Margins.RowsOf(stratum),
            logRows = LogOf(Margins.RowsOf(stratum)),
            perRow = 1 / rows,
            perSecondRow = 1 / (rows - 1),
            perThirdRow = 1 / (rows - 2);
        Span<(double Margin, double Log, double Skew)> ys = ReadY(stratum, rows);
        for (int x = Margins.X.FirstOf(stratum); x != 0; x = Margins.X[x].Next)
        {
            double margin = Margins.X[x].Margin,
                logShare = LogOf(Margins.X[x].Margin) - logRows,
                spread = (rows - margin) * perRow * perSecondRow,
                skew = (rows - (2 * margin)) * perThirdRow / (3 * margin),
                second = (margin - 1) * perSecondRow,
                third = Third * (margin - 2) * perThirdRow;
            foreach ((double yMargin, double yLog, double ySkew) in ys)
            {
                double mean = margin * perRow * yMargin,
                    dispersion = spread * (rows - yMargin),
                    series = dispersion * (1 - (skew * ySkew)),
                    quadratic = 2 * mean * ((Second * second * (yMargin - 1)) - logShare - yLog),
                    cubic = quadratic - (2 * mean * second * (yMargin - 1) * third * (yMargin - 2)),
                    quartic = series + (2 * dispersion * ((3 * dispersion * mean) + 1) / (3 * mean * mean));
                least += double.MaxNative(series, cubic);
                most += double.MinNative(double.MinNative(quartic, quadratic), 2 * dispersion);
            }
        }
    }

    private Span<(double Margin, double Log, double Skew)> ReadY(int stratum, double rows)
    {
        yTerms.Clear();
        for (int y = Margins.Y.FirstOf(stratum); y != 0; y = Margins.Y[y].Next)
        {
            int margin = Margins.Y[y].Margin;
            yTerms.Add((margin, LogOf(margin), (rows / margin) - 2));
        }

        return CollectionsMarshal.AsSpan(yTerms);
    }

    private double LogOf(int n) => nLogN[n] * model.Unit / (2 * n);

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
