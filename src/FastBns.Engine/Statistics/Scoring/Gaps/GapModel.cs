using FastBns.Counting;
using FastBns.Scheduling;

namespace FastBns.Scoring.Gaps;

/// <summary>The steps that a search takes on a table with gaps, and the values drawn so far. docs/score-search.md has the method.</summary>
internal sealed class GapModel
{
    private readonly BnVariable[] variables;
    private readonly ScoreOptions options;
    private readonly CountingOptions counting;
    private readonly Func<BnVariable[], ILocalScore> scoreOf;
    private readonly GapPlan plan;
    private readonly GapPenalty penalty;
    private readonly GapFiller filler;
    private readonly DrawingScale?[] scales;

    // The columns on the scales where their gaps are drawn.
    private readonly BnVariable[] drawn;
    private bool hasDrawnFromGraph;

    /// <param name="variables">The columns, with their rows in canonical order.</param>
    /// <param name="options">The score's settings.</param>
    /// <param name="counting">How to count.</param>
    /// <param name="scoreOf">Makes the score of some columns without gaps.</param>
    public GapModel(BnVariable[] variables, ScoreOptions options, CountingOptions counting, Func<BnVariable[], ILocalScore> scoreOf)
    {
        this.variables = variables;
        this.options = options;
        this.counting = counting;
        this.scoreOf = scoreOf;
        plan = new GapPlan(variables);
        penalty = new GapPenalty(variables, options.EdgePenalty);
        scales = Array.ConvertAll(variables, variable => options.Kind == ScoreKind.Flexible ? DrawingScale.Of(variable) : null);
        drawn = [.. variables.Select((variable, i) => scales[i]?.Scores ?? variable)];
        filler = new GapFiller(drawn, options.Seed);
    }

    /// <summary>See <see cref="GapPlan.RoughSearches"/>.</summary>
    public int RoughSearches => plan.RoughSearches;

    /// <summary>None until values have been drawn around a graph.</summary>
    public SparseLink[] Links { get; private set; } = [];

    /// <summary>The penalty of each arrow, once they differ.</summary>
    public Func<int, int, long>? Penalty => hasDrawnFromGraph ? penalty.Full : null;

    /// <summary>The columns with the present values, which at first are drawn from each column alone.</summary>
    public BnVariable[] Filled() => [.. filler.ToVariables().Select((filled, i) => scales[i]?.Restore(filled) ?? filled)];

    // The search has already paid the whole penalty for picking an arrow out of many, and this check sees fewer rows.
    public ObservedSupport Support() => new(variables, Filled(), scoreOf, Points.Of(options.EdgePenalty / 2));

    /// <summary>
    /// What a rough search maximises in place of a score. Values drawn from each column alone weaken its edges, and complete columns
    /// then take its place for good, so the first search keeps to the complete rows if there are enough.
    /// </summary>
    public FilledScore Rough(FilledScore score)
    {
        if (hasDrawnFromGraph)
        {
            return score with { PenaltyOf = penalty.Lenient };
        }

        return plan.FirstRows is { } rows
            ? score with { Score = scoreOf(Array.ConvertAll(variables, variable => variable.SelectRows(rows))) }
            : score;
    }

    /// <summary>Draws the values for the next search, from a <see cref="FillingGraph"/>.</summary>
    public void DrawAround(int[] order, int[][] parents, WorkerCrew crew)
    {
        if (!hasDrawnFromGraph)
        {
            Links = SparseLinks.Of(drawn, options.EdgePenalty, counting, crew);
        }

        filler.Redraw(FillingGraph.Around(order, parents, Links, variables), hasDrawnFromGraph ? plan.LaterSweeps : plan.FirstSweeps, crew);
        hasDrawnFromGraph = true;
    }

    /// <summary>Draws the values from a DAG itself, with as many sweeps as a whole search takes.</summary>
    public void DrawFrom(int[][] parents, WorkerCrew crew)
    {
        filler.Redraw(parents, plan.FirstSweeps + ((plan.RoughSearches - 1) * plan.LaterSweeps), crew);
        hasDrawnFromGraph = true;
    }

    /// <summary>A DAG without the arrows that only drawn values support.</summary>
    /// <param name="parents">The DAG.</param>
    /// <param name="isRequired">Whether the edge between two variables stays in any case.</param>
    /// <param name="crew">The workers.</param>
    public int[][] Supported(int[][] parents, Func<int, int, bool> isRequired, WorkerCrew crew)
    {
        ObservedSupport support = Support();
        int[][] kept = new int[parents.Length][];
        crew.For(parents.Length, (_, node) =>
            kept[node] = support.Keep(node, parents[node], parent => isRequired(parent, node), crew.Cancellation)
        );
        return kept;
    }
}
