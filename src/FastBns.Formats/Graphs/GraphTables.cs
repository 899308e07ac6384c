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
        int width = graph.Bootstrap is not null || graph.Edges.Any(edge => edge.Confidence is not null) ? 5 : 3;
        static string TextOf(double? share) => share?.ToString(CultureInfo.InvariantCulture) ?? "";
        WriteRow(csv, ((string[])["From", "To", "Kind", "Confidence", "DirectionConfidence"]).Take(width));
        foreach (BnEdge edge in graph.Edges)
        {
            WriteRow(
                csv,
                ((string[])[edge.From, edge.To, edge.Kind.ToString(), TextOf(edge.Confidence), TextOf(edge.DirectionConfidence)]).Take(
                    width
                )
            );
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

    private static void WriteRow(CsvWriter csv, IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            csv.WriteText(field);
        }

        csv.EndRecord();
    }
}
