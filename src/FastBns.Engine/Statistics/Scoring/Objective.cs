namespace FastBns.Scoring;

/// <summary>One worker's view of what a search maximises: the score less a penalty for each arrow.</summary>
/// <param name="scorer">The score.</param>
/// <param name="penaltyOf">The penalty of an arrow between two variables, the same both ways.</param>
/// <param name="leastPenalty">No arrow has a smaller one.</param>
/// <param name="cancellation">Checked before each piece of counting.</param>
internal sealed class Objective(IFamilyScorer scorer, Func<int, int, long>? penaltyOf, long leastPenalty, CancellationToken cancellation)
{
    /// <summary>The families scored so far.</summary>
    public long Count { get; private set; }

    public bool WeighsShape { get; } = scorer is IShapeScorer;

    /// <summary>See <see cref="IFamilyScorer.ExtendsExactly"/>.</summary>
    public bool ExtendsExactly { get; } = scorer.ExtendsExactly;

    public long Score(int node, ReadOnlySpan<int> parents)
    {
        cancellation.ThrowIfCancellationRequested();
        Count++;
        return scorer.Score(node, parents) - PenaltyOf(node, parents);
    }

    /// <summary>See <see cref="IShapeScorer"/>. Any other score has no second part.</summary>
    public long ScoreInFull(int node, ReadOnlySpan<int> parents)
    {
        if (scorer is not IShapeScorer shapes)
        {
            return Score(node, parents);
        }

        cancellation.ThrowIfCancellationRequested();
        return shapes.ScoreInFull(node, parents) - PenaltyOf(node, parents);
    }

    /// <summary>See <see cref="IFamilyScorer.ScoreEach"/>.</summary>
    public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
    {
        cancellation.ThrowIfCancellationRequested();
        Count += candidates.Length;
        long paid = PenaltyOf(node, parents);
        scorer.ScoreEach(node, parents, candidates, scores, floor == Points.Impossible ? floor : floor + paid + leastPenalty);
        for (int i = 0; i < candidates.Length; i++)
        {
            scores[i] -= paid + (penaltyOf?.Invoke(node, candidates[i]) ?? leastPenalty);
        }
    }

    /// <summary>See <see cref="IFamilyScorer.TryScoreWithoutEach"/>.</summary>
    public bool TryScoreWithoutEach(int node, ReadOnlySpan<int> parents, Span<long> scores)
    {
        if (!scorer.TryScoreWithoutEach(node, parents, scores))
        {
            return false;
        }

        Count += parents.Length;
        long paid = PenaltyOf(node, parents);
        for (int i = 0; i < parents.Length; i++)
        {
            scores[i] -= paid - (penaltyOf?.Invoke(node, parents[i]) ?? leastPenalty);
        }

        return true;
    }

    /// <summary>See <see cref="IShapeScorer.SpreadGainsOf"/>.</summary>
    public long[] SpreadGainsOf(int node, int[] candidates)
    {
        cancellation.ThrowIfCancellationRequested();
        return [.. ((IShapeScorer)scorer).SpreadGainsOf(node, candidates).Select((gain, i) => gain - PenaltyOf(node, [candidates[i]]))];
    }

    public bool IsTooThin(int node, ReadOnlySpan<int> parents) => scorer.IsTooThin(node, parents);

    private long PenaltyOf(int node, ReadOnlySpan<int> parents)
    {
        long sum = 0;
        foreach (int parent in parents)
        {
            sum += penaltyOf?.Invoke(node, parent) ?? leastPenalty;
        }

        return sum;
    }
}
