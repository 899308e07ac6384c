using System.Text;
using FastBns.Formats.Files;
using FastBns.Formats.Pictures;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>The line-by-line formats of other tools.</summary>
internal static class TextGraphWriters
{
    public static void WriteDot(BnGraph graph, TextWriter output)
    {
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        output.WriteLine($"digraph {Quote(graph.Name)} {{");
        foreach (string node in graph.Nodes)
        {
            // Graphviz decodes entities in a label, and takes a name that starts with % for one of its own.
            string label = node.Contains('&') || node.StartsWith('%') ? $" [label={Quote(node.Replace("&", "&amp;"))}]" : "";
            output.WriteLine($"  {Quote(node)}{label}{(unobserved.Contains(node) ? " [latent=true, style=dashed]" : "")};");
        }

        foreach (BnEdge edge in graph.Edges)
        {
            string direction = (edge.FromMark, edge.ToMark) switch
            {
                (EdgeMark.Tail, EdgeMark.Arrow) => edge.DirectedBy == DirectionBasis.Shape ? " [style=dashed]" : "",
                (EdgeMark.Tail, EdgeMark.Tail) => " [dir=none]",
                (EdgeMark tail, EdgeMark head) =>
                    $" [dir=both, arrowtail={DotAttributes.ShapeOf(tail)}, arrowhead={DotAttributes.ShapeOf(head)}]",
            };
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

            // Mermaid has two dashes between marks, where a tail at the left is nothing.
            string symbol = EdgeType.LongSymbolOf(edge.FromMark, edge.ToMark);
            symbol = edge.FromMark == EdgeMark.Tail ? symbol : symbol.Insert(1, "-");
            symbol = edge.DirectedBy == DirectionBasis.Shape ? "-.->" : symbol;
            output.WriteLine($"  n{numbers[edge.From]} {symbol}{label} n{numbers[edge.To]}");
        }
    }

    public static void WriteTetrad(BnGraph graph, TextWriter output)
    {
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        string Listed(string node) => unobserved.Contains(node) ? $"({WordText.Encode(node)})" : WordText.Encode(node);
        output.WriteLine($"Graph Nodes:\n{string.Join(';', graph.Nodes.Select(Listed))}\n\nGraph Edges:");
        foreach ((int index, BnEdge edge) in graph.Edges.Index())
        {
            string symbol = EdgeType.LongSymbolOf(edge.FromMark, edge.ToMark);
            output.WriteLine($"{index + 1}. {WordText.Encode(edge.From)} {symbol} {WordText.Encode(edge.To)}");
        }
    }

    public static void WriteDagitty(BnGraph graph, TextWriter output)
    {
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        string kind =
            graph.Edges.Any(edge => edge.FromMark == EdgeMark.Circle) ? "pag"
            : graph.Edges.Any(edge => edge.Kind == EdgeKind.Undirected) ? "pdag"
            : "dag";
        output.WriteLine($"{kind} {{");
        foreach (string node in graph.Nodes)
        {
            output.WriteLine($"{Quote(node)}{(unobserved.Contains(node) ? " [latent]" : "")}");
        }

        foreach (BnEdge edge in graph.Edges)
        {
            output.WriteLine($"{Quote(edge.From)} {edge.Type.Symbol.Replace('o', '@')} {Quote(edge.To)}");
        }

        output.WriteLine("}");
    }

    private static string Quote(string text) =>
        $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n").Replace("\r", "\\r")}\"";
}
