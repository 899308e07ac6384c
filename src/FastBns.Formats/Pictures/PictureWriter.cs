using System.Xml.Linq;
using FastBns.Formats.Graphs;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pictures;

/// <summary>Draws a graph as SVG, alone or in a page that lets one explore it.</summary>
internal static class PictureWriter
{
    private const string Ink = "#44546a";

    public static void WriteSvg(BnGraph graph, TextWriter output, CancellationToken cancellation) =>
        Write(Draw(graph, null, cancellation), output);

    // Empty text keeps the closing tag, which HTML needs.
    public static void WriteHtml(BnGraph graph, TextWriter output, CancellationToken cancellation) =>
        WritePage(
            output,
            graph.Name,
            "Viewer.css",
            Element(
                "main",
                Element(
                    "header",
                    Element("strong", graph.ToString()),
                    Element("input", ("id", "search"), ("type", "search"), ("placeholder", "Find a node"), ("aria-label", "Find a node")),
                    Element("button", ("id", "fit"), "Fit"),
                    Element(
                        "span",
                        $"Drag to pan, scroll to zoom, click a node for its neighbours or an edge for its evidence.{LegendOf(graph)}"
                    )
                ),
                Draw(graph, EdgeNotes.Of(graph, cancellation), cancellation),
                Element("aside", ("id", "panel"), ("hidden", "hidden"), "")
            ),
            "Viewer.js"
        );

    private static string LegendOf(BnGraph graph) =>
        (graph.Bootstrap is not null ? " Thicker lines have more confidence." : graph.Edges is [{ Strength: not null }, ..] ? " Thicker lines are stronger." : "")
        + (graph.Edges.Any(edge => edge.Sign < 0) ? " Red ones are negative." : "");

    /// <summary>Only a page has <paramref name="notes"/>, and only it shows strengths, since it has a legend.</summary>
    private static XElement Draw(BnGraph graph, Dictionary<BnEdge, string>? notes, CancellationToken cancellation)
    {
        GraphLayout layout = new(graph, cancellation);
        Dictionary<string, int> numbers = graph.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        return Shape(
            "svg",
            ("width", Math.Ceiling(layout.Width)),
            ("height", Math.Ceiling(layout.Height)),
            ("viewBox", $"0 0 {(long)Math.Ceiling(layout.Width)} {(long)Math.Ceiling(layout.Height)}"),
            ("style", "background:#fff"),
            Shape(
                "defs",
                Shape(
                    "marker",
                    ("id", "arrow"),
                    ("markerUnits", "userSpaceOnUse"),
                    ("markerWidth", 10),
                    ("markerHeight", 10),
                    ("refX", 1),
                    ("refY", 5),
                    ("orient", "auto"),
                    Shape("path", ("d", "M0,0.5L10,5L0,9.5z"), ("fill", Ink))
                )
            ),
            Shape(
                "g",
                ("fill", "none"),
                ("stroke", Ink),
                graph.Edges.Select(edge =>
                    Shape(
                        "path",
                        ("class", "edge"),
                        ("data-from", numbers[edge.From]),
                        ("data-to", numbers[edge.To]),
                        ("d", layout.PathOf(edge)),
                        ("stroke-width", GraphWriter.LineWidthOf(edge)),
                        ("marker-end", edge.Kind == EdgeKind.Directed ? "url(#arrow)" : null),
                        ("data-confidence", edge.Confidence),
                        ("data-strength", notes is null ? null : edge.Strength),
                        ("data-sign", notes is null ? null : edge.Sign),
                        ("data-evidence", notes?[edge]),
                        Shape(
                            "title",
                            FormattableString.Invariant($"{edge}{(edge.Confidence is null ? "" : ", confidence ")}{edge.Confidence:0.00}")
                        )
                    )
                )
            ),
            Shape(
                "g",
                ("font-family", "Helvetica, Arial, sans-serif"),
                ("font-size", GraphLayout.FontSize),
                ("text-anchor", "middle"),
                graph.Nodes.Select(name => DrawNode(name, layout))
            )
        );
    }

    private static XElement DrawNode(string name, GraphLayout layout)
    {
        (double x, double y) = layout.CentreOf(name);
        double width = GraphLayout.WidthOf(name);
        return Shape(
            "g",
            ("class", "node"),
            Shape(
                "rect",
                ("x", x - (width / 2)),
                ("y", y - (GraphLayout.NodeHeight / 2)),
                ("width", width),
                ("height", GraphLayout.NodeHeight),
                ("rx", 6),
                ("fill", "#eef3fa"),
                ("stroke", Ink)
            ),
            Shape("text", ("x", x), ("y", y + (0.35 * GraphLayout.FontSize)), ("fill", "#14202e"), name)
        );
    }
}
