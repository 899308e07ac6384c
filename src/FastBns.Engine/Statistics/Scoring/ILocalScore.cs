namespace FastBns.Scoring;

/// <summary>A score that is a sum over the nodes. All workers share it.</summary>
internal interface ILocalScore
{
    int VariableCount { get; }

    /// <summary>The part of every graph's score that the scorers leave out.</summary>
    double Offset => 0;

    IFamilyScorer CreateScorer();
}

/// <summary>One worker's means of scoring a node given its parents, in <see cref="Points"/>.</summary>
internal interface IFamilyScorer
{
    /// <summary>Whether <see cref="ScoreEach"/> gives the very numbers that <see cref="Score"/> would.</summary>
    bool ExtendsExactly => true;

    long Score(int node, ReadOnlySpan<int> parents);

    /// <summary>
    /// The score with each candidate in turn as one more parent. One that is surely not above <paramref name="floor"/>
    /// may be <see cref="Points.Impossible"/> instead.
    /// </summary>
    void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor);

    /// <summary>The score without each parent in turn, to rounding, if that takes less than scoring each.</summary>
    bool TryScoreWithoutEach(int node, ReadOnlySpan<int> parents, Span<long> scores) => false;

    /// <summary>
    /// Whether the family's table has under two rows for each cell that has any. BDeu favours such tables even in pure noise,
    /// since a row that is alone in its stratum costs nothing to fit.
    /// </summary>
    bool IsTooThin(int node, ReadOnlySpan<int> parents);
}

/// <summary>
/// A score that also weighs the shape of the data, so that equivalent DAGs differ. <see cref="IFamilyScorer.Score"/> is the quick part,
/// by which parents are chosen. <see cref="IFamilyScorer.ScoreEach"/> may hold fixed how the present parents were fitted.
/// </summary>
internal interface IShapeScorer : IFamilyScorer
{
    /// <summary>The score by which chosen families, and so graphs, are compared.</summary>
    long ScoreInFull(int node, ReadOnlySpan<int> parents);

    /// <summary>Whether the node is a measurement in which many rows share a value.</summary>
    bool HasPiles(int node);

    /// <summary>About what each candidate alone would gain by setting the node's spread, which the quick score does not see.</summary>
    long[] SpreadGainsOf(int node, int[] candidates);
}

/// <summary>
/// Logarithms in fixed point. Integer sums do not depend on their order, so no thread count or row order changes a score.
/// </summary>
internal static class Points
{
    /// <summary>Below any real score, and far enough from the end of the range that thousands can be added.</summary>
    public const long Impossible = -(1L << 52);

    /// <summary>Scores this close are equal but for rounding.</summary>
    public const long Tie = 1 << 7;

    private const double PerNat = 1 << 20;

    public static long Of(double nats) => (long)Math.Round(Math.Max(nats * PerNat, Impossible));

    public static double ToNats(long points) => points / PerNat;
}
