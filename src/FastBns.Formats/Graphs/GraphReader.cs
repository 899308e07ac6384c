using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Formats.Stored;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>Reads a graph in any format, told by its content.</summary>
internal static class GraphReader
{
    // The first that recognises a file reads it. Any other file is an edge list or a matrix.
    private static readonly (Func<InputFile, bool> Recognizes, Func<InputFile, Action<string>, BnGraph> Read)[] Formats =
    [
        (file => file.PeekText(256).StartsWith('{'), (file, _) => GraphJson.Read(file)),
        (TetradReader.Recognizes, TetradReader.Read),
        (GraphMLReader.Recognizes, GraphMLReader.Read),
        (DotReader.Recognizes, DotReader.Read),
    ];

    /// <param name="path">The file.</param>
    /// <param name="undirected">Whether an edge list without a Kind column holds undirected edges; null if the user did not say.</param>
    /// <param name="warn">Told when that had to be assumed, and of labels that could not be used.</param>
    /// <param name="limits">What ends the reading early.</param>
    public static BnGraph Read(string path, bool? undirected, Action<string> warn, ReadLimits? limits = null) =>
        InputFile.Read(path, file => Read(file, undirected, warn), limits);

    /// <summary>The same, but a network's file gives its CPDAG.</summary>
    public static BnGraph ReadReference(string path, Action<string> warn, ReadLimits? limits = null)
    {
        bool IsNetwork(InputFile file) => NetworkFiles.Recognizes(file) || OutputFile.ExtensionOf(path) == ".bif";
        return InputFile.Read(path, file => IsNetwork(file) ? NetworkFiles.Read(file).ToCpdag() : Read(file, null, warn), limits);
    }

    private static BnGraph Read(InputFile file, bool? undirected, Action<string> warn)
    {
        if (NetworkFiles.Recognizes(file))
        {
            throw file.Error("InvalidGraph", "this is a network. Read it with Import-BnNetwork; its ToCpdag() is its graph.");
        }

        BnGraph graph =
            Array.Find(Formats, format => format.Recognizes(file)).Read?.Invoke(file, warn)
            ?? new GraphTableReader(file).Read(undirected, warn);
        Check(graph, file);
        return graph;
    }

    private static void Check(BnGraph graph, InputFile file)
    {
        if (graph.Nodes.Count > BnDataset.MaxVariables)
        {
            throw GraphBuilder.TooManyNodes(file);
        }

        Dictionary<string, int> numbers = [];
        foreach (string node in graph.Nodes)
        {
            if (!numbers.TryAdd(node, numbers.Count))
            {
                throw file.Error("InvalidGraph", $"the node {Wording.Quote(node)} is listed twice. Remove one.");
            }
        }

        HashSet<(string, string)> pairs = [];
        List<int>[] parents = [.. graph.Nodes.Select(_ => new List<int>())];
        foreach (BnEdge edge in graph.Edges)
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            if (!numbers.TryGetValue(edge.From, out int from) || !numbers.TryGetValue(edge.To, out int to))
            {
                throw file.Error("InvalidGraph", $"the edge {edge} names a node that is not listed. Add the node.");
            }

            if (from == to || !pairs.Add(edge.Ends))
            {
                throw file.Error("InvalidGraph", $"the edge {edge} is a loop or joins a pair twice. Remove it.");
            }

            if (edge.Kind == EdgeKind.Directed)
            {
                parents[to].Add(from);
            }
        }

        if (Dag.FindCycle(Array.ConvertAll(parents, own => own.ToArray())) is [_, ..] cycle)
        {
            throw file.Error(
                "CyclicGraph",
                $"the arrows {Wording.Cycle(cycle.ConvertAll(node => graph.Nodes[node]))} form a directed cycle. Remove or reverse one. "
                    + "If the file lists undirected edges, pass -Undirected to Import-BnGraph."
            );
        }
    }
}
