using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>
/// Turns a graph with lags into one without, which has a node such as cpu[t-2] for each column at each step, and the edges repeated.
/// Any question can then be put to that. Its nodes before a horizon are unobserved, and it goes back so much further that every answer
/// about the nodes within the horizon is that of the endless graph.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="asker">What to name in an error.</param>
/// <param name="unobserved">Further nodes that were not measured. A column's plain name stands for all its steps.</param>
internal sealed class UnrolledGraph(BnGraph graph, string asker, IEnumerable<string> unobserved)
{
    private const int MostNodesAndEdges = 2_000_000;

    // How many times the longest lag an adjustment set may reach back before the nodes of its question.
    private const int MostSpans = 8;

    private readonly CausalDiagram oneStep = OneStepOf(graph, asker);
    private readonly HashSet<LaggedName> hidden = [.. graph.UnobservedNodes.Concat(unobserved).Select(name => PlaceIn(graph, name))];
    private int? farthestCause;

    /// <summary>Whether a question about these names is one about time.</summary>
    public static bool IsNeeded(BnGraph graph, IEnumerable<string> names) =>
        graph.Lag > 0 || names.Any(name => Unrolling.NamesStep(graph.Names, name));

    /// <summary>The name in an unrolled graph of what the user typed, as in CPU[t] or cpu[t-1].</summary>
    public string NameOf(string text) => PlaceIn(graph, text).ToString();

    /// <summary>For a question about these nodes.</summary>
    public BnGraph Around(IEnumerable<string> names) => To(EarliestOf(names));

    /// <summary>For any question about the nodes from the present back to the horizon.</summary>
    public BnGraph To(int horizon)
    {
        farthestCause ??= CommonCauses.FarthestIn(graph.Names, oneStep) ?? throw TooLarge();
        return Build(horizon, (long)horizon + graph.Lag + farthestCause.Value);
    }

    /// <summary>
    /// For what separates a node of the present from the others back to the horizon. Without hidden causes that is its parents,
    /// so nothing earlier is needed.
    /// </summary>
    public BnGraph ForPresent(int horizon)
    {
        horizon = Math.Max(horizon, graph.Lag);
        return hidden.Count > 0 || graph.Edges.Any(edge => edge.Type.AllowsHiddenCause) ? To(horizon) : Build(horizon, horizon);
    }

    /// <summary>
    /// For adjustment. The horizon takes in the causes of the nodes named, and goes further only if that may block a path through
    /// hidden causes.
    /// </summary>
    public BnGraph ForAdjustment(string treatment, string outcome, IEnumerable<string> others)
    {
        int earliest = EarliestOf([treatment, outcome, .. others]);
        for (int spans = 1; spans <= MostSpans; spans++)
        {
            int horizon = earliest + (spans * graph.Lag);
            BnGraph unrolled = To(horizon);
            CausalDiagram diagram = unrolled.DiagramFor(asker);
            int from = diagram.Names.Resolve(NameOf(treatment)),
                to = diagram.Names.Resolve(NameOf(outcome));
            List<Step>? open = from == to ? null : new Adjustment(diagram, from, to, unrolled.UnobservedWith([])).Sets.UnblockablePath();
            if (open is null || !open.Select(step => diagram.PlaceOf(step.To)).Any(node => node.Lag > horizon && !IsHidden(node)))
            {
                return unrolled;
            }
        }

        throw new BnException(
            "NoAdjustmentSet",
            $"No set of variables from the last {Wording.Count(earliest + (MostSpans * graph.Lag), "step")} gives the effect of "
                + $"'{NameOf(treatment)}' on '{NameOf(outcome)}', and whether a longer one does cannot be told. Measure a hidden cause."
        );
    }

    private static CausalDiagram OneStepOf(BnGraph graph, string asker) =>
        !graph.IsPag
            ? graph.OneStep.DiagramFor(asker)
            : throw graph.PagRefusal(asker)
                ?? new BnException(
                    "InvalidSetting",
                    $"'{graph.Name}' is a PAG, which has no lags, so {asker} cannot ask it about earlier steps. Ask about one row."
                );

    private static LaggedName PlaceIn(BnGraph graph, string text) => Unrolling.Resolve(graph.Names, text);

    private static BnEdge Earlier(BnEdge edge, int steps)
    {
        LaggedName from = new(edge.From, edge.Lag + steps),
            to = new(edge.To, steps);
        return BnEdge.Of($"{from}", $"{to}", edge.Kind, edge.Confidence, edge.DirectionConfidence).By(edge.DirectedBy);
    }

    private int EarliestOf(IEnumerable<string> names) => names.Select(name => PlaceIn(graph, name).Lag).DefaultIfEmpty().Max();

    private bool IsHidden(LaggedName node) => hidden.Contains(node) || hidden.Contains(node with { Lag = 0 });

    private BnGraph Build(int horizon, long depth)
    {
        if (GraphRules.FindClash(graph.Nodes) is { } clash)
        {
            throw new BnException("InvalidGraph", $"In '{graph.Name}', {clash}");
        }

        if ((depth + 1) * (graph.Nodes.Count + graph.Edges.Count) > MostNodesAndEdges)
        {
            throw TooLarge();
        }

        Unrolling unrolling = new(graph.Names, oneStep.Names, (int)depth);
        IEnumerable<BnEdge> CopiesOf(BnEdge edge) => Enumerable.Range(0, (int)depth - edge.Lag + 1).Select(steps => Earlier(edge, steps));
        return new BnGraph(graph.Name, graph.Edges.SelectMany(CopiesOf), new CausalDiagram(oneStep, unrolling))
        {
            UnobservedNodes = [.. unrolling.Names.Names.Where((_, node) => unrolling[node].Lag > horizon || IsHidden(unrolling[node]))],
            NodesLackingCauses = graph.NodesLackingCauses,
        };
    }

    private BnException TooLarge() =>
        new(
            "TooLarge",
            $"{asker} cannot tell the answer, since '{graph.Name}' is too large to follow far enough back in time. "
                + "Ask a part of it, from Select-BnGraph -Relation Ancestors, or use shorter lags."
        );
}
