using System.Xml.Linq;
using FastBns.Formats.Pictures;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>Draws a graph as a page on which each edge shows its evidence and its data.</summary>
internal static class GraphPage
{
    /// <param name="graph">The graph.</param>
    /// <param name="earlierWarnings">Those of the graphs that it was made from.</param>
    /// <param name="output">Takes the page.</param>
    /// <param name="cancellation">Stops it.</param>
    public static void Write(BnGraph graph, IEnumerable<string> earlierWarnings, TextWriter output, CancellationToken cancellation)
    {
        XElement picture = Draw(graph, cancellation);
        BnGraph whole = graph.Whole ?? graph;
        EdgeNotes notes = new(whole, whole.Bootstrap?.Count);
        BnEvidence[]? evidence = EdgeNotes.FindCheapEvidence(whole, graph.Edges, cancellation);
        bool hasPlots = graph.Dataset is not null && graph.Edges.Count <= EdgePlots.MostEdges;
        EdgePlots? plotter = hasPlots ? EdgePlots.Of(graph.Dataset!, graph.Lag, cancellation) : null;
        EdgePlot?[] plots = [.. graph.Edges.Select(edge => plotter?.Draw(edge))];
        foreach ((int place, XElement line) in PictureWriter.LinesIn(picture).Index())
        {
            line.Add(Attribute("data-evidence", string.Join('\n', notes.LinesOf(graph.Edges[place], evidence?[place], plots[place]))));
        }

        Viewer viewer = new(graph.Name, graph.ToString(), picture)
        {
            Hint = $"Click a node for its neighbours, or an edge for its evidence. {Viewer.HowToMove} "
                + "To hold a column fixed is to compare only rows that are alike in it."
                + (graph.Dataset is not null && !hasPlots ? $" {EdgePlots.TooMany}" : ""),
            Key = Legend.Of(graph, whole.Bootstrap?.Count),
            Warnings = [.. earlierWarnings.Union(whole.Warnings)],
            Plots = plots.Select(plot => plot?.Figure),
        };
        viewer.With("GraphPage.js").WriteTo(output);
    }

    /// <summary>With strengths and signs, which only a page can show, since it has a key.</summary>
    public static XElement Draw(BnGraph graph, CancellationToken cancellation)
    {
        XElement picture = PictureWriter.Draw(graph, NodeBox.Plain, cancellation);
        foreach ((BnEdge edge, XElement line) in graph.Edges.Zip(PictureWriter.LinesIn(picture)))
        {
            cancellation.ThrowIfCancellationRequested();
            line.SetAttributeValue("data-sign", edge.Sign);
            if (edge is { Confidence: null, Strength: { } strength })
            {
                line.SetAttributeValue("stroke-width", Math.Round(0.6 + (3.4 * strength), 2));
            }
        }

        return picture;
    }
}
