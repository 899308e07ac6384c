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

/// <summary>Pairs a dataset with the score that suits it. The variables are numbered by name.</summary>
internal sealed class ScoreModel
{
    private readonly BnVariable[] variables;
    private readonly ScoreOptions options;
    private readonly CountingOptions counting;

    public ScoreModel(BnDataset dataset, ScoreOptions options, CountingOptions counting)
    {
        this.options = options;
        this.counting = counting;
        variables = Array.ConvertAll(dataset.VariablesByName(), AsScored);
        if (variables.Any(variable => variable.MissingCount > 0))
        {
            Gaps = new GapModel(MixedColumn.InCanonicalOrder(variables), options, counting, ScoreOf);
        }
    }

    /// <summary>Null if there are none.</summary>
    public GapModel? Gaps { get; }

    /// <summary>The score with the values that the gaps have now.</summary>
    public FilledScore Score() => Gaps?.Score() ?? new FilledScore(ScoreOf(variables), null, Points.Of(options.EdgePenalty));

    /// <summary>The score with the gaps drawn from a DAG.</summary>
    public FilledScore Given(int[][] parents, WorkerCrew crew)
    {
        Gaps?.DrawFrom(parents, crew);
        return Score();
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
