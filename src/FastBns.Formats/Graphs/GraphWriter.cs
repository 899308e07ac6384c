using FastBns.Formats.Files;
using FastBns.Formats.Pictures;
using FastBns.Formats.Stored;

namespace FastBns.Formats.Graphs;

internal static class GraphWriter
{
    /// <summary>Mermaid refuses a chart with more, unless its maxEdges is raised.</summary>
    public const int MaxMermaidEdges = 500;

    /// <summary>Null for an extension that no format has.</summary>
    public static GraphFormat? FormatOf(string? path) =>
        OutputFile.ExtensionOf(path) switch
        {
            ".dot" or ".gv" => GraphFormat.Dot,
            ".json" => GraphFormat.Json,
            ".graphml" => GraphFormat.GraphML,
            ".csv" => GraphFormat.Csv,
            ".mmd" or ".mermaid" => GraphFormat.Mermaid,
            ".tetrad" => GraphFormat.Tetrad,
            ".svg" => GraphFormat.Svg,
            ".html" or ".htm" => GraphFormat.Html,
            _ => null,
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
}
