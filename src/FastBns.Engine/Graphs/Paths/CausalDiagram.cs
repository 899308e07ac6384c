using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>
/// A DAG with or without bidirected edges, or a CPDAG, ready for questions. The DAGs of a CPDAG agree on what is separated,
/// so one of them stands for all.
/// </summary>
internal sealed class CausalDiagram
{
    private readonly HashSet<int> doubtful = [];

    /// <param name="names">The nodes' names.</param>
    /// <param name="drawn">The graph. It has no circle, and not both undirected and bidirected edges.</param>
    /// <param name="ambiguous">Triples that may or may not be colliders.</param>
    public CausalDiagram(NameIndex names, MarkedGraph drawn, IReadOnlySet<Triple> ambiguous)
    {
        Names = names;
        Drawn = Completed = Dag = drawn;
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

    public NameIndex Names { get; }

    public MarkedGraph Drawn { get; }

    /// <summary>The same with the arrows that follow by Meek's rules.</summary>
    public MarkedGraph Completed { get; }

    /// <summary>The same with every undirected edge directed.</summary>
    public MarkedGraph Dag { get; }

    /// <summary>A path from one set to another that is open given a third, or null if they are d-separated (Pearl, 1988).</summary>
    public List<Step>? OpenPath(int[] from, int[] to, IReadOnlySet<int> given)
    {
        Walk aboveGiven = Dag.Ancestors(given);
        bool IsOpen(Step? arrival, Step step) =>
            arrival is not { } last || (last.CollidesWith(step) ? aboveGiven.Reaches(step.From) : !given.Contains(step.From));
        return new Walk(Dag, from, IsOpen).PathTo(to);
    }

    /// <summary>
    /// A warning if an answer about the nodes can rest on a place where <see cref="Dag"/> had to choose whether arrows meet; else null.
    /// </summary>
    public string? DoubtAbout(IEnumerable<int> nodes)
    {
        if (doubtful.Count == 0)
        {
            return null;
        }

        Walk above = new(Drawn, nodes, (_, step) => step.ToMark == EdgeMark.Tail);
        string[] places = [.. above.Nodes.Where(doubtful.Contains).Select(node => Names[node])];
        return places.Length == 0
            ? null
            : $"The graph does not settle whether arrows meet at {Wording.Names(places, 5)}, so the answer holds for one choice only. "
                + "Direct the undirected edges there with Edit-BnGraph -Add.";
    }

    /// <summary>A path as in A -> C &lt;- B, with the marks that were drawn.</summary>
    public string TextOf(List<Step> path)
    {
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
