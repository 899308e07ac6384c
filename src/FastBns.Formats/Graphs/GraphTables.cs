using System.Globalization;
using CsvHelper;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Writes edge lists and adjacency matrices.</summary>
internal static class GraphTables
{
    public static void WriteEdges(BnGraph graph, TextWriter output)
    {
        using CsvWriter csv = SpreadsheetText.CreateWriter(output);
        static string TextOf(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";
        List<(string Name, Func<BnEdge, string> TextOf)> columns =
        [
            ("From", edge => edge.From),
            ("To", edge => edge.To),
            ("Kind", edge => edge.Kind.ToString()),
        ];
        if (graph.Lag > 0)
        {
            columns.Add(("Lag", edge => TextOf(edge.Lag)));
        }

        if (graph.Bootstrap is not null || graph.Edges.Any(edge => edge.Confidence is not null))
        {
            columns.Add(("Confidence", edge => TextOf(edge.Confidence)));
            columns.Add(("DirectionConfidence", edge => TextOf(edge.DirectionConfidence)));
        }

        WriteRow(csv, columns.Select(column => column.Name));
        foreach (BnEdge edge in graph.Edges)
        {
            WriteRow(csv, columns.Select(column => column.TextOf(edge)));
        }
    }

    /// <summary>Row i, column j is 1 for an arrow from i to j. An undirected edge is 1 both ways.</summary>
    public static void WriteMatrix(BnGraph graph, TextWriter output)
    {
        using CsvWriter csv = SpreadsheetText.CreateWriter(output);
        HashSet<(string, string)> arcs =
        [
            .. graph.Edges.Select(edge => (edge.From, edge.To)),
            .. graph.Edges.Where(edge => edge.Kind == EdgeKind.Undirected).Select(edge => (edge.To, edge.From)),
        ];
        WriteRow(csv, ["", .. graph.Nodes]);
        foreach (string from in graph.Nodes)
        {
            WriteRow(csv, [from, .. graph.Nodes.Select(to => arcs.Contains((from, to)) ? "1" : "0")]);
        }
    }

    /// <summary>Row i, column j has pcalg's number for the mark at j. The first cell says so, since the numbers alone may not.</summary>
    public static void WriteMarks(BnGraph graph, TextWriter output)
    {
        using CsvWriter csv = SpreadsheetText.CreateWriter(output);
        Dictionary<(string, string), int> marks = [];
        foreach (BnEdge edge in graph.Edges)
        {
            marks[(edge.From, edge.To)] = MarkMatrix.Pcalg.NumberOf(edge.ToMark);
            marks[(edge.To, edge.From)] = MarkMatrix.Pcalg.NumberOf(edge.FromMark);
        }

        WriteRow(csv, [MarkMatrix.Pcalg.Name, .. graph.Nodes]);
        foreach (string from in graph.Nodes)
        {
            WriteRow(csv, [from, .. graph.Nodes.Select(to => marks.GetValueOrDefault((from, to)).ToString(CultureInfo.InvariantCulture))]);
        }
    }

    private static void WriteRow(CsvWriter csv, IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            csv.WriteText(field);
        }

        csv.EndRecord();
    }
}
