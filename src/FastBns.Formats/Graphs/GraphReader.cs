using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Stored;

namespace FastBns.Formats.Graphs;

/// <summary>Reads graph JSON, edge lists and adjacency matrices, told apart by their content.</summary>
internal static class GraphReader
{
    /// <param name="path">The file.</param>
    /// <param name="undirected">Whether an edge list without a Kind column holds undirected edges; null if the user did not say.</param>
    /// <param name="warn">Told when that had to be assumed.</param>
    public static BnGraph Read(string path, bool? undirected, Action<string> warn) => InputFile.Read(path, file =>
        {
            // White space, and the marks and zero bytes of any encoding.
            ReadOnlySpan<byte> lead = [0x20, 0x09, 0x0D, 0x0A, 0x00, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF];
            bool isJson = file.Content.Peek(256).Span.TrimStart(lead) is [(byte)'{', ..];
            return Checked(isJson ? GraphJson.Read(file) : new GraphTableReader(file).Read(undirected, warn), file);
        });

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
