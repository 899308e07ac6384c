using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// A measurement in which many rows share a value, as with a pile of zeros or coarse rounding. Such a value stands for a range of normal
/// scores, and any other for one score.
/// </summary>
internal sealed class Ties
{
    // A measurement is tied if one value holds the first share of its rows. Each value that holds the second is then a pile.
    private const double TiedShare = 0.1,
        PileShare = 0.025;

    private const int FewestInPile = 4;

    private Ties(int padded)
    {
        Low = new double[padded];
        High = new double[padded];
        Scores = new double[padded];
    }

    /// <summary>The least score that each row stands for.</summary>
    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>The mean score of each row's range.</summary>
    public double[] Scores { get; }

    /// <summary>
    /// The log-likelihood of the ranges and the single scores under the standard normal, but for a constant of the latter.
    /// </summary>
    public double LogLikelihood { get; private set; }

    /// <summary>Null if no value is common enough.</summary>
    /// <param name="column">The values, padded.</param>
    /// <param name="sorted">The same, ascending.</param>
    public static Ties? Of(double[] column, double[] sorted)
    {
        int rows = sorted.Length,
            least = Math.Max(FewestInPile, (int)(PileShare * rows));
        if (!HasPile(sorted, Math.Max(FewestInPile, (int)(TiedShare * rows))))
        {
            return null;
        }

        int[] rowOfRank = [.. Enumerable.Range(0, rows)];
        Array.Sort(column[..rows], rowOfRank);
        Ties ties = new(column.Length);
        for (int start = 0, end; start < rows; start = end)
        {
            end = NormalScores.TiesOf(sorted, start).End;
            bool isPile = end - start >= least;
            double share = (double)(end - start) / rows,
                middle = NormalScores.OfShare((start + end) / 2.0 / rows),
                low = isPile ? NormalScores.OfShare((double)start / rows) : middle,
                high = isPile ? NormalScores.OfShare((double)end / rows) : middle,
                mean = isPile ? (Density(low) - Density(high)) / share : middle;
            ties.LogLikelihood += (end - start) * (isPile ? PortableMath.Log(share) : -middle * middle / 2);
            foreach (int row in rowOfRank.AsSpan(start..end))
            {
                ties.Low[row] = low;
                ties.High[row] = high;
                ties.Scores[row] = mean;
            }
        }

        return ties;
    }

    private static double Density(double score) => PortableMath.Exp(-score * score / 2) / Math.Sqrt(2 * Math.PI);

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
}
