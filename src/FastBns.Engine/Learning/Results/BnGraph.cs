using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;

namespace FastBns;

/// <summary>A graph with a mark at each end of each edge, and without directed cycles within a row. Immutable.</summary>
public sealed class BnGraph
{
    private readonly bool isPag;
    private CausalDiagram? diagram;

    /// <summary>For a graph whose diagram cannot be told from its edges alone.</summary>
    internal BnGraph(string name, IEnumerable<BnEdge> edges, CausalDiagram diagram)
        : this(name, diagram.Names.Names, edges) => this.diagram = diagram;

    internal BnGraph(string name, IEnumerable<string> nodes, IEnumerable<BnEdge> edges)
    {
        Name = name;
        Nodes = ReadableList.Of([.. nodes]);
        BnEdge[] sorted = BnEdge.InOrder(edges);
        foreach (BnEdge edge in sorted)
        {
            Lag = Math.Max(Lag, edge.Lag);
            isPag |= edge.FromMark == EdgeMark.Circle;
        }

        Edges = ListOf(sorted, isPag);
    }

    /// <summary>The name of the dataset or file it came from.</summary>
    public string Name { get; }

    /// <summary>The variables' names, in the source's order.</summary>
    public IReadOnlyList<string> Nodes { get; }

    /// <summary>The edges, in ordinal order of From and then To, and then by lag.</summary>
    public IReadOnlyList<BnEdge> Edges { get; private init; }

    /// <summary>The longest lag of its edges; zero if none has one.</summary>
    public int Lag { get; }

    /// <summary>
    /// Whether it is a partial ancestral graph, as FCI gives: one in which any edge may owe something to hidden causes, and an arrow may
    /// pass through nodes that were not measured. A graph with a circle is one.
    /// </summary>
    public bool IsPag
    {
        get => isPag;
        internal init
        {
            if (value && !isPag)
            {
                isPag = true;
                Edges = ListOf([.. Edges], isPag);
            }
        }
    }

    /// <summary>The nodes that stand for something unmeasured, which no adjustment set or test may use.</summary>
    public IReadOnlyList<string> UnobservedNodes
    {
        get;
        internal init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<string>([]);

    /// <summary>Orientations that were skipped.</summary>
    public IReadOnlyList<BnConflict> Conflicts
    {
        get;
        internal init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<BnConflict>([]);

    /// <summary>Triples that the collider rule could not decide.</summary>
    public IReadOnlyList<BnTriple> AmbiguousTriples
    {
        get;
        internal init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<BnTriple>([]);

    /// <summary>The nodes of a robust run that had too many neighbours to condition on them all.</summary>
    public IReadOnlyList<string> BoundedNodes
    {
        get;
        internal init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<string>([]);

    /// <summary>What the run warned of.</summary>
    public IReadOnlyList<string> Warnings
    {
        get;
        internal init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<string>([]);

    /// <summary>The settings of PC-stable that it was learned with; null when they are unknown, as for an edge list.</summary>
    public PcSettings? Settings => Learner?.ShownSettings as PcSettings;

    /// <summary>The settings of the score search that it was learned with; otherwise null.</summary>
    public ScoreSettings? ScoreSettings => Learner?.ShownSettings as ScoreSettings;

    /// <summary>The method of FCI that it was learned with; otherwise null.</summary>
    public FciSettings? FciSettings => Learner is FciLearner fci ? new FciSettings(fci.Method, fci.DSepLimit) : null;

    /// <summary>After a score search, the score of its DAGs less their edge penalties, in natural logarithms. Higher is better.</summary>
    public double? Score { get; internal init; }

    /// <summary>The work it took; null when unknown.</summary>
    public BnStatistics? Statistics { get; internal init; }

    /// <summary>The replicates behind a consensus graph; otherwise null.</summary>
    public BnBootstrapSummary? Bootstrap { get; internal init; }

    /// <summary>Whether the time limit ended the search, so that this is the last finished depth or the best graph so far.</summary>
    public bool TimedOut { get; internal init; }

    /// <summary>Whether only <see cref="IsPag"/> tells it from a plain graph, so that a file must say so.</summary>
    internal bool IsPagWithoutCircles => IsPag && EdgeWithCircle is null;

    /// <summary>An edge list cannot name its isolated nodes, so a comparison does not hold their absence against it.</summary>
    internal bool MayLackIsolatedNodes { get; init; }

    /// <summary>In a part of a graph, the nodes that have a parent outside it, or may have.</summary>
    internal IReadOnlyList<string> NodesLackingCauses { get; init; } = [];

    /// <summary>The graph that it was selected from, until it is edited or stored. Only that can explain its edges.</summary>
    internal BnGraph? Whole { get; init; }

    /// <summary>What made it; null for a graph that was drawn or edited, or read from another tool's file.</summary>
    internal Learner? Learner { get; init; }

    /// <summary>The data that it was learned from; null once it has been through a file.</summary>
    internal BnDataset? Dataset { get; init; }

    /// <summary>How its strengths take the measurements of that data.</summary>
    internal MeasurementView View
    {
        get => Learner?.View ?? field;
        init;
    } = MeasurementView.StraightLines;

    internal Provenance? Provenance { get; init; }

    internal NameIndex Names => field ??= new NameIndex(Nodes);

    /// <summary>The graph over the numbers of <see cref="Names"/>. A lag is refused.</summary>
    internal MarkedGraph Marks
    {
        get
        {
            RefuseLags("This question");
            return MarksAtAnyLag;
        }
    }

    /// <summary>Which nodes are joined, without saying at what lag, so it may have cycles. It shows relatives, not separation.</summary>
    internal MarkedGraph MarksAtAnyLag =>
        field ??= new MarkedGraph(
            Nodes.Count,
            Edges.Select(edge => new Step(Names.Resolve(edge.From), edge.FromMark, Names.Resolve(edge.To), edge.ToMark))
        );

    /// <summary>
    /// One step of time as a graph without lags: the present, and a node such as cpu[t-2] for each lagged cause. It has every present
    /// node's parents, but no edge into the past, so ask an <see cref="UnrolledGraph"/> what is separated.
    /// </summary>
    internal BnGraph OneStep => Lag == 0 ? this : field ??= FindOneStep();

    private BnEdge? EdgeWithCircle => Edges.FirstOrDefault(edge => edge.FromMark == EdgeMark.Circle);

    private ILookup<string, string> Parents =>
        field ??= Edges.Where(edge => edge.Kind == EdgeKind.Directed).ToLookup(edge => edge.To, edge => edge.From);

    /// <summary>
    /// For a DAG, the graph of its equivalence class, which is all that data can show. A graph with an undirected edge is returned
    /// as it is, and one that allows for a hidden cause is refused. An arrow with a lag stays, and may direct others.
    /// </summary>
    public BnGraph ToCpdag()
    {
        RefusePag("A CPDAG", "Use the graph as it is, with Compare-BnGraph -AsPag, or learn a CPDAG with Invoke-BnScoreSearch.");
        Refuse(edge => edge.Type.AllowsHiddenCause, "A CPDAG", "Use the graph as it is, or change the edge with Edit-BnGraph.");
        if (Edges.Any(edge => edge.Kind != EdgeKind.Directed))
        {
            return this;
        }

        return new BnGraph(Name, Nodes, Lag == 0 ? CpdagEdgesOf(ParentNumbers(), Names.Names) : LaggedCpdagEdges())
        {
            MayLackIsolatedNodes = MayLackIsolatedNodes,
            UnobservedNodes = UnobservedNodes,
            NodesLackingCauses = NodesLackingCauses,
        };
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Wording.Count(Nodes.Count, "node")}, {Wording.Count(Edges.Count, "edge")}";

    internal static IEnumerable<BnEdge> EdgesOf(Pdag graph, IReadOnlyList<string> names) =>
        graph
            .Edges()
            .Select(edge =>
                edge.IsDirected
                    ? new BnEdge(names[edge.From], names[edge.To], EdgeKind.Directed).By(graph.BasisOf(edge.From, edge.To))
                    : new BnEdge(names[edge.From], names[edge.To], EdgeKind.Undirected)
            );

    internal static IEnumerable<BnEdge> EdgesOf(Pag graph, IReadOnlyList<string> names) =>
        graph.Edges.Select(edge => new MarkedEdge(names[edge.From], edge.FromMark, names[edge.To], edge.ToMark).ToEdgeOrRefuse());

    internal static IEnumerable<BnEdge> CpdagEdgesOf(int[][] parents, IReadOnlyList<string> names)
    {
        foreach ((int child, int[] compelled) in Dag.CompelledParentsOf(parents).Index())
        {
            HashSet<int> tails = [.. compelled];
            foreach (int parent in parents[child])
            {
                yield return new BnEdge(names[parent], names[child], tails.Contains(parent) ? EdgeKind.Directed : EdgeKind.Undirected);
            }
        }
    }

    internal static BnConflict[] ConflictsOf(List<Conflict> conflicts, NameIndex names) =>
        [
            .. conflicts.Select(conflict => new BnConflict(
                names[conflict.Triple.X],
                names[conflict.Triple.Z],
                conflict.Triple.Y < 0 ? null : names[conflict.Triple.Y],
                conflict.Reason
            )),
        ];

    /// <summary>Refuses the first edge that something cannot take.</summary>
    internal void Refuse(Func<BnEdge, bool> isUnsupported, string holder, string cure)
    {
        if (Edges.FirstOrDefault(isUnsupported) is { } edge)
        {
            throw EdgeType.Refusal(edge, holder, cure);
        }
    }

    /// <summary>Refuses a PAG, for something that takes every cause as measured.</summary>
    internal void RefusePag(string holder, string cure)
    {
        if (IsPag)
        {
            string sign = EdgeWithCircle is { } edge ? $", as {Wording.Quote($"{edge}")} shows" : "";
            throw new BnException(
                "UnsupportedEdge",
                $"{holder} has no hidden causes, but '{Name}' is a PAG{sign}, so any of its edges may owe something to one. {cure} "
                    + "If you know every direction and that nothing is hidden, draw the arrows with New-BnGraph."
            );
        }
    }

    /// <summary>Why no question can be put to this PAG; null if one can, or if it is no PAG.</summary>
    internal BnException? PagRefusal(string asker)
    {
        if (!IsPag)
        {
            return null;
        }

        string holder = EdgeWithCircle is { } circled ? $"In a PAG, which {Wording.Quote($"{circled}")} makes this, " : "In a PAG, ";
        BnException? First(IEnumerable<BnEdge> edges, string cure) =>
            edges.FirstOrDefault() is { } edge ? EdgeType.Refusal(edge, holder + asker, cure) : null;
        IEnumerable<BnEdge> second = Edges.GroupBy(edge => edge.Ends).SelectMany(pair => pair.OrderBy(edge => edge.Kind).Skip(1));
        return First(Edges.Where(edge => edge.Lag > 0), "A PAG has no lags, so draw a graph of -> and <-> with New-BnGraph.")
            ?? First(Edges.Where(edge => edge.Kind == EdgeKind.Undirected), "Direct it, or make it o-o, with Edit-BnGraph -Add.")
            ?? First(second, "It says that neither causes the other, beside an arrow. Drop one with Edit-BnGraph -Remove.");
    }

    /// <summary>The graph ready for questions of separation, which <paramref name="asker"/> names in an error. A lag is refused.</summary>
    internal CausalDiagram DiagramFor(string asker)
    {
        if (diagram is not null)
        {
            return diagram;
        }

        if (PagRefusal(asker) is { } refusal)
        {
            throw refusal;
        }

        RefuseLags(asker);
        if (Edges.Any(edge => edge.Kind == EdgeKind.Bidirected))
        {
            Refuse(edge => edge.Kind == EdgeKind.Undirected, $"In a graph with <->, {asker}", "Direct it with Edit-BnGraph -Add.");
        }

        HashSet<Triple> ambiguous =
        [
            .. AmbiguousTriples.Select(triple => Triple.Of(Names.Resolve(triple.X), Names.Resolve(triple.Z), Names.Resolve(triple.Y))),
        ];
        return diagram = new CausalDiagram(Names, Marks, ambiguous, IsPag);
    }

    /// <summary>The undecided triples of a PAG that other edges still have. Without them, a copy would pass for sure of each.</summary>
    internal BnTriple[] PagTriplesAmong(IEnumerable<BnEdge> edges)
    {
        HashSet<(string, string)> pairs = IsPag ? [.. edges.Select(edge => edge.Ends)] : [];
        bool AreJoined(string one, string other) => pairs.Contains((one, other)) || pairs.Contains((other, one));
        return [.. AmbiguousTriples.Where(each => AreJoined(each.X, each.Z) && AreJoined(each.Y, each.Z) && !AreJoined(each.X, each.Y))];
    }

    /// <summary>The numbers of the unobserved nodes, and of any that the user adds to them.</summary>
    internal HashSet<int> UnobservedWith(IEnumerable<string> more) => [.. UnobservedNodes.Concat(more).Select(Names.Resolve)];

    /// <summary>The graph over the numbers of <paramref name="names"/>. Lags, and arrows that close a cycle, are refused.</summary>
    internal Pdag ToPdag(NameIndex names)
    {
        RefuseLags("This question");
        Pdag graph = Pdag.FromPairs(names.Count, Edges.Select(edge => (names.Resolve(edge.From), names.Resolve(edge.To))));
        foreach (BnEdge edge in Edges)
        {
            if (edge.Kind == EdgeKind.Directed && !graph.TryDirect(names.Resolve(edge.From), names.Resolve(edge.To), ArrowReason.Given))
            {
                throw new BnException(
                    "CyclicGraph",
                    $"The arrow {edge} closes a directed cycle in '{Name}'. Remove or reverse an arrow on it."
                );
            }
        }

        return graph;
    }

    internal void RefuseLags(string holder) => Refuse(edge => edge.Lag > 0, holder, "Remove the edges that have a lag with Edit-BnGraph.");

    private static IReadOnlyList<BnEdge> ListOf(BnEdge[] edges, bool isPag) =>
        ReadableList.Of(Array.ConvertAll(edges, edge => edge.In(isPag)));

    private int[][] ParentNumbers() => Array.ConvertAll(Names.Names, node => Parents[node].Select(Names.Resolve).ToArray());

    private BnGraph FindOneStep()
    {
        string[] nodes = [.. Nodes.Union(Edges.Select(edge => edge.Source))];
        HashSet<string> known = [.. nodes];
        IEnumerable<BnEdge> fromHidden = Edges.Where(edge => UnobservedNodes.Contains(edge.From));
        return new BnGraph(Name, nodes, Edges.Select(edge => edge.Unrolled()))
        {
            UnobservedNodes = [.. UnobservedNodes.Union(fromHidden.Select(edge => edge.Source))],
            AmbiguousTriples = [.. AmbiguousTriples.Where(triple => known.IsSupersetOf([triple.X, triple.Z, triple.Y]))],
        };
    }

    /// <summary>Two further causes make each node of the past a collider. That compels the arrows out of it, as time does.</summary>
    private IEnumerable<BnEdge> LaggedCpdagEdges()
    {
        NameIndex names = OneStep.Names;
        int[][] parents = [.. OneStep.ParentNumbers(), [], []];
        foreach (BnEdge edge in Edges.Where(edge => edge.Lag > 0))
        {
            parents[names.Resolve(edge.Source)] = [names.Count, names.Count + 1];
        }

        int[][] compelled = Dag.CompelledParentsOf(parents);
        bool IsCompelled(BnEdge edge) => compelled[names.Resolve(edge.To)].Contains(names.Resolve(edge.Source));
        return Edges.Select(edge =>
            new BnEdge(edge.From, edge.To, IsCompelled(edge) ? EdgeKind.Directed : EdgeKind.Undirected).WithLag(edge.Lag)
        );
    }
}
