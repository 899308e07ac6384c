using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Questions;

namespace FastBns;

/// <summary>Whether a graph says that some nodes are independent of others, given a set.</summary>
public sealed class BnSeparation
{
    private BnSeparation(IReadOnlyList<string> x, IReadOnlyList<string> y, IReadOnlyList<string> given, string? openPath)
    {
        X = x;
        Y = y;
        Given = given;
        OpenPath = openPath;
    }

    /// <summary>The nodes on one side.</summary>
    public IReadOnlyList<string> X { get; }

    /// <summary>The nodes on the other.</summary>
    public IReadOnlyList<string> Y { get; }

    /// <summary>The nodes that are known.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>Whether the set blocks every path between the sides, which is d-separation, or in a PAG m-separation.</summary>
    public bool Separated => OpenPath is null;

    /// <summary>A shortest path that it leaves open, as in A -> C &lt;- B; null if there is none.</summary>
    public string? OpenPath { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Separated ? $"{X} and {Y} are separated given {{{Given}}}" : $"{OpenPath} is open given {{{Given}}}";

    internal static BnSeparation Of(BnGraph graph, string[] x, string[] y, string[] given, Action<string> warn)
    {
        const string Asker = "Test-BnSeparation";
        if (UnrolledGraph.IsNeeded(graph, [.. x, .. y, .. given]))
        {
            UnrolledGraph unrolled = new(graph, Asker, []);
            string[] InTime(string[] names) => Array.ConvertAll(names, unrolled.NameOf);
            return Of(unrolled.Around([.. x, .. y, .. given]), InTime(x), InTime(y), InTime(given), warn);
        }

        CausalDiagram diagram = graph.DiagramFor(Asker);
        int[][] sets = Array.ConvertAll([x, y, given], names => names.Select(graph.Names.Resolve).Distinct().ToArray());
        int[] all = [.. sets.SelectMany(set => set)];
        if (all.Distinct().Count() < all.Length)
        {
            throw new BnException("RepeatedVariable", "X, Y and the nodes given must all differ. Name each node once.");
        }

        new GraphCaveats(graph, diagram, warn).CheckAncestorsOf(all);
        IReadOnlyList<string> NamesOf(int[] nodes) => ReadableList.Of(Array.ConvertAll(nodes, node => graph.Names[node]));
        List<Step>? path = diagram.Dag.OpenPath(sets[0], sets[1], sets[2].ToHashSet());
        return new BnSeparation(NamesOf(sets[0]), NamesOf(sets[1]), NamesOf(sets[2]), path is null ? null : diagram.TextOf(path));
    }
}
