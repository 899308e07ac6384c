using FastBns.Counting;
using FastBns.Data;
using FastBns.Mixed;
using FastBns.Orientation;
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
    private FilledScore? complete;

    public ScoreModel(BnDataset dataset, ScoreOptions options, CountingOptions counting)
    {
        this.options = options;
        this.counting = counting;
        variables = Array.ConvertAll(dataset.VariablesByName(), AsScored);
        HasGaps = variables.Any(variable => variable.MissingCount > 0);
        variables = HasGaps ? MixedColumn.InCanonicalOrder(variables) : variables;
    }

    public bool HasGaps { get; }

    /// <summary>The score with the gaps drawn from a DAG, or at random from each column if there is none yet.</summary>
    public FilledScore Given(int[][]? parents, WorkerCrew crew)
    {
        long penalty = Points.Of(options.EdgePenalty);
        if (!HasGaps)
        {
            return complete ??= new FilledScore(ScoreOf(variables), null, penalty);
        }

        BnVariable[] filled = GapFiller.Fill(
            variables,
            parents ?? Array.ConvertAll(variables, _ => Array.Empty<int>()),
            options.Seed,
            crew
        );
        return new FilledScore(ScoreOf(filled), parents is null ? null : PenaltyWithGaps(), penalty);
    }

    /// <summary>
    /// Also joins nodes that have a neighbour in common, as far as the rows can fill their tables. Values drawn from the DAG itself would
    /// vouch for the directions of its arrows.
    /// </summary>
    public int[][] Loosen(int[] order, int[][] parents)
    {
        const int RowsPerCell = 20,
            MostParents = 6;
        Pdag skeleton = Pdag.SkeletonOf(parents);
        HashSet<int> earlier = [];
        int[][] loose = new int[parents.Length][];
        foreach (int node in order)
        {
            List<int> family = [.. parents[node]];
            foreach (
                int other in skeleton.NeighboursOf(node).SelectMany(skeleton.NeighboursOf).Where(earlier.Contains).Except(parents[node])
            )
            {
                double cells = family
                    .Append(other)
                    .Append(node)
                    .Aggregate(1.0, (product, each) => product * Math.Max(1, variables[each].Levels.Count));
                if (family.Count < MostParents && cells * RowsPerCell <= variables[node].Length)
                {
                    family.Add(other);
                }
            }

            loose[node] = [.. family];
            earlier.Add(node);
        }

        return loose;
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

    /// <summary>
    /// Values drawn from a DAG repeat what the observed rows say for its arrows. With a share s of a pair's rows observed, the evidence
    /// is counted 1/s times, so the arrow's cost is too: its penalty, and BIC's charge for its parameters.
    /// </summary>
    private Func<int, int, long> PenaltyWithGaps()
    {
        int rows = variables[0].Length;
        double perParameter = PortableMath.Log(rows) / 2;
        double[] shares = Array.ConvertAll(variables, variable => Math.Max(1.0, rows - variable.MissingCount) / rows),
            parameters = Array.ConvertAll(variables, variable => Math.Max(1.0, variable.Levels.Count - 1));
        return (x, y) =>
        {
            double cost = options.EdgePenalty + (parameters[x] * parameters[y] * perParameter);
            return Points.Of(options.EdgePenalty + Math.Min(1e8, ((1 / (shares[x] * shares[y])) - 1) * cost));
        };
    }
}
