using FastBns.Checks;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Mixed;
using FastBns.Scheduling;
using FastBns.Scoring.Gaps;
using FastBns.Scoring.Shapes;

namespace FastBns.Scoring;

/// <summary>The settings that define a score.</summary>
internal sealed record ScoreOptions(ScoreKind Kind, double SampleSize, double EdgePenalty, long Seed)
{
    /// <summary>Whether the search will score most pairs, so that it pays to prepare them all at once. It changes no score.</summary>
    public bool MeetsAllPairs { get; init; } = true;

    public MeasurementView View =>
        Kind switch
        {
            ScoreKind.Flexible => MeasurementView.Curves,
            ScoreKind.Mixed => MeasurementView.StraightLines,
            _ => MeasurementView.AsImported,
        };
}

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
        return Score.Offset + (double)parents.Select((own, node) => (decimal)objective.ScoreInFull(node, own)).Sum() / Points.Of(1);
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
        WeighsShape = options.Kind == ScoreKind.Flexible && Array.Exists(variables, variable => variable.Measurements is not null);
        if (WeighsShape)
        {
            variables = Slips.AsGaps(variables);
        }

        if (variables.Any(variable => variable.MissingCount > 0))
        {
            Gaps = new GapModel(MixedColumn.InCanonicalOrder(variables), options, counting, filled => ScoreOf(filled, null));
        }
    }

    /// <summary>Whether equivalent DAGs can score differently.</summary>
    public bool WeighsShape { get; }

    /// <summary>Whether a <see cref="LinearScore"/> can take the variables.</summary>
    public bool BearsLines => variables.Length <= LinearScore.MostVariables && !Categories.Contains(true);

    /// <summary>Which variables are scored as categories.</summary>
    public bool[] Categories => Array.ConvertAll(variables, variable => variable.Measurements is null);

    /// <summary>Null if there are none.</summary>
    public GapModel? Gaps { get; }

    /// <summary>The score with the values that the gaps have now.</summary>
    public FilledScore Score(WorkerCrew? crew = null) =>
        new(ScoreOf(Gaps?.Filled() ?? variables, crew), Gaps?.Penalty, Points.Of(options.EdgePenalty));

    /// <summary>The score of straight lines on the same values, with the same penalties.</summary>
    public FilledScore AsLines(FilledScore score, WorkerCrew crew) =>
        score.Score is LinearScore ? score : score with { Score = new LinearScore(Gaps?.Filled() ?? variables, crew) };

    /// <summary>The score with the gaps drawn from a DAG.</summary>
    public FilledScore Given(int[][] parents, WorkerCrew crew)
    {
        Gaps?.DrawFrom(parents, crew);
        return Score();
    }

    /// <summary>A worker's means of comparing a DAG with an equivalent one, in which some nodes have other parents.</summary>
    public Func<int, Dictionary<int, int[]>, Lead> JudgeOf(int[][] parents, FilledScore score, WorkerCrew crew)
    {
        ObservedSupport? support = Gaps?.Support();
        IShapeScorer?[] scorers = new IShapeScorer[crew.Size];
        return (worker, rival) =>
        {
            crew.Cancellation.ThrowIfCancellationRequested();
            if (support?.LeadOver(parents, rival) is { } observed)
            {
                return observed;
            }

            IShapeScorer scorer = scorers[worker] ??= (IShapeScorer)score.Score.CreateScorer();
            return Lead.Of(scorer, variables[0].Length, rival.Keys.Select(node => (node, parents[node], rival[node])));
        };
    }

    private BnVariable AsScored(BnVariable variable) =>
        variable.Codes is not null && options.View == MeasurementView.AsImported
            ? new BnVariable(variable.Name, variable.Levels, variable.Codes)
            : variable.WithoutBins();

    private ILocalScore ScoreOf(BnVariable[] filled, WorkerCrew? crew)
    {
        if (WeighsShape)
        {
            return new FlexibleScore(filled, options.SampleSize, counting, crew, options.MeetsAllPairs);
        }

        if (BearsLines)
        {
            return new LinearScore(filled, crew);
        }

        if (filled.Any(variable => variable.Measurements is not null))
        {
            return new MixedScore(filled, options.SampleSize, counting);
        }

        double? sampleSize = options.Kind == ScoreKind.Bic ? null : options.SampleSize;
        return new CategoricalScore(Array.ConvertAll(filled, variable => variable.Codes!), sampleSize, counting);
    }
}
