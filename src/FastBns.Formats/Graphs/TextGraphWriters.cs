using System.Text;
using FastBns.Data;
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
        if (graph.IsPagWithoutCircles)
        {
            output.WriteLine($"  {DotReader.PagAttribute}=true;");
        }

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
            string lag = edge.Lag == 0 ? "" : FormattableString.Invariant($"lag={edge.Lag}, "),
                weight = edge.Confidence is null ? "" : FormattableString.Invariant($"penwidth={PictureWriter.LineWidthOf(edge)}, "),
                labelled = LabelOf(edge) is [_, ..] label ? $" [{lag}{weight}label=\"{label}\"]" : "",
                tooltip = graph.IsPag ? $" [tooltip={Quote(edge.Meaning.Replace("&", "&amp;"))}]" : "";
            output.WriteLine($"  {Quote(edge.From)} -> {Quote(edge.To)}{direction}{labelled}{tooltip};");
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

        // The lags from one node to another share an arrow, so that a node has one loop at most.
        foreach (IEnumerable<BnEdge> shared in graph.Edges.GroupBy(edge => (edge.From, edge.To, edge.Kind, edge.Lag > 0)))
        {
            BnEdge edge = shared.First();
            string text = string.Join(", ", shared.Select(LabelOf)),
                label = edge.Lag > 0 ? $"|\"{text}\"|" : text.Length > 0 ? $"|{text}|" : "";

            // Mermaid has two dashes between marks, where a tail at the left is nothing.
            string symbol = EdgeType.LongSymbolOf(edge.FromMark, edge.ToMark);
            symbol = edge.FromMark == EdgeMark.Tail ? symbol : symbol.Insert(1, "-");
            symbol = edge.DirectedBy == DirectionBasis.Shape ? "-.->" : symbol;
            output.WriteLine($"  n{numbers[edge.From]} {symbol}{label} n{numbers[edge.To]}");
        }
    }

    /// <summary>With lags, every node and edge is repeated at each step back to the longest.</summary>
    public static void WriteTetrad(BnGraph graph, TextWriter output)
    {
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        int[] steps = [.. Enumerable.Range(0, graph.Lag + 1)];
        string Listed(LaggedName node) => unobserved.Contains(node.Column) ? $"({TetradLags.WordOf(node)})" : TetradLags.WordOf(node);
        IEnumerable<string> nodes = steps.SelectMany(step => graph.Nodes.Select(node => Listed(new(node, step))));
        output.WriteLine($"Graph Nodes:\n{string.Join(';', nodes)}\n\nGraph Edges:");
        int number = 0;
        foreach (int step in steps)
        {
            foreach (BnEdge edge in graph.Edges.Where(edge => step + edge.Lag <= graph.Lag))
            {
                string from = TetradLags.WordOf(new(edge.From, step + edge.Lag)),
                    symbol = EdgeType.LongSymbolOf(edge.FromMark, edge.ToMark);
                output.WriteLine($"{++number}. {from} {symbol} {TetradLags.WordOf(new(edge.To, step))}");
            }
        }

        if (graph.Lag > 0)
        {
            output.WriteLine(TetradLags.Declaration(graph.Lag));
        }

        if (graph.IsPagWithoutCircles)
        {
            output.WriteLine(graph.Lag > 0 ? TetradReader.PagAttribute : $"\nGraph Attributes:\n{TetradReader.PagAttribute}");
        }
    }

    public static void WriteDagitty(BnGraph graph, TextWriter output)
    {
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        string kind =
            graph.IsPag ? "pag"
            : graph.Edges.Any(edge => edge.Kind == EdgeKind.Undirected) ? "pdag"
            : "dag";
        output.WriteLine($"{kind} {{");
        if (graph.IsPagWithoutCircles)
        {
            output.WriteLine($"{DotReader.PagAttribute}=\"true\"");
        }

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

    /// <summary>The lag and the confidence, as in t-2: 0.85, or whichever the edge has.</summary>
    private static string LabelOf(BnEdge edge)
    {
        string confidence = FormattableString.Invariant($"{edge.Confidence:0.00}");
        return edge.Lag == 0 ? confidence : $"{LagLabels.TextOf(edge)}{(confidence.Length > 0 ? ": " : "")}{confidence}";
    }

    private static string Quote(string text) =>
        $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n").Replace("\r", "\\r")}\"";
}
