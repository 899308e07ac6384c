using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>
/// A DAG with or without bidirected edges, a CPDAG or a PAG, ready for questions. The DAGs of a CPDAG agree on what is separated,
/// as do the MAGs of a PAG, so one of them stands for all.
/// </summary>
internal sealed class CausalDiagram
{
    private readonly HashSet<int> doubtful = [];
    private readonly IReadOnlySet<Triple> ambiguous;

    // Null unless this repeats one step of time.
    private readonly (CausalDiagram OneStep, Unrolling Unrolling)? repeats;

    /// <param name="names">The nodes' names.</param>
    /// <param name="drawn">The graph. It has undirected edges only beside arrows, and not in a PAG.</param>
    /// <param name="ambiguous">Triples that may or may not be colliders.</param>
    /// <param name="isPag">Whether it is a PAG, as any graph with a circle must be.</param>
    public CausalDiagram(NameIndex names, MarkedGraph drawn, IReadOnlySet<Triple> ambiguous, bool isPag = false)
    {
        this.ambiguous = ambiguous;
        Names = names;
        Drawn = Completed = Dag = drawn;
        IsPag = isPag;
        if (isPag)
        {
            PagMember member = new(drawn, ambiguous);
            Dag = member.Mag;
            doubtful.UnionWith(member.Doubtful);
        }

        if (!drawn.Edges.Any(edge => edge.IsUndirected))
        {
            return;
        }

        Pdag pdag = Pdag.FromPairs(drawn.NodeCount, drawn.Edges.Select(edge => (edge.From, edge.To)));
        foreach (Step arrow in drawn.Edges.Where(edge => !edge.IsUndirected).Select(edge => edge.IsToChild ? edge : edge.Back))
        {
            pdag.TryDirect(arrow.From, arrow.To, ArrowReason.Given);
        }

        doubtful.UnionWith(ambiguous.Where(triple => MayCollide(pdag, triple)).Select(triple => triple.Z));
        new Meek(pdag, ambiguous, (_, _) => true).Apply();
        Completed = MarkedGraph.Of(pdag);
        Dag = MarkedGraph.Of(Equivalence.Extend(pdag).Parents);
        doubtful.UnionWith(Enumerable.Range(0, drawn.NodeCount).Where(HasNewCollider));
    }

    /// <summary>One step of time, repeated. It is directed first, so that an undirected edge points the same way at every step.</summary>
    public CausalDiagram(CausalDiagram oneStep, Unrolling unrolling)
    {
        repeats = (oneStep, unrolling);
        ambiguous = new HashSet<Triple>();
        Names = unrolling.Names;
        Drawn = unrolling.Repeat(oneStep.Drawn);
        Completed = oneStep.Completed == oneStep.Drawn ? Drawn : unrolling.Repeat(oneStep.Completed);
        Dag = oneStep.Dag == oneStep.Drawn ? Drawn : unrolling.Repeat(oneStep.Dag);
        doubtful.UnionWith(oneStep.Doubtful.SelectMany(unrolling.CopiesOf));
    }

    public NameIndex Names { get; }

    public MarkedGraph Drawn { get; }

    /// <summary>The same with the arrows that follow by Meek's rules. A PAG stays as it was drawn.</summary>
    public MarkedGraph Completed { get; }

    /// <summary>The same with every undirected edge directed, and a mark chosen for every circle.</summary>
    public MarkedGraph Dag { get; }

    /// <summary>The nodes at which <see cref="Dag"/> had to choose whether arrows meet.</summary>
    public IReadOnlySet<int> Doubtful => doubtful;

    public bool IsPag { get; }

    public bool IsUnrolled => repeats is not null;

    /// <summary>A node's column and step. Unless the diagram is unrolled, every node is in the present.</summary>
    public LaggedName PlaceOf(int node) => repeats?.Unrolling[node] ?? new LaggedName(Names[node], 0);

    /// <summary>The diagram in which an undirected edge points the way it is walked; null if that would close a cycle.</summary>
    public CausalDiagram? WithArrow(Step edge)
    {
        if (repeats is (CausalDiagram oneStep, Unrolling unrolling))
        {
            return oneStep.WithArrow(unrolling.OriginalOf(edge)) is { } directed ? new CausalDiagram(directed, unrolling) : null;
        }

        if (Completed.Descendants(edge.To).Reaches(edge.From))
        {
            return null;
        }

        IEnumerable<Step> others = Completed.Edges.Where(other => other != edge && other != edge.Back);
        return new CausalDiagram(Names, new MarkedGraph(Names.Count, others.Append(edge with { ToMark = EdgeMark.Arrow })), ambiguous);
    }

    /// <summary>A path as in A -> C &lt;- B, with the marks that were drawn.</summary>
    public string TextOf(List<Step> path)
    {
        path = IsPag ? path.ConvertAll(step => Drawn.StepBetween(step.From, step.To)) : path;
        string SymbolOf(Step step) =>
            Drawn.StepsFrom(step.From).Contains(step)
                ? EdgeType.SymbolOf(step.FromMark, step.ToMark)
                : EdgeType.Of(EdgeKind.Undirected).Symbol;
        return Names[path[0].From] + string.Concat(path.Select(step => $" {SymbolOf(step)} {Names[step.To]}"));
    }

    private static bool MayCollide(Pdag graph, Triple triple) =>
        (graph.IsUndirected(triple.X, triple.Z) || graph.IsUndirected(triple.Y, triple.Z))
        && !graph.HasArrow(triple.Z, triple.X)
        && !graph.HasArrow(triple.Z, triple.Y);

    private bool HasNewCollider(int node)
    {
        int[] parents = Dag.ParentsOf(node);
        return parents
            .Except(Drawn.ParentsOf(node))
            .Any(added => Array.Exists(parents, other => other != added && !Drawn.AreAdjacent(added, other)));
    }
}
