using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Questions;

namespace FastBns.Studies;

/// <summary>An edge with its strength and confidences, why it is there, and its effect. A hidden cause has no effect.</summary>
internal sealed record EdgeFinding(BnEdge Edge, BnEvidence? Evidence, EffectFinding? Effect);

/// <summary>Gathers what the other questions say about one column and the part of a graph around it.</summary>
internal sealed class TargetStudy
{
    /// <summary>The tests of a whole graph grow with the square of its nodes.</summary>
    public const int MostNodesToTest = 100;

    private const double LeastConfidenceOfAbsent = 0.2;

    private readonly StudyRequest request;
    private readonly List<string> warnings = [];

    public TargetStudy(StudyRequest request)
    {
        // A part shows what to draw, and the whole graph what to adjust for.
        BnGraph shown = request.Graph;
        request = request with { Graph = shown.Whole ?? shown };
        this.request = request;
        Dataset = request.Dataset ?? Graph.Dataset ?? throw Evidence.LacksData(Graph);
        Target = shown.Names[shown.Names.Resolve(request.Target)];
        CheckColumns();
        BnGraph part = GraphSelection.Of(shown, [Target], request.Relations, warnings.Add);
        request.Progress("Finding evidence", -1);
        BnEvidence[]? evidence = FindEvidence(part.Edges);
        Stability = EdgeStability.Of(request, Dataset, warnings.Add);
        List<EdgeFinding> edges = [];
        foreach ((int place, BnEdge edge) in part.Edges.Index())
        {
            request.Progress("Estimating effects", (double)place / part.Edges.Count);
            BnEdge measured = Measured(edge, evidence?[place]);
            edges.Add(new EdgeFinding(Stability?.Rate(measured) ?? measured, evidence?[place], EffectAlong(edge)));
        }

        Edges = [.. edges.OrderBy(each => RankOf(each.Edge)).ThenByDescending(each => each.Edge.Strength)];
        Part = new BnGraph(part.Name, part.Nodes, edges.Select(each => each.Edge))
        {
            IsPag = part.IsPag,
            UnobservedNodes = part.UnobservedNodes,
        };
        IndirectEffects = [.. IndirectCausesIn(part).Select(cause => EffectFinding.Of(request, Dataset, cause, Target))];
        request.Progress("Testing the graph", -1);
        Independences = TestGraph();
    }

    public BnGraph Graph => request.Graph;

    public BnDataset Dataset { get; }

    public string Target { get; }

    public BnGraph Part { get; }

    /// <summary>Those into the target first, then its others, then the rest, and each kind by falling strength.</summary>
    public EdgeFinding[] Edges { get; }

    /// <summary>On the target, of the part's nodes that reach it only through others.</summary>
    public EffectFinding[] IndirectEffects { get; }

    public EdgeStability? Stability { get; }

    /// <summary>Those that the whole graph implies, the worst first; null if they were not tested.</summary>
    public BnImpliedIndependence[]? Independences { get; }

    /// <summary>Those of the graph, and those that arose here. An effect keeps its own.</summary>
    public IEnumerable<string> Warnings => Graph.Warnings.Concat(warnings);

    /// <summary>Edges at the target that the graph lacks, and many resamples had.</summary>
    public BnEdge[] NearMisses
    {
        get
        {
            HashSet<(string, string)> present = [.. Graph.Edges.Select(edge => edge.Ends)];
            IEnumerable<BnEdge> absent = (Stability?.Summary.Edges ?? []).Where(edge => Touches(edge) && !present.Contains(edge.Ends));
            return [.. absent.Where(edge => edge.Confidence >= LeastConfidenceOfAbsent).OrderByDescending(edge => edge.Confidence)];
        }
    }

    private bool HasOwnData => Dataset == Graph.Dataset;

    public bool Touches(BnEdge edge) => edge.From == Target || edge.To == Target;

    private int RankOf(BnEdge edge) =>
        edge.To == Target && !edge.Type.IsSymmetric ? 0
        : Touches(edge) ? 1
        : 2;

    private void CheckColumns()
    {
        NameIndex columns = NameIndex.Of(Dataset);
        if (Graph.Nodes.Except(Graph.UnobservedNodes).Where(node => columns.Find(node) < 0).ToArray() is [_, ..] absent)
        {
            throw new BnException(
                "NodeSetsDiffer",
                $"'{Dataset.Name}' lacks the graph's {Wording.Names(absent)}. Pass the graph's own data, correct the name, "
                    + "or mark what was not measured with Edit-BnGraph -Unobserved."
            );
        }

        if (Graph is { Bootstrap: not null, Statistics.RowCount: int rows } && rows != Dataset.RowCount)
        {
            warnings.Add($"The confidences are from {Wording.Count(rows, "row")} of other data than '{Dataset.Name}'.");
        }
    }

    private BnEvidence[]? FindEvidence(IReadOnlyList<BnEdge> edges)
    {
        try
        {
            EvidenceRequest question = EvidenceRequest.ForPage(Graph, edges, request.Cancellation);
            return Evidence.For(question with { Dataset = HasOwnData ? null : Dataset });
        }
        catch (BnException refusal) when (refusal.ErrorId is "NoEvidence" or "UnsupportedEdge")
        {
            warnings.Add($"The edges were not tested. {refusal.Message}");
            return null;
        }
    }

    /// <summary>A strength that came with the graph may be from other data.</summary>
    private BnEdge Measured(BnEdge edge, BnEvidence? evidence) =>
        HasOwnData ? edge
        : edge.Equals(evidence?.Edge) && evidence.Edge.Measure is { } measure ? edge.With(new Lazy<EdgeMeasure>(measure))
        : edge.With(null);

    private EffectFinding? EffectAlong(BnEdge edge) =>
        edge.Kind == EdgeKind.Bidirected ? null
        : edge.Type.IsSymmetric && edge.From == Target ? EffectFinding.Of(request, Dataset, edge.To, Target)
        : EffectFinding.Of(request, Dataset, edge.Source, edge.To);

    private IEnumerable<string> IndirectCausesIn(BnGraph part)
    {
        // With lags, an effect needs a step in time, and a path does not say which.
        if (Graph.Lag > 0)
        {
            return [];
        }

        Walk upwards = new(Graph.Marks, [Graph.Names.Resolve(Target)], (_, step) => step.IsToParent);
        IEnumerable<string> direct = Graph.Edges.Where(Touches).SelectMany(edge => new[] { edge.From, edge.To });
        return upwards.Nodes.Select(node => Graph.Names[node]).Intersect(part.Nodes).Except([Target, .. direct]);
    }

    private BnImpliedIndependence[]? TestGraph()
    {
        if (Graph.Nodes.Count > MostNodesToTest)
        {
            return null;
        }

        if (Graph.NodesLackingCauses.Count > 0)
        {
            warnings.Add($"The graph is a part that lacks causes of {Wording.Names(Graph.NodesLackingCauses, 5)}, so it was not tested.");
            return null;
        }

        try
        {
            PcSettings settings = new() { Robust = true, Alpha = GraphTest.UsualAlpha, Threads = request.Threads };
            List<string> own = [];
            BnImpliedIndependence[] rows = new GraphTest(Graph, Dataset, [], settings).Run(own.Add, request.Cancellation);
            warnings.AddRange(own.Select(warning => $"In testing the graph against the data: {warning}"));
            return rows;
        }
        catch (BnException refusal)
        {
            warnings.Add($"The graph was not tested against the data. {refusal.Message}");
            return null;
        }
    }
}
