using System.Runtime.InteropServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Mixed;

namespace FastBns.Scoring;

/// <summary>
/// For measurements, with or without categories beside them, and without gaps. A set of variables scores the BDeu of its categories
/// plus the BIC of its measurements, taken as normal with a mean for each joint level and one covariance. A node's score is that of
/// its family less that of its parents. With no categories, that is the BIC of a linear regression.
/// </summary>
internal sealed class MixedScore : ILocalScore
{
    private const int LongScan = 64;
    private const long Unscored = long.MinValue;

    // With less than this share of a measurement left, the order in which the others are fitted could show in its score.
    private const double SurelyFree = 1e-6;

    private readonly MixedColumn[] columns;
    private readonly CrossProducts products;
    private readonly CategoricalScore? categorical;

    // Each variable's number among the categories, or -1.
    private readonly int[] categoryOf;
    private readonly int rowCount;

    public MixedScore(BnVariable[] variables, double sampleSize, CountingOptions counting)
    {
        columns = [.. MixedColumn.InCanonicalOrder(variables).Select((variable, key) => new MixedColumn(variable, key))];
        products = new CrossProducts(variables.Length + 1, counting.CacheBytes);
        rowCount = variables[0].Length;
        DiscreteColumn[] categories = [.. variables.Where(variable => variable.Measurements is null).Select(variable => variable.Codes!)];
        int next = 0;
        categoryOf = Array.ConvertAll(variables, variable => variable.Measurements is null ? next++ : -1);
        categorical = next == 0 ? null : new CategoricalScore(categories, sampleSize, counting);

        // The columns are scaled to length one, which shifts every graph's score alike.
        Offset = -rowCount * columns.Sum(column => column.LogLength);
    }

    public int VariableCount => columns.Length;

    public double Offset { get; }

    public IFamilyScorer CreateScorer() => new Scorer(this);

    private sealed class Scorer(MixedScore score) : IFamilyScorer
    {
        private readonly Scatter scatter = new(score.columns, score.rowCount, score.products);
        private readonly Scatter withNode = new(score.columns, score.rowCount, score.products);
        private readonly IFamilyScorer? counter = score.categorical?.CreateScorer();
        private readonly NormalBic bic = new(score.rowCount);
        private readonly List<int> measurements = [];
        private readonly List<int> categories = [];
        private readonly List<int> listed = [];
        private int[] family = [];

        public bool ExtendsExactly => false;

        public long Score(int node, ReadOnlySpan<int> parents)
        {
            Split(parents);
            if (score.categoryOf[node] < 0)
            {
                return Points.Of(Normal([node], Given()));
            }

            long counted = counter!.Score(score.categoryOf[node], CategoryNumbers());
            if (measurements.Count == 0)
            {
                return counted;
            }

            ReadOnlySpan<int> targets = CollectionsMarshal.AsSpan(measurements);
            double without = Normal(targets, CollectionsMarshal.AsSpan(categories));
            categories.Add(node);
            categories.Sort();
            double with = Normal(targets, CollectionsMarshal.AsSpan(categories));
            return double.IsFinite(with) ? counted + Points.Of(with - without) : Points.Impossible;
        }

        public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
        {
            scores.Fill(Unscored);
            ScoreMeasurements(node, parents, candidates, scores);
            Span<int> extended = Buffers.Reserve(ref family, parents.Length + 1);
            parents.CopyTo(extended);

            // Few of the strata that a long scan tries are ever met again.
            scatter.KeepsStrata = candidates.Length <= LongScan;
            for (int i = 0; i < candidates.Length; i++)
            {
                extended[^1] = candidates[i];
                scores[i] = scores[i] == Unscored ? Score(node, extended) : scores[i];
            }

            scatter.KeepsStrata = true;
        }

        public bool IsTooThin(int node, ReadOnlySpan<int> parents)
        {
            categories.Clear();
            foreach (int parent in score.categoryOf[node] < 0 ? [] : parents)
            {
                if (score.categoryOf[parent] >= 0)
                {
                    categories.Add(score.categoryOf[parent]);
                }
            }

            return categories.Count > 0 && counter!.IsTooThin(score.categoryOf[node], [.. categories]);
        }

        /// <summary>The same set in the same order gives the same bits.</summary>
        private void Split(ReadOnlySpan<int> parents)
        {
            measurements.Clear();
            categories.Clear();
            foreach (int parent in parents)
            {
                (score.categoryOf[parent] < 0 ? measurements : categories).Add(parent);
            }

            measurements.Sort();
            categories.Sort();
        }

        private ReadOnlySpan<int> Given()
        {
            listed.Clear();
            listed.AddRange(categories);
            listed.AddRange(measurements);
            return CollectionsMarshal.AsSpan(listed);
        }

        private ReadOnlySpan<int> CategoryNumbers()
        {
            listed.Clear();
            foreach (int category in categories)
            {
                listed.Add(score.categoryOf[category]);
            }

            return CollectionsMarshal.AsSpan(listed);
        }

        /// <summary>One fit of the parents serves every candidate that is a measurement, unless others nearly fix it or the node.</summary>
        private void ScoreMeasurements(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores)
        {
            bool isCategory = score.categoryOf[node] >= 0,
                hasAny = false;
            foreach (int candidate in candidates)
            {
                hasAny |= score.categoryOf[candidate] < 0;
            }

            if (!hasAny)
            {
                return;
            }

            long present = isCategory ? Score(node, parents) : 0;
            Split(parents);
            scatter.Fit(isCategory ? [] : [node], Given());
            int fitted = scatter.StratumCount + measurements.Count;
            if (isCategory)
            {
                categories.Add(node);
                categories.Sort();
                withNode.Fit([], Given());
            }

            for (int i = 0; i < candidates.Length; i++)
            {
                if (score.categoryOf[candidates[i]] >= 0)
                {
                    continue;
                }

                double own = scatter.LeftOf(candidates[i], out double shared);
                if (!isCategory)
                {
                    double share = scatter[0, 0] - (shared * shared / own);
                    scores[i] = own > SurelyFree && share > SurelyFree ? Points.Of(bic.Of(share, fitted + 1)) : Unscored;
                    continue;
                }

                // The candidate comes last among the measurements, both with the node and without it.
                double left = withNode.LeftOf(candidates[i], out _),
                    with = bic.Of(left, withNode.StratumCount + measurements.Count);
                scores[i] = left > SurelyFree && double.IsFinite(with) ? present + Points.Of(with - bic.Of(own, fitted)) : Unscored;
            }
        }

        /// <summary>The BIC of each target given those before it, with the unbiased estimate of its variance.</summary>
        private double Normal(ReadOnlySpan<int> targets, ReadOnlySpan<int> given)
        {
            scatter.Fit(targets, given);
            double nats = 0;
            int fitted = scatter.StratumCount;
            foreach (int variable in given)
            {
                fitted += score.categoryOf[variable] < 0 ? 1 : 0;
            }

            for (int target = 0; target < targets.Length; target++, fitted++)
            {
                nats += bic.Of(scatter.ShareLeftOf(target), fitted);
                scatter.RegressOut(target, target + 1);
            }

            return nats;
        }
    }
}
