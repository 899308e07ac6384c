using System.Runtime.InteropServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Mixed;
using FastBns.Regression;
using FastBns.Scheduling;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// For any mix of columns without gaps: a scale for each measurement and a curve for each parent. A measurement scores what its parents
/// tell of it, less their cost. A category scores the BDeu of its table, plus what its measurements tell beyond that.
/// Parents are chosen by cross products, and a chosen family is then scored in full on the rows. docs/flexible.md has the method.
/// </summary>
internal sealed class FlexibleScore : ILocalScore
{
    private readonly ProductTable table;
    private readonly CategoricalScore? categorical;

    // Each variable's number among the categories, or -1.
    private readonly int[] categoryOf;
    private readonly Marginal?[] marginals;

    public FlexibleScore(
        BnVariable[] variables,
        double sampleSize,
        CountingOptions counting,
        WorkerCrew? crew = null,
        bool crossesAll = true
    )
    {
        table = new ProductTable(MixedColumn.InCanonicalOrder(variables), Knots.Few, counting.CacheBytes, crew, crossesAll);
        DiscreteColumn[] categories = [.. variables.Where(variable => variable.Measurements is null).Select(variable => variable.Codes!)];
        int next = 0;
        categoryOf = Array.ConvertAll(variables, variable => variable.Measurements is null ? next++ : -1);
        categorical = next == 0 ? null : new CategoricalScore(categories, sampleSize, counting);
        marginals = new Marginal?[variables.Length];
        void Describe(int key) =>
            marginals[key] = table.Regressors[key] is Measurement { Width: > 0 } each ? new Marginal(each, table.RowCount) : null;
        WorkerCrew.ForEach(crew, variables.Length, Describe);
        Offset = marginals.Sum(marginal => marginal?.LogLikelihood ?? 0);
    }

    public int VariableCount => categoryOf.Length;

    /// <summary>The log-likelihood of each measurement alone.</summary>
    public double Offset { get; }

    public IFamilyScorer CreateScorer() => new Scorer(this);

    private sealed class Scorer(FlexibleScore score) : IShapeScorer
    {
        private readonly Regressor[] regressors = score.table.Regressors;
        private readonly FormChooser onOwn = new(score.table);
        private readonly FormChooser onNormal = new(score.table);
        private readonly IFamilyScorer? counter = score.categorical?.CreateScorer();
        private readonly List<int> sorted = [];
        private readonly List<int> categories = [];
        private int[] family = [];

        private NoiseShape Noise => field ??= new NoiseShape(score.table);

        private CensoredFit Censored => field ??= new CensoredFit(score.table.RowCount);

        private LogisticFit Logistic => field ??= new LogisticFit(score.table.RowCount);

        public bool ExtendsExactly => false;

        public long Score(int node, ReadOnlySpan<int> parents)
        {
            ReadOnlySpan<int> given = Sorted(parents);
            if (regressors[node] is not Measurement target)
            {
                return Counted(node, given) + Points.Of(HasMeasurement(given) ? onOwn.Choose((Category)regressors[node], given) : 0);
            }

            double own = onOwn.Choose(target, isNormal: false, given) - target.NormalGain;
            return Points.Of(target.HasTwoScales ? Math.Max(own, onNormal.Choose(target, isNormal: true, given)) : own);
        }

        public long ScoreInFull(int node, ReadOnlySpan<int> parents)
        {
            ReadOnlySpan<int> given = Sorted(parents);
            if (regressors[node] is Measurement target)
            {
                double own = given.IsEmpty ? 0 : OnScale(target, isNormal: false, given);
                return Points.Of(target.HasTwoScales && !given.IsEmpty ? Math.Max(own, OnScale(target, isNormal: true, given)) : own);
            }

            return Counted(node, given) + Points.Of(HasMeasurement(given) ? OfMeasurements((Category)regressors[node], given) : 0);
        }

        public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
        {
            ReadOnlySpan<int> given = Sorted(parents);
            scores.Fill(Points.Impossible);
            if (regressors[node] is Measurement target)
            {
                Extend(onOwn, Points.Of(onOwn.Choose(target, isNormal: false, given) - target.NormalGain), candidates, scores);
                if (target.HasTwoScales)
                {
                    Extend(onNormal, Points.Of(onNormal.Choose(target, isNormal: true, given)), candidates, scores);
                }
            }
            else
            {
                Extend(onOwn, Counted(node, given) + Points.Of(onOwn.Choose((Category)regressors[node], given)), candidates, scores);
            }

            // A category that would join a table, or the levels of other categories, changes more than one form.
            bool joins = regressors[node] is Category || onOwn.CategoryForms > 0;
            Span<int> extended = Buffers.Reserve(ref family, parents.Length + 1);
            parents.CopyTo(extended);
            for (int i = 0; i < candidates.Length && joins; i++)
            {
                extended[^1] = candidates[i];
                scores[i] = regressors[candidates[i]] is Category ? Score(node, extended) : scores[i];
            }
        }

        public bool HasPiles(int node) => regressors[node] is Measurement { Ties: not null };

        public long[] SpreadGainsOf(int node, int[] candidates) =>
            regressors[node] is Measurement { Width: > 0 } target
                ? Array.ConvertAll(Noise.SpreadGainsOf(target, Array.ConvertAll(candidates, each => regressors[each])), Points.Of)
                : new long[candidates.Length];

        public bool IsTooThin(int node, ReadOnlySpan<int> parents) =>
            regressors[node] is Category && CategoriesOf(parents) is [_, ..] given && counter!.IsTooThin(score.categoryOf[node], given);

        private void Extend(FormChooser chooser, long present, ReadOnlySpan<int> candidates, Span<long> scores)
        {
            for (int i = 0; i < candidates.Length; i++)
            {
                scores[i] = Math.Max(scores[i], present + Points.Of(chooser.GainOf(regressors[candidates[i]], out _)));
            }
        }

        /// <summary>
        /// Least squares bends a line to follow the logistic curve, so plain lines are fitted before the forms that it chose.
        /// </summary>
        private double OfMeasurements(Category target, ReadOnlySpan<int> given)
        {
            double chosen = onOwn.Choose(target, given);
            if (!double.IsFinite(chosen) || target.Width == 0)
            {
                return chosen;
            }

            if (onNormal.FitLines(target, given, isNormal: true) > onNormal.FitLines(target, given, isNormal: false))
            {
                onNormal.FitLines(target, given, isNormal: true);
            }

            double lines = Logistic.GainOf(target, onNormal.Fit, onNormal.CategoryForms) - onNormal.Cost;
            return onNormal.Fit.Forms.SequenceEqual(onOwn.Fit.Forms)
                ? lines
                : Math.Max(lines, Logistic.Continue(target, onOwn.Fit) - onOwn.Cost);
        }

        /// <summary>What the parents tell is the same on any scale: the entropy of the node less that of its noise.</summary>
        private double OnScale(Measurement target, bool isNormal, ReadOnlySpan<int> given)
        {
            FormChooser chooser = isNormal ? onNormal : onOwn;
            double gain = chooser.Choose(target, isNormal, given);
            if (!double.IsFinite(gain) || target.Width == 0)
            {
                return gain;
            }

            if (target.Ties is (Ties ownTies, Ties normalTies))
            {
                double onOwnScale = isNormal ? double.NegativeInfinity : Censored.GainOf(ownTies, chooser.Fit) - chooser.Cost;
                return isNormal == target.HasTwoScales ? Math.Max(onOwnScale, OnNormalScores(normalTies, chooser)) : onOwnScale;
            }

            Marginal.Scale scale = isNormal ? score.marginals[target.Key]!.Normal : score.marginals[target.Key]!.Own;
            return gain + Noise.GainOf(chooser.Fit, scale.Dither) - scale.Negentropy;
        }

        /// <summary>In two parts, each coefficient is fitted twice.</summary>
        private double OnNormalScores(Ties ties, FormChooser chooser)
        {
            double censored = Censored.GainOf(ties, chooser.Fit) - chooser.Cost;
            if (ties.TwoParts is not (Category isInPile, Ties amount))
            {
                return censored;
            }

            double inParts = Logistic.GainOf(isInPile, chooser.Fit, 0) + Censored.GainOf(amount, chooser.Fit);
            return Math.Max(censored, inParts - (2 * chooser.Cost));
        }

        private ReadOnlySpan<int> Sorted(ReadOnlySpan<int> parents)
        {
            sorted.Clear();
            sorted.AddRange(parents);
            sorted.Sort();
            return CollectionsMarshal.AsSpan(sorted);
        }

        private bool HasMeasurement(ReadOnlySpan<int> parents) => CategoriesOf(parents).Length < parents.Length;

        private long Counted(int node, ReadOnlySpan<int> parents) => counter!.Score(score.categoryOf[node], CategoriesOf(parents));

        private ReadOnlySpan<int> CategoriesOf(ReadOnlySpan<int> parents)
        {
            categories.Clear();
            foreach (int parent in parents)
            {
                if (score.categoryOf[parent] >= 0)
                {
                    categories.Add(score.categoryOf[parent]);
                }
            }

            return CollectionsMarshal.AsSpan(categories);
        }
    }
}
