using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Formats.Stored;

namespace FastBns.Formats.Graphs;

/// <summary>Reads a graph in any format, told by its content.</summary>
internal static class GraphReader
{
    // The first that recognises a file reads it. Any other file is an edge list or a matrix.
    private static readonly (Func<InputFile, bool> Recognizes, Func<InputFile, BnGraph> Read)[] Formats =
    [
        (file => file.PeekText(256).StartsWith('{'), GraphJson.Read),
        (TetradReader.Recognizes, TetradReader.Read),
        (GraphMLReader.Recognizes, GraphMLReader.Read),
        (DotReader.Recognizes, DotReader.Read),
    ];

    /// <param name="path">The file.</param>
    /// <param name="undirected">Whether an edge list without a Kind column holds undirected edges; null if the user did not say.</param>
    /// <param name="warn">Told when that had to be assumed.</param>
    public static BnGraph Read(string path, bool? undirected, Action<string> warn) => InputFile.Read(path, file =>
            NetworkFiles.Recognizes(file)
                ? throw file.Error("InvalidGraph", "this is a network. Read it with Import-BnNetwork; its ToCpdag() is its graph.")
                : Read(file, undirected, warn)
        );

    /// <summary>The same, but a network's file gives its CPDAG.</summary>
    public static BnGraph ReadReference(string path, Action<string> warn) =>
        InputFile.Read(path, file =>
            NetworkFiles.Recognizes(file) || OutputFile.ExtensionOf(path) == ".bif"
                ? NetworkFiles.Read(file).ToCpdag()
                : Read(file, null, warn)
        );

    private static BnGraph Read(InputFile file, bool? undirected, Action<string> warn) =>
        Checked(
            Array.Find(Formats, format => format.Recognizes(file)).Read?.Invoke(file) ?? new GraphTableReader(file).Read(undirected, warn),
            file
        );

    private static BnGraph Checked(BnGraph graph, InputFile file)
    {
        HashSet<string> nodes = [];
        HashSet<(string, string)> pairs = [];
        string? problem =
            graph.Nodes.FirstOrDefault(node => !nodes.Add(node)) is { } twice
                ? $"the node {Wording.Quote(twice)} is listed twice. Remove one."
            : nodes.Count > BnDataset.MaxVariables
                ? $"it has more than {Wording.Count(BnDataset.MaxVariables, "node")}. Check that it is a graph."
            : graph.Edges.FirstOrDefault(edge => !nodes.Contains(edge.From) || !nodes.Contains(edge.To)) is { } loose
                ? $"the edge {loose} names a node that is not listed. Add the node."
            : graph.Edges.FirstOrDefault(edge => edge.From == edge.To || !pairs.Add(edge.Ends)) is { } repeat
                ? $"the edge {repeat} is a loop or joins a pair twice. Remove it."
            : null;
        try
        {
            graph.ToPdag(problem is null ? new NameIndex(nodes) : throw file.Error("InvalidGraph", problem));
            return graph;
        }
        catch (BnException cycle) when (cycle.ErrorId == "CyclicGraph")
        {
            throw file.Error(cycle.ErrorId, cycle.Message + " If the file lists undirected edges, pass -Undirected to Import-BnGraph.");
        }
    }
}
