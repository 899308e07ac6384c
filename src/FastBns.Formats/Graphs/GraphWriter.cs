using FastBns.Formats.Files;
using FastBns.Formats.Pages;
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
            ".dagitty" or ".dag" => GraphFormat.Dagitty,
            ".modelstring" => GraphFormat.ModelString,
            ".svg" => GraphFormat.Svg,
            ".html" or ".htm" => GraphFormat.Html,
            _ => null,
        };

    public static void Write(
        BnGraph graph,
        GraphFormat format,
        TextWriter output,
        IEnumerable<string>? earlierWarnings = null,
        CancellationToken cancellation = default
    )
    {
        CheckMarks(graph, format);
        Action<BnGraph, TextWriter> write = format switch
        {
            GraphFormat.Dot => TextGraphWriters.WriteDot,
            GraphFormat.Mermaid => TextGraphWriters.WriteMermaid,
            GraphFormat.Tetrad => TextGraphWriters.WriteTetrad,
            GraphFormat.Dagitty => TextGraphWriters.WriteDagitty,
            GraphFormat.ModelString => ModelString.Write,
            GraphFormat.Json => GraphJson.Write,
            GraphFormat.GraphML => GraphMLWriter.Write,
            GraphFormat.Csv => GraphTables.WriteEdges,
            GraphFormat.AdjacencyMatrix => graph.IsPag ? GraphTables.WriteMarks : GraphTables.WriteMatrix,
            GraphFormat.Svg => (_, _) => PictureWriter.WriteSvg(graph, output, cancellation),
            GraphFormat.Html => (_, _) => GraphPage.Write(graph, earlierWarnings ?? [], output, cancellation),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(graph, output);
    }

    /// <summary>Whether the format says which nodes are unobserved, or is a picture, which no question is asked of.</summary>
    public static bool KeepsUnobserved(GraphFormat format) =>
        format is not (GraphFormat.Csv or GraphFormat.AdjacencyMatrix or GraphFormat.ModelString);

    /// <summary>Whether the format can say that a graph without circles is a PAG, or is a picture.</summary>
    public static bool KeepsPag(GraphFormat format) => format is not (GraphFormat.Csv or GraphFormat.GraphML or GraphFormat.ModelString);

    private static void CheckMarks(BnGraph graph, GraphFormat format)
    {
        if (format is GraphFormat.AdjacencyMatrix or GraphFormat.ModelString or GraphFormat.Dagitty)
        {
            graph.Refuse(edge => edge.Lag > 0, $"The format {format}", "It has no lags. Choose Json, Csv, Dot, GraphML or Tetrad.");
        }

        ILookup<(string, string), BnEdge> pairs = (graph.IsPag ? graph.Edges : []).ToLookup(edge => edge.Ends);
        Func<BnEdge, bool>? isUnsupported = format switch
        {
            GraphFormat.AdjacencyMatrix when graph.IsPag => edge => edge.Kind == EdgeKind.Bidirected && pairs[edge.Ends].Count() > 1,
            GraphFormat.AdjacencyMatrix => edge => edge.Type.AllowsHiddenCause,
            GraphFormat.ModelString => edge => edge.Kind != EdgeKind.Directed,
            GraphFormat.Mermaid => edge => edge.Type is { AllowsHiddenCause: true, IsSymmetric: false },
            _ => null,
        };
        if (isUnsupported is not null)
        {
            graph.Refuse(
                isUnsupported,
                $"The format {format}",
                $"Choose Dot, Csv{(graph.Lag > 0 ? " or Tetrad" : ", Tetrad or Dagitty")}, or change the edge with Edit-BnGraph."
            );
        }
    }
}
