using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;

namespace FastBns.Questions;

/// <summary>Makes a graph from typed edges, from nothing or from another graph, which stays as it was.</summary>
internal sealed class GraphEditor
{
    private readonly BnGraph? original;
    private readonly string name;
    private readonly List<string> nodes = [];
    private readonly HashSet<string> known = [];
    private readonly HashSet<string> unobserved = [];
    private readonly HashSet<BnEdge> originalEdges = [];
    private readonly Dictionary<(string, string), List<BnEdge>> edges = [];
    private bool isPag;

    public GraphEditor(string name) => this.name = name;

    public GraphEditor(BnGraph graph)
        : this(graph.Name)
    {
        original = graph;
        originalEdges.UnionWith(graph.Edges);
        Include(graph);
    }

    /// <summary>Takes in a whole graph, before any edge is added.</summary>
    public void Include(BnGraph graph)
    {
        nodes.AddRange(graph.Nodes.Except(known));
        known.UnionWith(graph.Nodes);
        isPag |= graph.IsPag;
        unobserved.UnionWith(graph.UnobservedNodes);
        foreach (BnEdge edge in graph.Edges)
        {
            Between(edge).Add(edge);
        }
    }

    /// <summary>The edges of a chain, among the nodes so far and any new ones.</summary>
    public List<BnEdge> Parse(string text) =>
        EdgeText.Parse(text, side => known.Contains(Resolve(side))).ConvertAll(edge => edge.ToEdgeOrRefuse());

    public void AddNode(string node)
    {
        if (node.Length == 0)
        {
            throw new BnException("InvalidGraph", "A node needs a name. Remove the empty one.");
        }

        if (known.Add(Resolve(node)))
        {
            nodes.Add(node);
        }
    }

    public void MarkUnobserved(string node) =>
        unobserved.Add(known.Contains(Resolve(node)) ? Resolve(node) : throw new NameIndex(nodes).Unknown(node));

    /// <summary>
    /// An edge takes the place of one that the original has between the same pair, except that an arrow and a bidirected edge stand
    /// together outside a PAG, and an arrow is not turned round. <see cref="Build"/> refuses all else that clashes.
    /// </summary>
    public void Add(BnEdge edge)
    {
        AddNode(edge.From);
        AddNode(edge.To);
        edge = Resolve(edge);
        List<BnEdge> between = Between(edge);
        if (between.IndexOf(edge) is >= 0 and int same)
        {
            // To type an arrow is to vouch for it.
            between[same] = between[same].DirectedBy == DirectionBasis.Shape ? between[same].By(null) : between[same];
            return;
        }

        bool GivesWay(BnEdge old) =>
            originalEdges.Contains(old)
            && (isPag || !old.CanStandBeside(edge))
            && !(old.Kind == EdgeKind.Directed && edge.Kind == EdgeKind.Directed);
        between.RemoveAll(GivesWay);
        between.Add(edge);
    }

    /// <summary>An undirected edge stands for whatever joins the pair within a row. A lagged edge must be named with its lag.</summary>
    public void Remove(BnEdge edge)
    {
        edge = Find(edge, "remove", matchesAny: edge.Kind == EdgeKind.Undirected);
        Between(edge).RemoveAll(old => edge.Kind == EdgeKind.Undirected || old.Equals(edge));
    }

    public void Reverse(BnEdge edge)
    {
        edge = Find(edge, "reverse", matchesAny: false);
        if (edge.Type.IsSymmetric)
        {
            throw new BnException("InvalidEdge", $"'{edge}' has no direction to reverse. Give it one with -Add '{edge.From}->{edge.To}'.");
        }

        if (edge.Lag > 0)
        {
            throw new BnException("InvalidEdge", $"'{edge}' cannot point back in time. Use -Remove for it, and -Add for another arrow.");
        }

        Between(edge).Remove(edge);
        Between(edge).Add(new BnEdge(edge.To, edge.From, edge.Kind));
    }

    /// <summary>The graph no longer is what a learner made, but it keeps the data if that still has every node.</summary>
    public BnGraph Build(Action<string> warn)
    {
        List<BnEdge> all = [.. BnEdge.InOrder(edges.Values.SelectMany(between => between))];
        if (GraphRules.FindFault(nodes, all) is (string errorId, string problem))
        {
            throw new BnException(errorId, $"In '{name}', {problem}");
        }

        WarnOfSpellings(warn);
        BnDataset? dataset = nodes.Count == original?.Nodes.Count ? original.Dataset : null;
        if (dataset is not null)
        {
            all = new EdgeStrengths(dataset, original!.View).AddTo(all);
        }
        else if (original is not null)
        {
            // A strength is given the other parents, which may have changed.
            all = all.ConvertAll(edge => edge.With(null));
        }

        return new BnGraph(name, nodes, all)
        {
            IsPag = isPag,
            AmbiguousTriples = original?.PagTriplesAmong(all) ?? [],
            Dataset = dataset,
            View = original?.View ?? MeasurementView.StraightLines,
            UnobservedNodes = nodes.FindAll(unobserved.Contains),
            MayLackIsolatedNodes = original?.MayLackIsolatedNodes ?? false,
            NodesLackingCauses = original?.NodesLackingCauses ?? [],
        };
    }

    private void WarnOfSpellings(Action<string> warn)
    {
        if (original is null)
        {
            if (nodes.GroupBy(node => node, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } alike)
            {
                warn($"{Wording.Names(alike)} are separate nodes, though they differ only in case. Spell them alike if they are one.");
            }

            return;
        }

        foreach (string added in nodes.Skip(original.Nodes.Count))
        {
            if (original.Nodes.FirstOrDefault(node => Misspelling.Links(node, added)) is { } meant)
            {
                warn($"{Wording.Quote(added)} is a new node. Did you mean {Wording.Quote(meant)}?");
                return;
            }
        }
    }

    /// <summary>A node of the original may be named in any case.</summary>
    private string Resolve(string node) =>
        !known.Contains(node) && original?.Names.Find(node) is >= 0 and int found ? original.Names[found] : node;

    private BnEdge Resolve(BnEdge edge) =>
        Resolve(edge.From) == edge.From && Resolve(edge.To) == edge.To
            ? edge
            : new BnEdge(Resolve(edge.From), Resolve(edge.To), edge.Kind).WithLag(edge.Lag);

    private List<BnEdge> Between(BnEdge edge)
    {
        if (!edges.TryGetValue(edge.Ends, out List<BnEdge>? between))
        {
            between = [];
            edges[edge.Ends] = between;
        }

        return between;
    }

    private BnEdge Find(BnEdge edge, string purpose, bool matchesAny)
    {
        edge = Resolve(edge);
        if (Array.Find([edge.From, edge.To], node => !known.Contains(node)) is { } unknown)
        {
            throw new NameIndex(nodes).Unknown(unknown);
        }

        List<BnEdge> between = Between(edge);
        if (matchesAny ? between.Count == 0 : !between.Contains(edge))
        {
            bool JoinsThem(BnEdge old) => (old.From, old.To) == (edge.From, edge.To) || (old.From, old.To) == (edge.To, edge.From);
            BnEdge[] atAnyLag = BnEdge.InOrder(edges.Values.SelectMany(others => others).Where(JoinsThem));
            string actual = atAnyLag.Length == 0 ? "They are not joined" : $"It has {Wording.Names(atAnyLag.Select(old => $"{old}"))}";
            throw new BnException(
                "UnknownEdge",
                $"'{name}' has no edge '{edge}' to {purpose}. {actual}. Name an edge as its Edges show it."
            );
        }

        return edge;
    }
}
