using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// A measurement in which many rows share a value, as with a pile of zeros or coarse rounding, on one of its scales and in standard
/// deviations. Such a pile stands for a range, which is open at either end of the scale. Any other value stands for itself.
/// </summary>
internal sealed class Ties
{
    // A value that holds this share of the rows is a pile. So are all the others, if there are only a few.
    private const double PileShare = 0.1;
    private const int FewestInPile = 4,
        FewValues = 40;

    private const double Open = 50;

    private Ties(int padded)
    {
        Low = new double[padded];
        High = new double[padded];
        Middles = new double[padded];
    }

    /// <summary>The start of each row's range.</summary>
    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>A value to stand for each row's range in a first fit.</summary>
    public double[] Middles { get; }

    /// <summary>About how much of its slope a regression on those keeps.</summary>
    public double KeptSlope { get; private set; }

    /// <summary>That of the measurement alone, without the normal's constant ln(2π)/2 for each row that is in no pile.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>
    /// With a single pile, a model in two parts: whether a row is in the pile, and otherwise its amount, as a normal score among the rest.
    /// </summary>
    public (Category IsInPile, Ties Amount)? TwoParts { get; private set; }

    /// <summary>Both scales, or null if no value is common enough.</summary>
    /// <param name="column">The values, of length one and padded.</param>
    /// <param name="sorted">The same, ascending.</param>
    public static (Ties Own, Ties Normal)? Of(double[] column, double[] sorted)
    {
        int rows = sorted.Length,
            leastInPile = Math.Max(FewestInPile, (int)(PileShare * rows));
        if (!HasPile(sorted, leastInPile))
        {
            return null;
        }

        bool isCoarse = sorted.Distinct().Count() <= Math.Min(FewValues, rows / FewestInPile);
        int[] rowOfRank = [.. Enumerable.Range(0, rows)];
        Array.Sort(column[..rows], rowOfRank);
        Ties own = new(column.Length) { KeptSlope = 1 },
            normal = new(column.Length);
        List<double> singles = [];
        double unit = Math.Sqrt(rows);
        int pileCount = 0;
        for (int start = 0, end; start < rows; start = end)
        {
            end = NormalScores.TiesOf(sorted, start).End;
            ReadOnlySpan<int> tied = rowOfRank.AsSpan(start..end);
            double share = (double)tied.Length / rows,
                value = unit * sorted[start];
            if (!isCoarse && tied.Length < leastInPile)
            {
                double score = NormalScores.OfShare((start + end) / 2.0 / rows);
                normal.Set(tied, score, score, score, -score * score / 2);
                own.Set(tied, value, value, value, 0);
                singles.AddRange(Enumerable.Repeat(value, tied.Length));
                continue;
            }

            double low = NormalScores.OfShare((double)start / rows),
                high = NormalScores.OfShare((double)end / rows),
                below = start == 0 ? -Open : (value + (unit * sorted[start - 1])) / 2,
                above = end == rows ? Open : (value + (unit * sorted[end])) / 2;
            normal.Set(tied, low, high, (Density(low) - Density(high)) / share, PortableMath.Log(share));
            own.Set(tied, below, above, value, PortableMath.Log(share));
            pileCount++;
            own.KeptSlope *= start == 0 || end == rows ? 1 - share : 1;
        }

        normal.KeptSlope = Lanes.Dot(normal.Middles, normal.Middles) / rows;
        if (singles.Count > 0 && singles[0] == singles[^1])
        {
            return (normal, normal);
        }

        normal.TwoParts = pileCount == 1 ? normal.SplitAtPile(sorted, rowOfRank, singles.Count) : null;
        own.LogLikelihood += singles.Count == 0 ? 0 : LogDensityOf([.. singles], rows);
        return (own, normal);
    }

    private static double Density(double score) => PortableMath.Exp(-score * score / 2) / Math.Sqrt(2 * Math.PI);

    private static double LogDensityOf(double[] sorted, int rows)
    {
        NormalScale scale = NormalScale.Of(sorted);
        double sum = sorted.Length * PortableMath.Log((double)sorted.Length / rows);
        foreach (double value in sorted)
        {
            double score = scale.At(value, out double slope);
            sum += PortableMath.Log(Math.Max(slope, 1e-100)) - (score * score / 2);
        }

        return sum;
    }

    private static bool HasPile(double[] sorted, int size)
    {
        for (int rank = 0; rank + size <= sorted.Length; rank++)
        {
            if (sorted[rank] == sorted[rank + size - 1])
            {
                return true;
            }
        }

        return false;
    }

    private (Category, Ties) SplitAtPile(double[] sorted, int[] rowOfRank, int amountCount)
    {
        Ties amount = new(Low.Length) { KeptSlope = (double)amountCount / sorted.Length };
        int[] isInPile = new int[sorted.Length];
        for (int start = 0, below = 0, end; start < sorted.Length; start = end)
        {
            end = NormalScores.TiesOf(sorted, start).End;
            int[] tied = rowOfRank[start..end];
            if (Low[tied[0]] < High[tied[0]])
            {
                amount.Set(tied, -Open, Open, 0, 0);
                Array.ForEach(tied, row => isInPile[row] = 1);
                continue;
            }

            double score = NormalScores.OfShare((below + (tied.Length / 2.0)) / amountCount);
            amount.Set(tied, score, score, score, -score * score / 2);
            below += tied.Length;
        }

        return (new Category(isInPile, 2, -1), amount);
    }

    private void Set(ReadOnlySpan<int> rows, double low, double high, double middle, double logLikelihood)
    {
        LogLikelihood += rows.Length * logLikelihood;
        foreach (int row in rows)
        {
            Low[row] = low;
            High[row] = high;
            Middles[row] = middle;
        }
    }
}
