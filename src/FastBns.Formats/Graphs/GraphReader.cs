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
        (ModelString.Recognizes, ModelString.Read),
    ];

    /// <param name="path">The file.</param>
    /// <param name="undirected">Whether an edge list without a Kind column holds undirected edges; null if the user did not say.</param>
    /// <param name="warn">Told when that had to be assumed, and of labels that could not be used.</param>
    /// <param name="limits">What ends the reading early.</param>
    public static BnGraph Read(string path, bool? undirected, Action<string> warn, ReadLimits? limits = null) =>
        InputFile.Read(path, file => Read(file, undirected, warn), limits);

    /// <summary>A graph that was pasted as DOT, dagitty's text or a model string; null for any other text.</summary>
    public static BnGraph? ReadPasted(string text, Action<string> warn)
    {
        using InputFile file = InputFile.OfText("the text", text);
        return DotReader.Recognizes(file) || ModelString.Recognizes(file) ? Read(file, null, warn) : null;
    }

    /// <summary>A graph's file, or the CPDAG of a network's, or with <paramref name="asDag"/> its DAG.</summary>
    public static BnGraph ReadReference(string path, Action<string> warn, ReadLimits? limits = null, bool asDag = false)
    {
        BnGraph GraphOf(BnNetwork network) => asDag ? DagOf(network) : network.ToCpdag();
        bool IsNetwork(InputFile file) => NetworkFiles.Recognizes(file) || OutputFile.ExtensionOf(path) == ".bif";
        return InputFile.Read(path, file => IsNetwork(file) ? GraphOf(NetworkFiles.Read(file)) : Read(file, null, warn), limits);
    }

    public static BnGraph DagOf(BnNetwork network) => new(network.Name, network.PresentNodes.Select(node => node.Name), network.Edges);

    private static BnGraph Read(InputFile file, bool? undirected, Action<string> warn)
    {
        if (NetworkFiles.Recognizes(file))
        {
            throw file.Error("InvalidGraph", "this is a network. Read it with Import-BnNetwork; its ToCpdag() is its graph.");
        }

        Func<InputFile, Action<string>, BnGraph>? read = Array.Find(Formats, format => format.Recognizes(file)).Read;
        BnGraph graph = read?.Invoke(file, warn) ?? new GraphTableReader(file).Read(undirected, warn);
        if (GraphRules.FindFault(graph.Nodes, graph.Edges, file.Limits.Cancellation) is (string errorId, string problem))
        {
            bool mayBeUndirected = errorId == "CyclicGraph" && read is null;
            throw file.Error(errorId, mayBeUndirected
                ? $"{problem} If it lists undirected edges, pass Import-BnGraph -Undirected."
                : problem);
        }

        if (graph.UnobservedNodes.Except(graph.Nodes).FirstOrDefault() is { } stray)
        {
            throw file.Error("InvalidGraph", $"the unobserved node {Wording.Quote(stray)} is not listed. Add it to the nodes.");
        }

        return graph;
    }
}
