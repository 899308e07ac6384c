namespace FastBns.Graphs;

/// <summary>
/// A partial ancestral graph in the making: a skeleton whose circles become arrowheads and tails, one edge at a time. It stays ancestral
/// whatever it is asked, so no node causes itself, nor one that has an arrowhead into it. A pattern has three characters, as in *->, where
/// o is a circle and * is any mark.
/// </summary>
internal sealed class Pag
{
    private readonly int[][] neighbours;

    // For each node and each of its neighbours, the mark at the neighbour's end.
    private readonly (EdgeMark Mark, MarkReason Reason)[][] farEnds;

    /// <param name="neighbours">Each node's neighbours, ascending.</param>
    public Pag(int[][] neighbours)
    {
        this.neighbours = neighbours;
        farEnds = Array.ConvertAll(neighbours, list => Array.ConvertAll(list, _ => (EdgeMark.Circle, MarkReason.None)));
    }

    public int NodeCount => neighbours.Length;

    /// <summary>Each edge once, from its lower number.</summary>
    public IEnumerable<Step> Edges => Steps.Where(step => step.From < step.To);

    /// <summary>Each edge from each of its ends.</summary>
    public IEnumerable<Step> Steps =>
        neighbours.SelectMany((own, from) => own.Select(to => new Step(from, MarkAt(from, to), to, MarkAt(to, from))));

    public int[] NeighboursOf(int node) => neighbours[node];

    public bool AreAdjacent(int a, int b) => PositionOf(a, b) >= 0;

    /// <summary>The mark at a node, on its edge with another.</summary>
    public EdgeMark MarkAt(int node, int other) => farEnds[other][PositionOf(other, node)].Mark;

    public MarkReason ReasonAt(int node, int other) => farEnds[other][PositionOf(other, node)].Reason;

    /// <summary>What directed an arrow.</summary>
    public DirectionBasis BasisOf(Step arrow) =>
        ReasonAt(arrow.From, arrow.To) == MarkReason.Required ? DirectionBasis.Knowledge : DirectionBasis.Independences;

    public bool Is(int a, string pattern, int b) =>
        AreAdjacent(a, b) && (MarkOf(pattern[0]) ?? MarkAt(a, b)) == MarkAt(a, b) && (MarkOf(pattern[2]) ?? MarkAt(b, a)) == MarkAt(b, a);

    /// <summary>The nodes that fit on the right of a pattern.</summary>
    public int[] Where(int node, string pattern) => Array.FindAll(neighbours[node], other => Is(node, pattern, other));

    /// <summary>Whether an edge could take a pattern: only circles would change, and the graph would stay ancestral.</summary>
    public bool Allows(int a, string pattern, int b)
    {
        EdgeMark atA = MarkOf(pattern[0]) ?? MarkAt(a, b),
            atB = MarkOf(pattern[2]) ?? MarkAt(b, a);
        return Allows(a, atA, b) && Allows(b, atB, a);
    }

    /// <summary>Gives an edge a pattern if that is allowed, and says whether a mark changed. A tail needs an arrowhead opposite.</summary>
    public bool Orient(int a, string pattern, int b, MarkReason reason)
    {
        if (Is(a, pattern, b) || !Allows(a, pattern, b))
        {
            return false;
        }

        Set(a, MarkOf(pattern[0]), b, reason);
        Set(b, MarkOf(pattern[2]), a, reason);
        return true;
    }

    public MarkedGraph ToMarkedGraph() => new(NodeCount, Edges);

    private static EdgeMark? MarkOf(char symbol) =>
        symbol switch
        {
            '<' or '>' => EdgeMark.Arrow,
            'o' => EdgeMark.Circle,
            '-' => EdgeMark.Tail,
            _ => null,
        };

    private int PositionOf(int node, int neighbour) => neighbours[node].AsSpan().BinarySearch(neighbour);

    private void Set(int node, EdgeMark? mark, int other, MarkReason reason)
    {
        if (mark is { } wanted && MarkAt(node, other) == EdgeMark.Circle)
        {
            farEnds[other][PositionOf(other, node)] = (wanted, reason);
        }
    }

    private bool Allows(int node, EdgeMark mark, int other)
    {
        if (MarkAt(node, other) != EdgeMark.Circle || mark == EdgeMark.Circle)
        {
            return MarkAt(node, other) == mark;
        }

        if (mark == EdgeMark.Arrow)
        {
            return !Reached(node, "-->").Contains(other);
        }

        // The tail would make the node and its ancestors causes of the other and its descendants.
        HashSet<int> below = Reached(other, "-->");
        return !Reached(node, "<--").Any(above => below.Contains(above) || Array.Exists(Where(above, "<-*"), below.Contains));
    }

    private HashSet<int> Reached(int start, string pattern)
    {
        HashSet<int> reached = [start];
        Stack<int> pending = new([start]);
        while (pending.TryPop(out int node))
        {
            foreach (int next in neighbours[node])
            {
                if (Is(node, pattern, next) && reached.Add(next))
                {
                    pending.Push(next);
                }
            }
        }

        return reached;
    }
}
