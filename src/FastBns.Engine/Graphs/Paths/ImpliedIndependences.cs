namespace FastBns.Graphs;

/// <summary>
/// For each pair that is not joined, the set that separates it nearest to its later node: in a DAG, that node's parents. All other
/// independences of the graph follow from these wherever independence of each of several variables is independence of them together.
/// </summary>
internal sealed class ImpliedIndependences
{
    private readonly MarkedGraph dag;
    private readonly IReadOnlySet<int> unobserved;
    private readonly int[] places;

    // Null where the parents alone will not do.
    private readonly int[]?[] parentsOf;

    /// <summary>In a diagram that is unrolled, the past comes before the present.</summary>
    public ImpliedIndependences(CausalDiagram diagram, IReadOnlySet<int> unobserved)
        : this(diagram.Dag, unobserved, diagram.IsUnrolled ? node => diagram.PlaceOf(node).Lag : null) { }

    public ImpliedIndependences(MarkedGraph dag, IReadOnlySet<int> unobserved, Func<int, int>? lagOf = null)
    {
        this.dag = dag;
        this.unobserved = unobserved;
        int[][] parents = [.. Enumerable.Range(0, dag.NodeCount).Select(node => dag.ParentsOf(node).Order().ToArray())];
        Order = Dag.TopologicalOrderOf(parents, Dag.ChildrenOf(parents)).FindAll(node => !unobserved.Contains(node));
        Order = lagOf is null ? Order : [.. Order.OrderByDescending(lagOf)];
        places = new int[dag.NodeCount];
        foreach ((int place, int node) in Order.Index())
        {
            places[node] = place;
        }

        bool HasHiddenCause(int node) =>
            parents[node].Any(unobserved.Contains) || dag.StepsFrom(node).Any(step => step.FromMark == EdgeMark.Arrow && !step.IsToParent);
        parentsOf = [.. parents.Select((own, node) => HasHiddenCause(node) ? null : own)];
    }

    /// <summary>The observed nodes, causes first.</summary>
    public List<int> Order { get; }

    /// <summary>The observed set that separates two nodes, or would without their own edges, ascending; null if none does.</summary>
    public int[]? SeparatorOf(int one, int other)
    {
        int later = places[one] > places[other] ? one : other,
            earlier = one + other - later;
        if (parentsOf[later] is { } parents)
        {
            return dag.AreAdjacent(one, other) ? Array.FindAll(parents, parent => parent != earlier) : parents;
        }

        Pair pair = Pair.Of(one, other);
        return new SeparatorSearch(dag, earlier, later, node => !unobserved.Contains(node), step => Pair.Of(step.From, step.To) == pair)
            .NearestToY();
    }
}
