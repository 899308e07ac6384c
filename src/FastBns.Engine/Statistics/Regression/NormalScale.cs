using System.Runtime.CompilerServices;

namespace FastBns.Regression;

/// <summary>
/// A smooth, rising map that makes a measurement about normal: a monotone cubic (Fritsch and Butland, 1984) through some of its
/// quantiles. Ranks would do the same, but their jags would show in the residuals of a close fit. With one knot it is a straight line.
/// </summary>
internal sealed class NormalScale
{
    private const int FirstKnots = 9,
        MostKnots = 40,
        ChecksPerPiece = 8;

    // A piece is cut in two if it misses a rank by this many times the root of its rows, as in Kolmogorov's test.
    private const double WorstMiss = 1.2;

    private readonly double[] knots;
    private readonly double[] scores;
    private readonly double[] slopes;

    /// <param name="knots">Values, ascending.</param>
    /// <param name="scores">What it maps them to, ascending.</param>
    /// <param name="slopes">Its slope at each, above zero.</param>
    public NormalScale(double[] knots, double[] scores, double[] slopes)
    {
        this.knots = knots;
        this.scores = scores;
        this.slopes = slopes;
    }

    private NormalScale(double[] sorted, int[] ranks, Ranking ranking)
    {
        knots = Array.ConvertAll(ranks, rank => sorted[rank]);
        scores = Array.ConvertAll(ranks, ranking.ScoreOf);
        slopes = new double[knots.Length];
        slopes[0] = slopes[^1] = SecantAfter(0);
        for (int i = 1; i < knots.Length - 1; i++)
        {
            double before = knots[i] - knots[i - 1],
                after = knots[i + 1] - knots[i];
            slopes[i] = 3 * (before + after) / ((((2 * after) + before) / SecantAfter(i - 1)) + (((2 * before) + after) / SecantAfter(i)));
        }

        if (knots.Length > 2)
        {
            slopes[0] = EndSlope(SecantAfter(0), slopes[1]);
            slopes[^1] = EndSlope(SecantAfter(knots.Length - 2), slopes[^2]);
        }
    }

    public ReadOnlySpan<double> Values => knots;

    public ReadOnlySpan<double> Scores => scores;

    public ReadOnlySpan<double> Slopes => slopes;

    public bool IsStraight => knots.Length == 1;

    public static NormalScale Straight(double center, double slope) => new([center], [0], [slope]);

    /// <summary>The knots start evenly spaced in normal scores, and more come where the map misses the ranks by more than chance.</summary>
    /// <param name="sorted">The values, ascending, of which at least two differ.</param>
    /// <param name="below">How many more rows lie below them all, with values that are not known.</param>
    /// <param name="above">The same above them.</param>
    public static NormalScale Of(double[] sorted, int below = 0, int above = 0)
    {
        Ranking ranking = new(below, below + sorted.Length + above);
        double reach = NormalScores.OfRank(ranking.Count - 1, ranking.Count);
        SortedSet<int> ranks = [MiddleOfTies(sorted, 0), MiddleOfTies(sorted, sorted.Length - 1)];
        for (int i = 1; i < FirstKnots - 1; i++)
        {
            int rank = ranking.RankOf(reach * ((2.0 * i / (FirstKnots - 1)) - 1));
            ranks.Add(MiddleOfTies(sorted, Math.Clamp(rank, 0, sorted.Length - 1)));
        }

        while (true)
        {
            int[] present = [.. ranks];
            NormalScale scale = new(sorted, present, ranking);
            for (int piece = 0; piece + 1 < present.Length && ranks.Count < MostKnots; piece++)
            {
                ranks.Add(scale.WorstRank(sorted, present[piece], present[piece + 1], ranking));
            }

            if (ranks.Count == present.Length)
            {
                return scale;
            }
        }
    }

    /// <summary>The normal score of a value, and the map's slope there. Beyond the values it is a straight line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double value, out double slope)
    {
        if (value <= knots[0] || value >= knots[^1])
        {
            int end = value <= knots[0] ? 0 : knots.Length - 1;
            slope = slopes[end];
            return scores[end] + (slope * (value - knots[end]));
        }

        int i = 0;
        for (int knot = 1; knot < knots.Length - 1; knot++)
        {
            i += value >= knots[knot] ? 1 : 0;
        }

        double width = knots[i + 1] - knots[i],
            t = (value - knots[i]) / width,
            secant = (scores[i + 1] - scores[i]) / width,
            square = (3 * secant) - (2 * slopes[i]) - slopes[i + 1],
            cube = slopes[i] + slopes[i + 1] - (2 * secant);
        slope = slopes[i] + (t * ((2 * square) + (3 * cube * t)));
        return scores[i] + (width * t * (slopes[i] + (t * (square + (cube * t)))));
    }

    /// <summary>The value that has a score, by Newton's method within a shrinking bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ValueAt(double score)
    {
        const int MostSteps = 60;
        if (score <= scores[0] || score >= scores[^1])
        {
            int end = score <= scores[0] ? 0 : knots.Length - 1;
            return knots[end] + ((score - scores[end]) / slopes[end]);
        }

        int i = 0;
        for (int knot = 1; knot < knots.Length - 1; knot++)
        {
            i += score >= scores[knot] ? 1 : 0;
        }

        // The piece is taken to run from zero to one in both directions.
        double width = knots[i + 1] - knots[i],
            rise = scores[i + 1] - scores[i],
            first = slopes[i] * width / rise,
            last = slopes[i + 1] * width / rise,
            square = 3 - (2 * first) - last,
            cube = first + last - 2,
            goal = (score - scores[i]) / rise,
            low = 0,
            high = 1,
            t = goal;
        for (int step = 0; step < MostSteps; step++)
        {
            double miss = (t * (first + (t * (square + (cube * t))))) - goal;
            if (Math.Abs(miss) < 1e-12)
            {
                break;
            }

            low = miss < 0 ? t : low;
            high = miss > 0 ? t : high;
            t -= miss / (first + (t * ((2 * square) + (3 * cube * t))));
            t = t > low && t < high ? t : (low + high) / 2;
        }

        return knots[i] + (width * t);
    }

    /// <summary>The map that first standardizes a value, then applies this one, and then standardizes the score.</summary>
    public NormalScale Between(Standard before, Standard after) =>
        new(
            Array.ConvertAll(knots, knot => before.Mean + (knot / before.Factor)),
            Array.ConvertAll(scores, after.Of),
            Array.ConvertAll(slopes, slope => slope * before.Factor * after.Factor)
        );

    private static int MiddleOfTies(double[] sorted, int rank)
    {
        (int start, int end) = NormalScores.TiesOf(sorted, rank);
        return (start + end - 1) / 2;
    }

    /// <summary>The slope goes on changing by the same factor, as far as the cubic still rises.</summary>
    private static double EndSlope(double secant, double inner) => secant * Math.Clamp(secant / inner, 0.1, 2.5);

    private double SecantAfter(int knot) => (scores[knot + 1] - scores[knot]) / (knots[knot + 1] - knots[knot]);

    /// <summary>The rank between two knots that needs one of its own, or else the first knot's.</summary>
    private int WorstRank(double[] sorted, int from, int to, Ranking ranking)
    {
        int worst = from;
        double most = WorstMiss * Math.Sqrt(to - from + 1);
        for (int check = 1; check < ChecksPerPiece; check++)
        {
            int rank = MiddleOfTies(sorted, from + (int)((long)(to - from) * check / ChecksPerPiece));
            double miss = Math.Abs(ranking.RankOf(At(sorted[rank], out _)) - rank);
            if (miss > most)
            {
                most = miss;
                worst = rank;
            }
        }

        return worst;
    }

    /// <summary>The place of some sorted values among all the rows.</summary>
    private readonly record struct Ranking(int Below, int Count)
    {
        public double ScoreOf(int rank) => NormalScores.OfRank(rank + Below, Count);

        public int RankOf(double score) => NormalScores.RankOf(score, Count) - Below;
    }
}
