using FastBns.Data;
using FastBns.Graphs;

namespace FastBns;

/// <summary>A Bayesian network: a DAG with a probability table or a regression for each node. Immutable.</summary>
public sealed class BnNetwork
{
    /// <summary>The most probabilities in one table.</summary>
    internal const int MaxTableCells = 10_000_000;

    /// <summary>The most probabilities in all tables together.</summary>
    internal const int MaxCells = 100_000_000;

    private readonly Dictionary<string, int> numbers;

    internal BnNetwork(string name, IEnumerable<BnNetworkNode> nodes)
    {
        Name = name;
        Nodes = ReadableList.Of([.. nodes]);
        numbers = Nodes.Index().ToDictionary(node => node.Item.Name, node => node.Index);
        ParentNumbers = [.. Nodes.Select(node => node.Parents.Select(parent => numbers[parent]).ToArray())];
        static BnEdge ArrowOf(BnNetworkNode parent, BnNetworkNode child) =>
            new BnEdge(parent.Name, child.Name, EdgeKind.Directed).StartingAt(new LaggedName(parent.Column, parent.Lag));
        IEnumerable<BnEdge> ArrowsInto(BnNetworkNode node) => node.Parents.Select(parent => ArrowOf(Nodes[numbers[parent]], node));
        Edges = ReadableList.Of(BnEdge.InOrder(PresentNodes.SelectMany(ArrowsInto)));
        Lag = Nodes.Select(node => node.Lag).DefaultIfEmpty().Max();
    }

    /// <summary>The network's name.</summary>
    public string Name { get; }

    /// <summary>The nodes, in the source's order. With lags, those for the past come last.</summary>
    public IReadOnlyList<BnNetworkNode> Nodes { get; }

    /// <summary>How many earlier rows it needs to predict a row; zero if it has no lags.</summary>
    public int Lag { get; }

    /// <summary>The arrows into the nodes of the present, in ordinal order of From and then To.</summary>
    public IReadOnlyList<BnEdge> Edges { get; }

    /// <summary>The graph's arrows that fitting left out, because the rows could not fill the tables that they needed.</summary>
    public IReadOnlyList<BnEdge> DroppedEdges
    {
        get;
        internal init => field = ReadableList.Of(BnEdge.InOrder(value));
    } = ReadableList.Of<BnEdge>([]);

    /// <summary>The edges that the graph left undirected, whose arrows here are one choice among several.</summary>
    public IReadOnlyList<BnEdge> UndirectedEdges
    {
        get;
        internal init => field = ReadableList.Of(BnEdge.InOrder(value));
    } = ReadableList.Of<BnEdge>([]);

    /// <summary>The settings that it was fitted with; null if they are unknown, as for another tool's file.</summary>
    public BnFitSettings? Settings { get; internal init; }

    /// <summary>How its training data was ordered in time; null if it had no column of times.</summary>
    internal TimeFrame? Frame { get; init; }

    /// <summary>The arrows that only the shape of the data directed.</summary>
    internal IReadOnlyList<BnEdge> ShapeEdges { get; init; } = [];

    /// <summary>Whether its answers for a row depend on the rows before.</summary>
    internal bool UsesPast => Lag > 0 || Frame is { Differenced.Count: > 0 };

    internal IEnumerable<BnNetworkNode> PresentNodes => Nodes.Where(node => node.Lag == 0);

    internal bool HasOnlyTables => Nodes.All(node => node.HasTable);

    internal bool IsRegression => Settings?.Model == NetworkModel.Regression || Nodes.Any(node => node.Regression is not null);

    internal int[][] ParentNumbers { get; }

    /// <summary>Each node's place in <see cref="TopologicalOrder"/>.</summary>
    internal int[] TopologicalRanks => field ??= [.. TopologicalOrder().Index().OrderBy(node => node.Item).Select(node => node.Index)];

    /// <summary>The nodes with each node as a parent.</summary>
    internal int[][] ChildNumbers => field ??= Dag.ChildrenOf(ParentNumbers);

    /// <summary>Each node's parents and then itself, as its table is laid out.</summary>
    internal int[][] Families => field ??= [.. ParentNumbers.Select((parents, node) => (int[])[.. parents, node])];

    internal double[][] Tables => field ??= [.. Nodes.Select(node => node.Table)];

    internal bool HasEmptyCombinations => Nodes.Any(node => node.IsEmptyCombination is not null);

    private NameIndex Names => field ??= new NameIndex(numbers.Keys);

    /// <summary>The CPDAG: the graph that PC-stable would learn from perfect tests.</summary>
    public BnGraph ToCpdag()
    {
        string[] names = [.. PresentNodes.Select(node => node.Name)];
        return Lag > 0 ? new BnGraph(Name, names, Edges).ToCpdag() : new BnGraph(Name, names, BnGraph.CpdagEdgesOf(ParentNumbers, names));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Wording.Count(Nodes.Count, "node")}, {Wording.Count(Edges.Count, "arrow")}";

    /// <summary>Other nodes, with the same name and the same notes on fitting.</summary>
    internal BnNetwork With(IEnumerable<BnNetworkNode> nodes, BnFitSettings? settings = null, TimeFrame? frame = null) =>
        new(Name, nodes)
        {
            DroppedEdges = DroppedEdges,
            UndirectedEdges = UndirectedEdges,
            ShapeEdges = ShapeEdges,
            Frame = frame ?? Frame,
            Settings = settings ?? Settings,
        };

    internal List<int> TopologicalOrder() => Dag.TopologicalOrderOf(ParentNumbers, ChildNumbers);

    /// <summary>The node of that name, as <see cref="NameIndex.Find"/> takes it, or -1.</summary>
    internal int Find(string name) => Names.Find(name) is >= 0 and int found ? numbers[Names[found]] : -1;

    internal int Resolve(string name) =>
        Find(name) is >= 0 and int node
            ? node
            : throw new BnException(
                "UnknownVariable",
                $"{Names.Unknown(name).Message} The network has {Wording.Names(Nodes.Select(each => each.Name), 40)}."
            );
}
