using FastBns.Formats.Pictures;
using FastBns.Formats.Stored;

namespace FastBns.Formats.Graphs;

internal static class GraphWriter
{
    public static GraphFormat FormatOf(string? path) =>
        Path.GetExtension(WithoutGzip(path))?.ToLowerInvariant() switch
        {
            ".json" => GraphFormat.Json,
            ".graphml" => GraphFormat.GraphML,
            ".csv" => GraphFormat.Csv,
            ".mmd" or ".mermaid" => GraphFormat.Mermaid,
            ".tetrad" => GraphFormat.Tetrad,
            ".svg" => GraphFormat.Svg,
            ".html" or ".htm" => GraphFormat.Html,
            _ => GraphFormat.Dot,
        };

    public static void Write(BnGraph graph, GraphFormat format, TextWriter output, CancellationToken cancellation = default)
    {
        Action<BnGraph, TextWriter> write = format switch
        {
            GraphFormat.Dot => TextGraphWriters.WriteDot,
            GraphFormat.Mermaid => TextGraphWriters.WriteMermaid,
            GraphFormat.Tetrad => TextGraphWriters.WriteTetrad,
            GraphFormat.Json => GraphJson.Write,
            GraphFormat.GraphML => GraphMLWriter.Write,
            GraphFormat.Csv => GraphTables.WriteEdges,
            GraphFormat.AdjacencyMatrix => GraphTables.WriteMatrix,
            GraphFormat.Svg => (_, _) => PictureWriter.WriteSvg(graph, output, cancellation),
            GraphFormat.Html => (_, _) => PictureWriter.WriteHtml(graph, output, cancellation),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(graph, output);
    }

    /// <summary>Bootstrap confidence shows as line weight.</summary>
    public static double LineWidthOf(BnEdge edge) =>
        Math.Round(edge.Confidence is { } confidence ? 0.4 + (3.1 * confidence * confidence) : 1.2, 2);

    private static string? WithoutGzip(string? path) =>
        path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? path[..^3] : path;
}
