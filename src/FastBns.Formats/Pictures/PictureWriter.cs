using System.Xml.Linq;
using FastBns.Graphs;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pictures;

/// <summary>Draws a graph as SVG, alone or in a page that lets one explore it.</summary>
internal static class PictureWriter
{
    public const string ByShape = "by the shape of the data alone, which is right about two times in three";

    private const string Ink = "#44546a",
        FontFamily = "Helvetica, Arial, sans-serif";

    public static void WriteSvg(BnGraph graph, TextWriter output, CancellationToken cancellation)
    {
        XElement picture = Draw(graph, null, NodeBox.Plain, cancellation);
        if (graph.Edges.Any(edge => edge.DirectedBy == DirectionBasis.Shape))
        {
            AddKey(picture, "Dashed: directed by the shape of the data alone");
        }

        if (graph.Lag > 0)
        {
            AddKey(picture, LagLabels.Key);
        }

        foreach (EdgeType type in graph.IsPag ? TypesToExplain(graph) : [])
        {
            AddKey(picture, type.Key);
        }

        Write(picture, output);
    }

    public static void WriteHtml(BnGraph graph, TextWriter output, CancellationToken cancellation) =>
        WriteViewer(
            output,
            graph.Name,
            graph.ToString(),
            $"Drag to pan, scroll to zoom, click a node for its neighbours or an edge for its evidence.{LegendOf(graph)}",
            warnings: [],
            Draw(graph, EdgeNotes.Of(graph, cancellation), NodeBox.Plain, cancellation)
        );

    /// <summary>Bootstrap confidence shows as line weight.</summary>
    public static double LineWidthOf(BnEdge edge) =>
        Math.Round(edge.Confidence is { } confidence ? 0.4 + (3.1 * confidence * confidence) : 1.2, 2);

    // Empty text keeps the closing tag, which HTML needs.
    public static void WriteViewer(
        TextWriter output,
        string title,
        string heading,
        string legend,
        IEnumerable<string> warnings,
        XElement picture
    ) =>
        WritePage(
            output,
            title,
            "Viewer.css",
            Element(
                "main",
                Element(
                    "header",
                    Element("strong", heading),
                    Element("input", ("id", "search"), ("type", "search"), ("placeholder", "Find a node"), ("aria-label", "Find a node")),
                    Element("button", ("id", "fit"), "Fit"),
                    Element("span", legend)
                ),
                warnings.Select(warning => Element("p", ("class", "warning"), ("role", "note"), warning)),
                picture,
                Element("aside", ("id", "panel"), ("hidden", "hidden"), "")
            ),
            "Viewer.js"
        );

    /// <summary>A picture on its own has no page around it to explain a mark.</summary>
    private static void AddKey(XElement picture, string key)
    {
        const int FontSize = 11;
        double width = Math.Max((double)picture.Attribute("width")!, Math.Ceiling(0.6 * FontSize * key.Length)),
            height = (double)picture.Attribute("height")! + (2 * FontSize);
        picture.SetAttributeValue("width", width);
        picture.SetAttributeValue("height", height);
        picture.SetAttributeValue("viewBox", $"0 0 {(long)width} {(long)height}");
        picture.Add(
            Shape("text", ("x", 8), ("y", height - 8), ("font-family", FontFamily), ("font-size", FontSize), ("fill", Ink), key)
        );
    }

    private static string LegendOf(BnGraph graph)
    {
        string weight =
            graph.Bootstrap is not null ? " Thicker lines have more confidence."
            : graph.Edges is [{ Strength: not null }, ..] ? " Thicker lines are stronger."
            : "";
        string sign = graph.Edges.Any(edge => edge.Sign < 0) ? " Red ones are negative." : "",
            hidden = graph.UnobservedNodes.Count > 0 ? " Dashed nodes are unobserved." : "",
            shape = graph.Edges.Any(edge => edge.DirectedBy == DirectionBasis.Shape) ? $" Dashed arrows are directed {ByShape}." : "";
        string lags = graph.Lag > 0 ? $" {LagLabels.Key}, so a loop is a node's effect on its own future." : "";
        return lags + weight + sign + shape + hidden + string.Concat(TypesToExplain(graph).Select(type => $" {type.Key}."));
    }

    private static IEnumerable<EdgeType> TypesToExplain(BnGraph graph) =>
        EdgeType.All.Where(type => (graph.IsPag || type.AllowsHiddenCause) && graph.Edges.Any(edge => edge.Kind == type.Kind));

    /// <summary>Only a page has <paramref name="notes"/>, and only it shows strengths, since it has a legend.</summary>
    public static XElement Draw(
        BnGraph graph,
        Dictionary<BnEdge, string>? notes,
        Func<string, NodeBox> boxOf,
        CancellationToken cancellation
    )
    {
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        GraphLayout layout = new(graph, boxOf, cancellation);
        Dictionary<string, int> numbers = graph.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        XElement LineOf(BnEdge edge) =>
            Shape(
                "path",
                ("class", "edge"),
                ("data-from", numbers[edge.From]),
                ("data-to", numbers[edge.To]),
                ("d", layout.PathOf(edge)),
                ("stroke-width", LineWidthOf(edge)),
                ("stroke-dasharray", edge.DirectedBy == DirectionBasis.Shape ? "7 4" : null),
                ("marker-start", edge.FromMark == EdgeMark.Tail ? null : $"url(#{MarkerIdOf(edge.FromMark)}-start)"),
                ("marker-end", edge.ToMark == EdgeMark.Tail ? null : $"url(#{MarkerIdOf(edge.ToMark)})"),
                ("data-marks", SymbolsOf(edge)),
                ("data-confidence", edge.Confidence),
                ("data-strength", notes is null ? null : edge.Strength),
                ("data-sign", notes is null ? null : edge.Sign),
                ("data-evidence", notes?[edge]),
                Shape("title", TitleOf(edge))
            );
        XElement? LabelOf(BnEdge edge) => edge.Lag == 0 ? null : LagLabels.Draw(edge, layout.LabelOf(edge), FontFamily);
        return Shape(
            "svg",
            ("width", Math.Ceiling(layout.Width)),
            ("height", Math.Ceiling(layout.Height)),
            ("viewBox", $"0 0 {(long)Math.Ceiling(layout.Width)} {(long)Math.Ceiling(layout.Height)}"),
            ("style", "background:#fff"),
            Shape("defs", MarkersOf(graph), graph.Lag > 0 ? LagLabels.Style : null),
            Shape("g", ("fill", "none"), ("stroke", Ink), graph.Edges.SelectMany(edge => new[] { LineOf(edge), LabelOf(edge) })),
            Shape(
                "g",
                ("font-family", FontFamily),
                ("font-size", GraphLayout.FontSize),
                ("text-anchor", "middle"),
                graph.Nodes.Select(name => DrawNode(name, boxOf(name), layout, unobserved.Contains(name)))
            )
        );
    }

    /// <summary>An edge as read from each end, unless it is a plain arrow or line.</summary>
    private static string? SymbolsOf(BnEdge edge) =>
        edge.Lag > 0 ? LagLabels.SymbolsOf(edge)
        : edge.Type.AllowsHiddenCause ? $"{edge.Type.Symbol} {edge.SymbolFrom(edge.To)}"
        : null;

    private static string TitleOf(BnEdge edge) =>
        (edge.IsOfPag ? $"{edge}: {edge.Meaning}" : $"{edge}")
        + FormattableString.Invariant($"{(edge.Confidence is null ? "" : ", confidence ")}{edge.Confidence:0.00}")
        + (edge.DirectedBy == DirectionBasis.Shape ? $", directed {ByShape}" : "");

    private static string MarkerIdOf(EdgeMark mark) => mark == EdgeMark.Arrow ? "arrow" : "circle";

    /// <summary>The arrowhead, and the others if an edge has them.</summary>
    private static IEnumerable<XElement> MarkersOf(BnGraph graph)
    {
        static XElement Marker(EdgeMark mark, bool isStart) =>
            Shape(
                "marker",
                ("id", isStart ? $"{MarkerIdOf(mark)}-start" : MarkerIdOf(mark)),
                ("markerUnits", "userSpaceOnUse"),
                ("markerWidth", 10),
                ("markerHeight", 10),
                ("refX", isStart ? 9 : 1),
                ("refY", 5),
                ("orient", "auto"),
                mark == EdgeMark.Arrow
                    ? Shape("path", ("d", isStart ? "M10,0.5L0,5L10,9.5z" : "M0,0.5L10,5L0,9.5z"), ("fill", Ink))
                    : Shape("circle", ("cx", 5), ("cy", 5), ("r", 4), ("fill", "#fff"), ("stroke", Ink), ("stroke-width", 1.2))
            );
        yield return Marker(EdgeMark.Arrow, isStart: false);
        if (graph.Edges.Any(edge => edge.Type.AllowsHiddenCause))
        {
            yield return Marker(EdgeMark.Arrow, isStart: true);
            yield return Marker(EdgeMark.Circle, isStart: false);
            yield return Marker(EdgeMark.Circle, isStart: true);
        }
    }

    private static XElement DrawNode(string name, NodeBox box, GraphLayout layout, bool isUnobserved)
    {
        (double x, double y) = layout.CentreOf(name);
        double left = x - (box.Width / 2),
            top = y - (box.Height / 2),
            middleOfName = y - ((box.Height - GraphLayout.NodeHeight) / 2);
        return Shape(
            "g",
            ("class", "node"),
            Shape(
                "rect",
                ("x", left),
                ("y", top),
                ("width", box.Width),
                ("height", box.Height),
                ("rx", 6),
                ("fill", box.Fill),
                ("stroke", Ink),
                ("stroke-dasharray", isUnobserved ? "4 3" : null)
            ),
            Shape("text", ("x", x), ("y", middleOfName + (0.35 * GraphLayout.FontSize)), ("fill", "#14202e"), name),
            box.Content is null
                ? null
                : Shape("g", ("transform", FormattableString.Invariant($"translate({left:0.##},{top:0.##})")), box.Content)
        );
    }
}
