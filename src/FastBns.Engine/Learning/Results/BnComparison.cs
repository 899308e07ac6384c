using FastBns.Data;
using FastBns.Learning;

namespace FastBns;

/// <summary>How far a graph is from a reference. A ratio with nothing to count is 1.</summary>
public sealed class BnComparison
{
    /// <summary>Compares two graphs over the same nodes.</summary>
    public BnComparison(BnGraph graph, BnGraph reference)
    {
        static string[] OnlyIn(BnGraph one, BnGraph other) =>
            other.MayLackIsolatedNodes && one.Nodes.Intersect(other.Nodes).Any() ? [] : [.. one.Nodes.Except(other.Nodes)];
        string[] onlyGraph = OnlyIn(graph, reference),
            onlyReference = OnlyIn(reference, graph);
        if (onlyGraph.Length + onlyReference.Length > 0)
        {
            static string Only(string[] names, string side) => names.Length == 0 ? "" : $" Only in the {side}: {Wording.Names(names)}.";
            throw new BnException(
                "NodeSetsDiffer",
                $"'{graph.Name}' and '{reference.Name}' have different nodes.{Only(onlyGraph, "graph")}{Only(onlyReference, "reference")}"
                    + " Compare graphs over the same variables."
            );
        }

        HashSet<BnEdge> learned = [.. graph.Edges],
            wanted = [.. reference.Edges];

        // Where both graphs have an edge that the other lacks between the same pair, that is one edge with other marks.
        // At another lag it is another edge.
        Dictionary<((string, string), int), Queue<BnEdge>> unmatched = reference
            .Edges.Where(edge => !learned.Contains(edge))
            .GroupBy(edge => (edge.Ends, edge.Lag))
            .ToDictionary(pair => pair.Key, pair => new Queue<BnEdge>(pair));
        List<BnEdge> extra = [],
            misdirected = [];
        foreach (BnEdge edge in graph.Edges.Where(edge => !wanted.Contains(edge)))
        {
            if (unmatched.TryGetValue((edge.Ends, edge.Lag), out Queue<BnEdge>? others) && others.TryDequeue(out BnEdge? counterpart))
            {
                misdirected.Add(edge);
                WrongMarks += EndsOf(edge).Except(EndsOf(counterpart)).Count();
            }
            else
            {
                extra.Add(edge);
            }
        }

        static bool IsArrow(BnEdge edge) => edge.Kind == EdgeKind.Directed;
        Name = graph.Name;
        Missing = ReadableList.Of(BnEdge.InOrder(unmatched.Values.SelectMany(left => left)));
        Extra = ReadableList.Of([.. extra]);
        Misdirected = ReadableList.Of([.. misdirected]);
        (Precision, Recall, F1) = Score(learned.Count - Extra.Count, learned.Count, wanted.Count);
        (ArrowPrecision, ArrowRecall, ArrowF1) = Score(
            graph.Edges.Count(edge => IsArrow(edge) && wanted.Contains(edge)),
            graph.Edges.Count(IsArrow),
            reference.Edges.Count(IsArrow)
        );
        HashSet<(string, string, EdgeMark)> heads = ArrowheadsOf(graph),
            wantedHeads = ArrowheadsOf(reference);
        (ArrowheadPrecision, ArrowheadRecall, _) = Score(heads.Count(wantedHeads.Contains), heads.Count, wantedHeads.Count);
    }

    /// <summary>The name of the graph that was scored.</summary>
    public string Name { get; }

    /// <summary>The structural Hamming distance: the missing, extra and misdirected edges, one each.</summary>
    public int Shd => Missing.Count + Extra.Count + Misdirected.Count;

    /// <summary>The share of the graph's edges that the reference has, ignoring direction.</summary>
    public double Precision { get; }

    /// <summary>The share of the reference's edges that the graph has, ignoring direction.</summary>
    public double Recall { get; }

    /// <summary>The harmonic mean of Precision and Recall.</summary>
    public double F1 { get; }

    /// <summary>The share of the graph's arrows that the reference has.</summary>
    public double ArrowPrecision { get; }

    /// <summary>The share of the reference's arrows that the graph has.</summary>
    public double ArrowRecall { get; }

    /// <summary>The harmonic mean of ArrowPrecision and ArrowRecall.</summary>
    public double ArrowF1 { get; }

    /// <summary>The share of the graph's arrowheads, on edges of any kind, that the reference has.</summary>
    public double ArrowheadPrecision { get; }

    /// <summary>The share of the reference's arrowheads, on edges of any kind, that the graph has.</summary>
    public double ArrowheadRecall { get; }

    /// <summary>The ends whose marks differ, on the edges that both have: one or two for each misdirected edge.</summary>
    public int WrongMarks { get; }

    /// <summary>
    /// After <see cref="AsPag"/> with a DAG, the graph's arrows whose tail is no cause of their head, directly or through other nodes.
    /// Otherwise null.
    /// </summary>
    public IReadOnlyList<BnEdge>? FalseArrows { get; private init; }

    /// <summary>The reference's edges that the graph lacks.</summary>
    public IReadOnlyList<BnEdge> Missing { get; }

    /// <summary>The graph's edges that the reference lacks.</summary>
    public IReadOnlyList<BnEdge> Extra { get; }

    /// <summary>The graph's edges that have other marks in the reference.</summary>
    public IReadOnlyList<BnEdge> Misdirected { get; }

    /// <summary>
    /// Compares a graph with the PAG of a DAG, whose nodes that the graph lacks are hidden. A reference that is a PAG is used as it is.
    /// The graph's undirected edges count as o-o.
    /// </summary>
    public static BnComparison AsPag(BnGraph graph, BnGraph reference, CancellationToken cancellation = default)
    {
        BnGraph circled = PagReference.WithCircles(graph);
        PagReference truth = new(reference, graph.Nodes, cancellation);
        return new BnComparison(circled, truth.Pag)
        {
            FalseArrows = truth.FalseArrowsOf(circled) is { } arrows ? ReadableList.Of(arrows) : null,
        };
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"SHD {Shd}, F1 {F1:0.000}");

    private static (string At, string Other, EdgeMark Mark)[] EndsOf(BnEdge edge) =>
        [(edge.Source, edge.To, edge.FromMark), (edge.To, edge.Source, edge.ToMark)];

    private static HashSet<(string, string, EdgeMark)> ArrowheadsOf(BnGraph graph) =>
        [.. graph.Edges.SelectMany(EndsOf).Where(end => end.Mark == EdgeMark.Arrow)];

    private static (double, double, double) Score(double right, int found, int wanted) =>
        (found == 0 ? 1 : right / found, wanted == 0 ? 1 : right / wanted, found + wanted == 0 ? 1 : 2 * right / (found + wanted));
}
