using System.Xml.Linq;
using FastBns.Graphs;
using FastBns.Learning;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pictures;

/// <summary>Draws a graph as SVG, for a file of its own or for a page.</summary>
internal static class PictureWriter
{
    public const string Ink = "#44546a",
        Dashes = "7 4";

    private const string FontFamily = "Helvetica, Arial, sans-serif";

    public static void WriteSvg(BnGraph graph, TextWriter output, CancellationToken cancellation)
    {
        XElement picture = Draw(graph, NodeBox.Plain, cancellation);
        if (graph.Edges.Any(edge => edge.DirectedBy == DirectionBasis.Shape))
        {
            AddKey(picture, "Dashed: directed by the shape of the data alone");
        }

        if (graph.Lag > 0)
        {
            AddKey(picture, LagLabels.Key);
        }

        foreach (EdgeType type in EdgeType.All.Where(type => graph.IsPag && graph.Edges.Any(edge => edge.Kind == type.Kind)))
        {
            AddKey(picture, type.Key);
        }

        Write(picture, output);
    }

    /// <summary>Bootstrap confidence shows as line weight.</summary>
    public static double LineWidthOf(BnEdge edge) =>
        Math.Round(edge.Confidence is { } confidence ? 0.4 + (3.1 * confidence * confidence) : 1.2, 2);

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

    /// <summary>The edges of a drawing, in the order of its graph's.</summary>
    public static XElement[] LinesIn(XElement picture) => PartsOf(picture, "edge");

    /// <summary>The nodes of a drawing, in the order of its graph's.</summary>
    public static XElement[] BoxesIn(XElement picture) => PartsOf(picture, "node");

    public static XElement Draw(BnGraph graph, Func<string, NodeBox> boxOf, CancellationToken cancellation)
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
                ("stroke-dasharray", edge.DirectedBy == DirectionBasis.Shape ? Dashes : null),
                MarksOf(edge.Type),
                ("data-marks", SymbolsOf(edge)),
                ("data-confidence", edge.Confidence),
                Shape("title", TitleOf(edge))
            );
        XElement? LabelOf(BnEdge edge) => edge.Lag == 0 ? null : LagLabels.Draw(edge, layout.LabelOf(edge), FontFamily);
        return Shape(
            "svg",
            ("width", Math.Ceiling(layout.Width)),
            ("height", Math.Ceiling(layout.Height)),
            ("viewBox", $"0 0 {(long)Math.Ceiling(layout.Width)} {(long)Math.Ceiling(layout.Height)}"),
            ("style", "background:#fff"),
            Shape("defs", MarkersOf(graph)),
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

    public static IEnumerable<XAttribute> MarksOf(EdgeType type)
    {
        if (type.FromMark != EdgeMark.Tail)
        {
            yield return new XAttribute("marker-start", $"url(#{MarkerIdOf(type.FromMark)}-start)");
        }

        if (type.ToMark != EdgeMark.Tail)
        {
            yield return new XAttribute("marker-end", $"url(#{MarkerIdOf(type.ToMark)})");
        }
    }

    private static XElement[] PartsOf(XElement picture, string kind) =>
        [.. picture.Descendants().Where(part => (string?)part.Attribute("class") == kind)];

    /// <summary>An edge as read from each end, unless it is a plain arrow or line.</summary>
    private static string? SymbolsOf(BnEdge edge) =>
        edge.Lag > 0 ? LagLabels.SymbolsOf(edge)
        : edge.Type.AllowsHiddenCause ? $"{edge.Type.Symbol} {edge.SymbolFrom(edge.To)}"
        : null;

    private static string TitleOf(BnEdge edge) =>
        (edge.IsOfPag ? $"{edge}: {edge.Meaning}" : $"{edge}")
        + FormattableString.Invariant($"{(edge.Confidence is null ? "" : ", confidence ")}{edge.Confidence:0.00}")
        + (edge.DirectedBy == DirectionBasis.Shape ? $", directed {PlainWords.ByShape}" : "");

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
