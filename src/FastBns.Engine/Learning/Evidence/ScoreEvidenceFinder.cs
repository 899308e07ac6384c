using FastBns.Counting;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.Learning;

/// <summary>
/// Explains a score search's graph by scoring one of its DAGs with an edge more or less: the DAG that a network is fitted to.
/// </summary>
internal sealed class ScoreEvidenceFinder
{
    private const string NoSharedRows = "No row has a value for both, so the data cannot tell.";

    private readonly NameIndex names;
    private readonly BnVariable[] variables;
    private readonly Presence? presence;
    private readonly int rowCount;
    private readonly MeasurementView view;
    private readonly Dictionary<Pair, Lead>? leads;
    private readonly PriorKnowledge knowledge;
    private readonly int[][] parents;
    private readonly Pdag cpdag;
    private readonly Pdag dag;
    private readonly Objective objective;
    private readonly Dictionary<(string, string), BnEdge> edges;
    private readonly int maxParents;

    public ScoreEvidenceFinder(EvidenceRequest request, ScoreSettings settings)
    {
        BnGraph graph = request.Graph;
        CancellationToken cancellation = request.Cancellation;
        BnDataset dataset = settings.Prepare(request.Dataset ?? graph.Dataset ?? throw Evidence.LacksData(graph));
        names = graph.Names;
        bool hasSameNodes = names.Names.SequenceEqual(NameIndex.Of(dataset).Names);
        if (!hasSameNodes || graph.Score is null || graph.Edges.Any(edge => edge.Type.AllowsHiddenCause))
        {
            throw Evidence.OtherData(graph, dataset);
        }

        settings = settings.For(dataset);
        variables = dataset.VariablesByName();
        presence = Presence.Of(variables);
        rowCount = dataset.RowCount;
        view = settings.ScoreOptions.View;
        leads = (graph.Provenance as ShapeProvenance)?.Leads;
        maxParents = settings.MaxParents;
        knowledge = settings.KnowledgeOf(names);
        parents = Equivalence.Extend(graph.ToPdag(names)).Parents;
        using WorkerCrew crew = new(Environment.ProcessorCount, cancellation);
        ScoreModel model = new(dataset, settings.ScoreOptions, new CountingOptions());
        FilledScore score = model.Given(parents, crew);
        objective = score.CreateObjective(cancellation);
        cpdag = Equivalence.CpdagOf(parents, knowledge);
        dag = Pdag.FromParents(parents);
        IEnumerable<BnEdge> own = model.WeighsShape ? graph.Edges : BnGraph.EdgesOf(cpdag, names.Names);
        edges = new EdgeStrengths(dataset, view).AddTo(own).ToDictionary(edge => edge.Ends);
        if (request.Dataset is null)
        {
            return;
        }

        // With gaps the score is that of one draw, which only the whole search could make again.
        bool isItsData = model.Gaps is not null
            ? (graph.Statistics?.RowCount ?? dataset.RowCount) == dataset.RowCount && graph.Edges.All(HasSameStrength)
            : Math.Abs(score.Of(parents, cancellation) - graph.Score.Value) <= 0.01;
        if (!isItsData)
        {
            throw Evidence.OtherData(graph, dataset);
        }
    }

    /// <summary>As in "lose 12.5".</summary>
    public static string InWords(double change) =>
        FormattableString.Invariant($"{(change > 0 ? "gain" : "lose")} {Math.Abs(change):#,0.0}");

    public BnEvidence Explain((string X, string Y) named)
    {
        int x = names.Resolve(named.X),
            y = names.Resolve(named.Y);
        Pair pair = Evidence.PairOf(x, y);
        if (!dag.AreAdjacent(x, y))
        {
            return ExplainAbsent(x, y);
        }

        (int from, int to) = dag.HasArrow(x, y) ? (x, y) : (y, x);
        int[] others = Array.FindAll(parents[to], parent => parent != from);
        double change = ChangeOf(to, others);
        BnEdge edge = edges[(names[pair.Low], names[pair.High])];
        ArrowReason rule = edge.DirectedBy == DirectionBasis.Shape ? ArrowReason.Shape : cpdag.ReasonFor(from, to);
        bool isRequired = knowledge.RequiredEdges.Contains(pair);
        string required = isRequired ? "Prior knowledge requires the edge. " : "";
        string ofLink = $"{required}Without the edge the score would {InWords(change)}.";
        return new BnEvidence(names[x], names[y])
        {
            Edge = edge,
            Given = ReadableList.Of(Array.ConvertAll(others, parent => names[parent])),
            ScoreChange = change,
            Rule = rule == ArrowReason.None ? null : rule.ToString(),
            Reason = rule == ArrowReason.Shape ? ofLink + OfShape(pair) : ofLink,
            ReasonOfLink = ofLink,
            IsRequired = isRequired,
            IsBorneOut = change < 0,
            SummaryOfLink = (isRequired ? $"{PlainWords.Required} " : "") + PlainWords.OfFit(-change),
        };
    }

    private string OfShape(Pair pair)
    {
        bool isOwn = leads is not null && leads.GetValueOrDefault(pair).IsClear;
        return $" Only the shape of the data directs it{(isOwn ? $": the other way would {InWords(-leads![pair].Nats)}" : "")}."
            + Evidence.OfShape;
    }

    private bool HasSameStrength(BnEdge edge) =>
        edge.Strength is not { } stored || Math.Abs(stored - (edges[edge.Ends].Strength ?? stored)) < 0.001;

    private BnEvidence ExplainAbsent(int x, int y)
    {
        (int From, int To, double Change)[] arrows =
        [
            .. new (int From, int To)[] { (x, y), (y, x) }
                .Where(arrow => knowledge.AllowsArrow(arrow.From, arrow.To) && !dag.WouldCloseCycle(arrow.From, arrow.To))
                .Where(arrow => parents[arrow.To].Length < maxParents && !objective.IsTooThin(arrow.To, [.. parents[arrow.To], arrow.From]))
                .Select(arrow => (arrow.From, arrow.To, Change: ChangeOf(arrow.To, [.. parents[arrow.To], arrow.From])))
                .Where(arrow => double.IsFinite(arrow.Change))
                .OrderByDescending(arrow => arrow.Change),
        ];
        int shared = presence?.CountComplete(x, y, []) ?? rowCount;
        if (shared == 0 && !knowledge.ForbidsEdge(Pair.Of(x, y)))
        {
            return new BnEvidence(names[x], names[y])
            {
                LacksEvidence = true,
                Reason = NoSharedRows,
                SummaryOfLink = NoSharedRows,
            };
        }

        string ofGaps = 2 * shared < rowCount
            ? $" Only {Wording.Number(shared)} of {Wording.Count(rowCount, "row")} have both, and the values drawn for the rest "
                + "speak against an absent edge. Test-BnIndependence uses those rows alone."
            : "";
        string? limit = StraightLines.LimitFor(variables[x], variables[y], view, "Invoke-BnScoreSearch -Robust");
        string? NoteOn(double change) =>
            view == MeasurementView.Curves && change > 0
                ? "The search left it out, as it pays only by the shape of the noise or in this DAG. Test-BnIndependence -Test Flexible "
                    + "checks the pair."
                : limit;
        return arrows is [(int from, int to, double change), ..]
            ? new BnEvidence(names[x], names[y])
            {
                ScoreChange = change,
                Reason = $"With {names[from]} -> {names[to]} the score would {InWords(change)}.{ofGaps} {NoteOn(change)}".TrimEnd(),
                SummaryOfLink = PlainWords.OfFit(change)
                    + (ofGaps.Length > 0 ? " Under half of the rows have both, so a link could have been missed." : "")
                    + (StraightLines.AreAssumed(variables[x], variables[y], view) ? $" {PlainWords.OnlyLines}" : ""),
            }
            : new BnEvidence(names[x], names[y])
            {
                Reason = knowledge.ForbidsEdge(Pair.Of(x, y))
                    ? "Prior knowledge forbids the edge."
                    : "Either arrow would close a cycle, break prior knowledge or -MaxParents, or leave too few rows for its table.",
                SummaryOfLink = knowledge.ForbidsEdge(Pair.Of(x, y))
                    ? PlainWords.Forbidden
                    : "The search had no way to add this edge to the graph, so it was not weighed.",
            };
    }

    private double ChangeOf(int node, int[] newParents)
    {
        long changed = objective.ScoreInFull(node, newParents);
        return changed <= Points.Impossible ? double.NegativeInfinity : Points.ToNats(changed - objective.ScoreInFull(node, parents[node]));
    }
}
