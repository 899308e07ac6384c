using System.Text;
using FastBns.Formats.Files;
using FastBns.Formats.Pictures;

namespace FastBns.Formats.Graphs;

/// <summary>The line-by-line formats of other tools.</summary>
internal static class TextGraphWriters
{
    public static void WriteDot(BnGraph graph, TextWriter output)
    {
        static string Quote(string text) =>
            $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n").Replace("\r", "\\r")}\"";
        output.WriteLine($"digraph {Quote(graph.Name)} {{");
        foreach (string node in graph.Nodes)
        {
            // Graphviz decodes entities in a label, and takes a name that starts with % for one of its own.
            output.WriteLine(
                $"  {Quote(node)}{(node.Contains('&') || node.StartsWith('%') ? $" [label={Quote(node.Replace("&", "&amp;"))}]" : "")};"
            );
        }

        foreach (BnEdge edge in graph.Edges)
        {
            string direction = edge.Kind == EdgeKind.Undirected ? " [dir=none]" : "";
            string weight = edge.Confidence is null
                ? ""
                : FormattableString.Invariant($" [penwidth={PictureWriter.LineWidthOf(edge)}, label=\"{edge.Confidence:0.00}\"]");
            output.WriteLine($"  {Quote(edge.From)} -> {Quote(edge.To)}{direction}{weight};");
        }

        output.WriteLine("}");
    }

    /// <summary>Nodes get ids of their own, since a name such as "end" is a keyword.</summary>
    public static void WriteMermaid(BnGraph graph, TextWriter output)
    {
        static string Escape(Rune rune) => Rune.IsLetterOrDigit(rune) || rune.Value == ' ' ? rune.ToString() : $"#{rune.Value};";
        Dictionary<string, int> numbers = graph.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        output.WriteLine("flowchart TD");
        foreach (string node in graph.Nodes)
        {
            output.WriteLine($"  n{numbers[node]}[\"{string.Concat(node.EnumerateRunes().Select(Escape))}\"]");
        }

        foreach (BnEdge edge in graph.Edges)
        {
            string label = edge.Confidence is null ? "" : FormattableString.Invariant($"|{edge.Confidence:0.00}|");
            output.WriteLine($"  n{numbers[edge.From]} {(edge.Kind == EdgeKind.Directed ? "-->" : "---")}{label} n{numbers[edge.To]}");
        }
    }

    public static void WriteTetrad(BnGraph graph, TextWriter output)
    {
        output.WriteLine($"Graph Nodes:\n{string.Join(';', graph.Nodes.Select(WordText.Encode))}\n\nGraph Edges:");
        foreach ((int index, BnEdge edge) in graph.Edges.Index())
        {
            output.WriteLine(
                $"{index + 1}. {WordText.Encode(edge.From)} {(edge.Kind == EdgeKind.Directed ? "-->" : "---")} {WordText.Encode(edge.To)}"
            );
        }
    }
}
