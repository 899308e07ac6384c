using System.Xml.Linq;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pictures;

/// <summary>How a picture shows the lag of an arrow.</summary>
internal static class LagLabels
{
    public const string Key = "t-N on an arrow: its cause is N steps earlier";
    public const double Height = 12;

    private const double FontSize = 10;

    public static string TextOf(BnEdge edge) => FormattableString.Invariant($"t-{edge.Lag}");

    public static double WidthOf(BnEdge edge) => 2 + (0.55 * FontSize * TextOf(edge).Length);

    /// <summary>The arrow as the page's panel shows it from each end. The script splits them at the one plain space.</summary>
    public static string SymbolsOf(BnEdge edge) => $"[{TextOf(edge)}]\u00A0\u2192 \u2190\u00A0[{TextOf(edge)}]";

    /// <summary>A white ground keeps it readable where lines pass.</summary>
    public static XElement Draw(BnEdge edge, (double X, double Y) centre, string fontFamily) =>
        Shape(
            "g",
            ("class", "lag"),
            ("stroke", "none"),
            Shape(
                "rect",
                ("x", centre.X - (WidthOf(edge) / 2)),
                ("y", centre.Y - (Height / 2)),
                ("width", WidthOf(edge)),
                ("height", Height),
                ("rx", 3),
                ("fill", "#fff")
            ),
            Shape(
                "text",
                ("x", centre.X),
                ("y", centre.Y + (0.35 * FontSize)),
                ("font-family", fontFamily),
                ("font-size", FontSize),
                ("text-anchor", "middle"),
                ("fill", "#1558b0"),
                TextOf(edge)
            )
        );
}
