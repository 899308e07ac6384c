namespace FastBns.Graphs;

/// <summary>Why an edge points the way it does.</summary>
internal enum ArrowReason : byte
{
    None,
    Required,
    Tier,
    Forbidden,
    Collider,
    Meek1,
    Meek2,
    Meek3,
    Meek4,
    Given,

    /// <summary>The other direction fits the shape of the data clearly worse.</summary>
    Shape,

    /// <summary>The tail is in an earlier row.</summary>
    Time,
}

/// <summary>A skeleton whose edges gain arrows one at a time. It knows at once whether an arrow would close a cycle.</summary>
internal sealed class Pdag
{
    private readonly int[][] neighbours;
    private readonly ArrowReason[][] arrowsOut;
    private readonly List<int>?[] parents;
    private readonly ulong[]?[] descendants;
    private readonly Stack<int> pending = [];

    /// <param name="neighbours">Each node's neighbours, ascending.</param>
    public Pdag(int[][] neighbours)
    {
        this.neighbours = neighbours;
        arrowsOut = Array.ConvertAll(neighbours, list => new ArrowReason[list.Length]);
        parents = new List<int>[neighbours.Length];
        descendants = new ulong[neighbours.Length][];
    }

    public int NodeCount => neighbours.Length;

    public int[][] Neighbours => neighbours;

    public static Pdag FromPairs(int nodeCount, IEnumerable<(int A, int B)> pairs)
    {
        SortedSet<int>[] lists = [.. Enumerable.Range(0, nodeCount).Select(_ => new SortedSet<int>())];
        foreach ((int a, int b) in pairs)
        {
            lists[a].Add(b);
            lists[b].Add(a);
        }

        return new Pdag(Array.ConvertAll(lists, list => list.ToArray()));
    }

    public static Pdag SkeletonOf(int[][] parents) =>
        FromPairs(parents.Length, parents.SelectMany((list, child) => list.Select(parent => (parent, child))));

    public static Pdag FromParents(int[][] parents)
    {
        Pdag graph = SkeletonOf(parents);
        foreach ((int child, int[] list) in parents.Index())
        {
            Array.ForEach(list, parent => graph.TryDirect(parent, child, ArrowReason.Given));
        }

        return graph;
    }

    public int[] NeighboursOf(int node) => neighbours[node];

    public ReadOnlySpan<int> ParentsOf(int node) => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(parents[node]);

    public bool AreAdjacent(int a, int b) => PositionOf(a, b) >= 0;

    public ArrowReason ReasonFor(int from, int to) =>
        PositionOf(from, to) is >= 0 and int position ? arrowsOut[from][position] : ArrowReason.None;

    /// <summary>Null if there is no arrow, or it was simply given.</summary>
    public DirectionBasis? BasisOf(int from, int to) =>
        ReasonFor(from, to) switch
        {
            ArrowReason.None or ArrowReason.Given => null,
            ArrowReason.Required or ArrowReason.Tier or ArrowReason.Forbidden => DirectionBasis.Knowledge,
            ArrowReason.Shape => DirectionBasis.Shape,
            ArrowReason.Time => DirectionBasis.Time,
            _ => DirectionBasis.Independences,
        };

    public bool HasArrow(int from, int to) => ReasonFor(from, to) != ArrowReason.None;

    public bool IsUndirected(int a, int b) => AreAdjacent(a, b) && !HasArrow(a, b) && !HasArrow(b, a);

    public bool WouldCloseCycle(int from, int to) => Reaches(to, from);

    /// <summary>Directs an edge, unless that would close a cycle, as reversing an arrow does. An arrow keeps its first reason.</summary>
    public bool TryDirect(int from, int to, ArrowReason reason)
    {
        if (WouldCloseCycle(from, to))
        {
            return false;
        }

        if (!HasArrow(from, to))
        {
            arrowsOut[from][PositionOf(from, to)] = reason;
            (parents[to] ??= []).Add(from);
            AddDescendants(from, to);
        }

        return true;
    }

    /// <summary>Each edge once, by From and then To. An undirected edge has its lower number first.</summary>
    public IEnumerable<(int From, int To, bool IsDirected)> Edges()
    {
        for (int from = 0; from < NodeCount; from++)
        {
            foreach (int to in neighbours[from])
            {
                if (HasArrow(from, to) || (from < to && !HasArrow(to, from)))
                {
                    yield return (from, to, HasArrow(from, to));
                }
            }
        }
    }

    private int PositionOf(int node, int neighbour) => neighbours[node].AsSpan().BinarySearch(neighbour);

    private bool Reaches(int from, int to) => descendants[from] is { } bits && ((bits[to >> 6] >> to) & 1) != 0;

    private void AddDescendants(int from, int to)
    {
        pending.Push(from);
        while (pending.TryPop(out int node))
        {
            // A node that reaches the new child already has its descendants, and so have that node's ancestors.
            if (Reaches(node, to))
            {
                continue;
            }

            ulong[] bits = descendants[node] ??= new ulong[(NodeCount + 63) / 64];
            ulong[] below = descendants[to] ?? [];
            bits[to >> 6] |= 1UL << to;
            for (int word = 0; word < below.Length; word++)
            {
                bits[word] |= below[word];
            }

            foreach (int parent in ParentsOf(node))
            {
                pending.Push(parent);
            }
        }
    }
}
