using FastBns.Counting;
using FastBns.Mixed;
using FastBns.Scheduling;
using FastBns.Scoring.Gaps;

namespace FastBns.Scoring;

/// <summary>The settings that define a score.</summary>
internal sealed record ScoreOptions(ScoreKind Kind, double SampleSize, double EdgePenalty, long Seed);

/// <summary>A score on one filling of the gaps.</summary>
/// <param name="Score">The score.</param>
/// <param name="PenaltyOf">The penalty of each arrow, where they differ.</param>
/// <param name="LeastPenalty">That of an arrow between columns without gaps.</param>
internal sealed record FilledScore(ILocalScore Score, Func<int, int, long>? PenaltyOf, long LeastPenalty)
{
    public Objective CreateObjective(CancellationToken cancellation) => new(Score.CreateScorer(), PenaltyOf, LeastPenalty, cancellation);

    public double Of(int[][] parents, CancellationToken cancellation)
    {
        Objective objective = CreateObjective(cancellation);
        return Score.Offset + (double)parents.Select((own, node) => (decimal)objective.Score(node, own)).Sum() / Points.Of(1);
    }
}

/// <summary>
/// Pairs a dataset with the score that suits it, and keeps the values drawn for its gaps. The variables are numbered by name.
/// </summary>
internal sealed class ScoreModel
{
    private readonly BnVariable[] variables;
    private readonly ScoreOptions options;
    private readonly CountingOptions counting;
    private readonly (GapPlan Plan, GapFiller Filler, GapPenalty Penalty)? gaps;
    private bool hasDrawnFromGraph;

    public ScoreModel(BnDataset dataset, ScoreOptions options, CountingOptions counting)
    {
        this.options = options;
        this.counting = counting;
        variables = Array.ConvertAll(dataset.VariablesByName(), AsScored);
        if (variables.Any(variable => variable.MissingCount > 0))
        {
            variables = MixedColumn.InCanonicalOrder(variables);
            gaps = (new GapPlan(variables), new GapFiller(variables, options.Seed), new GapPenalty(variables, options.EdgePenalty));
        }
    }

    public bool HasGaps => gaps is not null;

    /// <summary>See <see cref="GapPlan.RoughSearches"/>.</summary>
    public int RoughSearches => gaps?.Plan.RoughSearches ?? 0;

    /// <summary>The score with the gaps drawn anew from a DAG. Without one they keep the values that they have.</summary>
    public FilledScore Given(int[][]? parents, WorkerCrew crew)
    {
        long leastPenalty = Points.Of(options.EdgePenalty);
        if (gaps is not var (plan, filler, penalty))
        {
            return new FilledScore(ScoreOf(variables), null, leastPenalty);
        }

        if (parents is not null)
        {
            filler.Redraw(parents, hasDrawnFromGraph ? plan.LaterSweeps : plan.FirstSweeps, crew);
            hasDrawnFromGraph = true;
        }

        return new FilledScore(ScoreOf(filler.ToVariables()), hasDrawnFromGraph ? penalty.Full : null, leastPenalty);
    }

    /// <summary>The same with the gaps drawn from a <see cref="FillingGraph"/>.</summary>
    public FilledScore GivenAround(int[] order, int[][] parents, WorkerCrew crew) =>
        Given(FillingGraph.Around(order, parents, variables), crew);

    /// <summary>
    /// What a rough search maximises in place of a score. Values drawn from each column alone weaken its edges, and complete columns
    /// then take its place for good, so the first search keeps to the complete rows if there are enough.
    /// </summary>
    public FilledScore Rough(FilledScore score)
    {
        if (hasDrawnFromGraph)
        {
            return score with { PenaltyOf = gaps!.Value.Penalty.Lenient };
        }

        return gaps!.Value.Plan.FirstRows is { } rows
            ? score with { Score = ScoreOf(Array.ConvertAll(variables, variable => variable.SelectRows(rows))) }
            : score;
    }

    /// <summary>A DAG without the arrows that only drawn values support.</summary>
    /// <param name="parents">The DAG.</param>
    /// <param name="isRequired">Whether the edge between two variables stays in any case.</param>
    /// <param name="crew">The workers.</param>
    public int[][] Supported(int[][] parents, Func<int, int, bool> isRequired, WorkerCrew crew)
    {
        if (gaps is null)
        {
            return parents;
        }

        // The search has already paid the whole penalty for picking the arrow out of many, and this check sees fewer rows.
        ObservedSupport support = new(variables, gaps.Value.Filler.ToVariables(), ScoreOf, Points.Of(options.EdgePenalty / 2));
        int[][] kept = new int[parents.Length][];
        crew.For(parents.Length, (_, node) =>
            kept[node] = support.Keep(node, parents[node], parent => isRequired(parent, node), crew.Cancellation)
        );
        return kept;
    }

    private BnVariable AsScored(BnVariable variable) =>
        variable.Codes is not null && options.Kind != ScoreKind.Mixed ? new BnVariable(variable.Name, variable.Levels, variable.Codes)
        : variable.IsBinned ? new BnVariable(variable.Name, variable.Measurements!)
        : variable;

    private ILocalScore ScoreOf(BnVariable[] filled) =>
        filled.Any(variable => variable.Measurements is not null)
            ? new MixedScore(filled, options.SampleSize, counting)
            : new CategoricalScore(
                Array.ConvertAll(filled, variable => variable.Codes!),
                options.Kind == ScoreKind.Bic ? null : options.SampleSize,
                counting
            );
}
