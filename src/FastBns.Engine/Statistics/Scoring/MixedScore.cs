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
        private readonly IFamilyScorer? counter = score.categorical?.CreateScorer();
        private readonly NormalBic bic = new(score.rowCount);
        private readonly List<int> measurements = [];
        private readonly List<int> categories = [];
        private int[] family = [];

        public long Score(int node, ReadOnlySpan<int> parents)
        {
            measurements.Clear();
            categories.Clear();
            foreach (int parent in parents)
            {
                (score.categoryOf[parent] < 0 ? measurements : categories).Add(parent);
            }

            // The same set in the same order gives the same bits.
            measurements.Sort();
            categories.Sort();
            if (score.categoryOf[node] < 0)
            {
                return Points.Of(Normal([node], [.. categories, .. measurements]));
            }

            long counted = counter!.Score(score.categoryOf[node], [.. categories.Select(category => score.categoryOf[category])]);
            if (measurements.Count == 0)
            {
                return counted;
            }

            int[] targets = [.. measurements];
            double without = Normal(targets, [.. categories]);
            categories.Add(node);
            categories.Sort();
            double with = Normal(targets, [.. categories]);
            return double.IsFinite(with) ? counted + Points.Of(with - without) : Points.Impossible;
        }

        public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
        {
            Span<int> extended = Buffers.Reserve(ref family, parents.Length + 1);
            parents.CopyTo(extended);
            for (int i = 0; i < candidates.Length; i++)
            {
                extended[^1] = candidates[i];
                scores[i] = Score(node, extended);
            }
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
