namespace FastBns.Graphs;

/// <summary>An edge as it is walked, from one end to the other.</summary>
internal readonly record struct Step(int From, EdgeMark FromMark, int To, EdgeMark ToMark)
{
    public bool IsToChild => FromMark == EdgeMark.Tail && ToMark == EdgeMark.Arrow;

    public bool IsToParent => FromMark == EdgeMark.Arrow && ToMark == EdgeMark.Tail;

    public bool IsUndirected => FromMark == EdgeMark.Tail && ToMark == EdgeMark.Tail;

    public bool IsBidirected => FromMark == EdgeMark.Arrow && ToMark == EdgeMark.Arrow;

    public Step Back => new(To, ToMark, From, FromMark);

    /// <summary>The edge as its kind is written: -&gt; and o-&gt;, never &lt;- or &lt;-o.</summary>
    public Step InKnownOrder => EdgeType.Find(FromMark, ToMark) is null ? Back : this;

    /// <summary>Whether this step and the next have arrowheads that meet: *-> node &lt;-*.</summary>
    public bool CollidesWith(Step next) => ToMark == EdgeMark.Arrow && next.FromMark == EdgeMark.Arrow;
}

/// <summary>A graph over numbered nodes with a mark at each end of each edge. Immutable.</summary>
internal sealed class MarkedGraph
{
    private readonly Step[][] steps;
    private readonly HashSet<Pair> joined = [];

    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="edges">Each edge once, walked either way.</param>
    public MarkedGraph(int nodeCount, IEnumerable<Step> edges)
    {
        List<Step>[] lists = [.. Enumerable.Range(0, nodeCount).Select(_ => new List<Step>())];
        foreach (Step edge in edges)
        {
            lists[edge.From].Add(edge);
            lists[edge.To].Add(edge.Back);
            joined.Add(Pair.Of(edge.From, edge.To));
        }

        steps = Array.ConvertAll(lists, list => list.ToArray());
    }

    public int NodeCount => steps.Length;

    /// <summary>Each edge once, from its lower number.</summary>
    public IEnumerable<Step> Edges => steps.SelectMany(own => own).Where(step => step.From < step.To);

    public static MarkedGraph Of(Pdag graph) =>
        new(
            graph.NodeCount,
            graph.Edges().Select(edge => new Step(edge.From, EdgeMark.Tail, edge.To, edge.IsDirected ? EdgeMark.Arrow : EdgeMark.Tail))
        );

    public static MarkedGraph Of(int[][] parents) =>
        new(
            parents.Length,
            parents.SelectMany((own, child) => own.Select(parent => new Step(parent, EdgeMark.Tail, child, EdgeMark.Arrow)))
        );

    public Step[] StepsFrom(int node) => steps[node];

    public bool AreAdjacent(int a, int b) => joined.Contains(Pair.Of(a, b));

    public int[] ParentsOf(int node) => [.. steps[node].Where(step => step.IsToParent).Select(step => step.To)];

    /// <summary>Each node's neighbours, ascending.</summary>
    public int[][] NeighbourLists() => Array.ConvertAll(steps, own => own.Select(step => step.To).Order().ToArray());

    /// <summary>The step from a node to a neighbour, in a graph where a pair has one edge.</summary>
    public Step StepBetween(int from, int to) => Array.Find(steps[from], step => step.To == to);

    /// <summary>The nodes that have arrowheads into a node and are not joined, as pairs in both orders.</summary>
    public IEnumerable<(int One, int Other)> UnshieldedCollidersAt(int node)
    {
        int[] ends = [.. steps[node].Where(step => step.FromMark == EdgeMark.Arrow).Select(step => step.To)];
        return ends.SelectMany(one => ends.Where(other => other != one && !AreAdjacent(one, other)).Select(other => (one, other)));
    }

    /// <summary>The nodes count among their own ancestors.</summary>
    public Walk Ancestors(params IEnumerable<int> nodes) => new(this, nodes, (_, step) => step.IsToParent);

    public Walk Descendants(params IEnumerable<int> nodes) => new(this, nodes, (_, step) => step.IsToChild);

    /// <summary>A path from one set to another that is open given a third, or null if they are d-separated (Pearl, 1988).</summary>
    /// <param name="from">One set.</param>
    /// <param name="to">The other.</param>
    /// <param name="given">The nodes that are known.</param>
    /// <param name="isCut">Whether an edge is to be taken as absent.</param>
    public List<Step>? OpenPath(int[] from, int[] to, IReadOnlySet<int> given, Func<Step, bool>? isCut = null)
    {
        Walk aboveGiven = Ancestors(given);
        bool IsOpen(Step? arrival, Step step) =>
            arrival is not { } last || (last.CollidesWith(step) ? aboveGiven.Reaches(step.From) : !given.Contains(step.From));
        return new Walk(this, from, (arrival, step) => isCut?.Invoke(step) != true && IsOpen(arrival, step)).PathTo(to);
    }
}
