namespace FastBns.Anomalies;

/// <summary>What can have caused each node of a network, with the edges that fitting dropped or could not direct.</summary>
internal sealed class Causes
{
    private readonly BnNetwork network;
    private readonly int[][] parents;
    private readonly int[][] undirectedParents;
    private readonly int[][] possible;
    private readonly int[] presents;

    public Causes(BnNetwork network)
    {
        this.network = network;
        presents = [.. network.Nodes.Select(node => network.Resolve(node.Column))];
        ILookup<int, int> dropped = ArrowsOf(network.DroppedEdges).ToLookup(arrow => arrow.To, arrow => arrow.From),
            undirected = NeighboursBy(network.UndirectedEdges),
            byShape = NeighboursBy(network.ShapeEdges);
        parents = [.. network.ParentNumbers.Select((own, node) => own.Union(dropped[node]).ToArray())];
        undirectedParents = [.. network.ParentNumbers.Select((own, node) => own.Intersect(undirected[node]).ToArray())];
        possible = [.. parents.Select((own, node) => own.Union(undirected[node]).Union(byShape[node]).ToArray())];
        Order = [.. network.TopologicalOrder()];
    }

    /// <summary>The nodes, with parents first.</summary>
    public int[] Order { get; }

    /// <summary>A node's parents, those that fitting dropped among them.</summary>
    public int[] Of(int node) => parents[node];

    /// <summary>The parents that the graph did not say are parents.</summary>
    public int[] UndirectedParentsOf(int node) => undirectedParents[node];

    /// <summary>Its parents, and the children that may be parents in truth.</summary>
    public int[] PossibleOf(int node) => possible[node];

    /// <summary>The node itself, or the one whose past it is.</summary>
    public int PresentOf(int node) => presents[node];

    /// <summary>
    /// How far a cause is beyond the familiar. A table may begin in the middle of a fault, so a past that it lacks is judged by the
    /// first row and by the present.
    /// </summary>
    public double ExcessOf(int node, NodeCells[] cells, int row, int past) =>
        cells[node].IsObserved(row)
            ? cells[node].ExcessAt(row)
            : Math.Max(cells[presents[node]].ExcessAt(row), cells[presents[node]].ExcessAt(row - Math.Min(past, network.Nodes[node].Lag)));

    /// <summary>How many rows before a node the farthest of its causes acts, if each takes its quickest way.</summary>
    public int ReachOf(int target)
    {
        HashSet<int> seen = [];
        PriorityQueue<int, int> pending = new([(target, 0)]);
        int reach = 0;
        while (pending.TryDequeue(out int node, out int delay))
        {
            if (seen.Add(node))
            {
                reach = delay;
                pending.EnqueueRange(possible[node].Select(cause => (presents[cause], delay + network.Nodes[cause].Lag)));
            }
        }

        return reach;
    }

    /// <summary>Whether the graph has an edge without a direction between two nodes.</summary>
    public bool AreUndirected(int one, int other) => undirectedParents[one].Contains(other) || undirectedParents[other].Contains(one);

    public bool IsOwnPast(int parent, int node) => presents[parent] == node;

    /// <summary>For each node, whether it is the target or in the present and can have caused it, at any lag.</summary>
    public bool[] AncestorsOf(int target)
    {
        bool[] isAncestor = new bool[possible.Length];
        Stack<int> pending = new([target]);
        while (pending.TryPop(out int node))
        {
            if (!isAncestor[node])
            {
                isAncestor[node] = true;
                Array.ForEach(possible[node], cause => pending.Push(presents[cause]));
            }
        }

        return isAncestor;
    }

    private IEnumerable<(int From, int To)> ArrowsOf(IEnumerable<BnEdge> edges) =>
        edges.Select(edge => (From: network.Find(edge.Source), To: network.Find(edge.To))).Where(arrow => arrow is ( >= 0, >= 0));

    private ILookup<int, int> NeighboursBy(IEnumerable<BnEdge> edges) =>
        ArrowsOf(edges)
            .SelectMany(arrow => new[] { arrow, (From: arrow.To, To: arrow.From) })
            .ToLookup(arrow => arrow.To, arrow => arrow.From);
}
