using System.Globalization;
using System.Xml.Linq;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Reports;

/// <summary>A small SVG chart of several series over the same evenly spaced categories.</summary>
internal sealed class Chart(
    string title,
    string xLabel,
    string yLabel,
    IReadOnlyList<(string Series, string Category, double Value)> points
)
{
    private const double Width = 390,
        Left = 56,
        Right = Width - 12,
        Top = 28,
        Bottom = 210;

    // Okabe and Ito's colours, which stay distinct under colour blindness.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

    private readonly List<string> categories = [.. points.Select(point => point.Category).Distinct()];
    private readonly List<string> series = [.. points.Select(point => point.Series).Distinct()];
    private readonly double step = Pages.Ticks.StepFor(points.Max(point => point.Value));

    private int Ticks => Math.Max(1, (int)Math.Ceiling(points.Max(point => point.Value) / step));

    private double Slot => (Right - Left) / categories.Count;

    public XElement Lines() =>
        Frame(
            series.Select(
                (name, number) =>
                {
                    (double X, double Y, double Value)[] own =
                    [
                        .. points
                            .Where(point => point.Series == name)
                            .Select(point => (XOf(point.Category), YOf(point.Value), point.Value)),
                    ];
                    return Shape(
                        "g",
                        ("fill", ColourOf(number)),
                        Shape(
                            "polyline",
                            ("fill", "none"),
                            ("stroke", ColourOf(number)),
                            ("stroke-width", 2),
                            ("points", string.Join(' ', own.Select(at => FormattableString.Invariant($"{at.X:0.#},{at.Y:0.#}"))))
                        ),
                        own.Select(at =>
                            Shape("circle", ("cx", at.X), ("cy", at.Y), ("r", 3), Shape("title", $"{name}: {Format(at.Value)}"))
                        )
                    );
                }
            )
        );

    public XElement Bars() =>
        Frame(
            points.Select(point =>
            {
                int number = series.IndexOf(point.Series);
                double width = Math.Min(36, 0.8 * Slot / series.Count),
                    x = XOf(point.Category) + ((number - (series.Count / 2.0)) * width),
                    y = YOf(point.Value);
                return Shape(
                    "rect",
                    ("x", x),
                    ("y", y),
                    ("width", width - 1),
                    ("height", Bottom - y),
                    ("fill", ColourOf(number)),
                    Shape("title", $"{point.Series}: {Format(point.Value)}")
                );
            })
        );

    public static string Format(double value) => value.ToString(Math.Abs(value) >= 1 ? "0.##" : "0.#####", CultureInfo.InvariantCulture);

    private static string ColourOf(int number) => Colours[number % Colours.Length];

    private static XElement Label(double x, double y, string anchor, string text, params object?[] more) =>
        Shape("text", [("x", x), ("y", y), ("text-anchor", anchor), .. more, text]);

    private double XOf(string category) => Left + ((categories.IndexOf(category) + 0.5) * Slot);

    private double YOf(double value) => Bottom - (Math.Max(0, value) / (Ticks * step) * (Bottom - Top));

    private XElement Frame(IEnumerable<XElement> marks) =>
        Shape(
            "svg",
            ("width", Width),
            ("height", Bottom + 52 + (15 * series.Count)),
            ("viewBox", FormattableString.Invariant($"0 0 {Width} {Bottom + 52 + (15 * series.Count)}")),
            ("class", "chart"),
            ("role", "img"),
            ("aria-label", $"{title}: {yLabel} by {xLabel}"),
            Label(Left, 14, "start", title, ("font-weight", "bold")),
            Enumerable
                .Range(0, Ticks + 1)
                .Select(tick =>
                    Shape(
                        "g",
                        Shape(
                            "line",
                            ("x1", Left),
                            ("x2", Right),
                            ("y1", YOf(tick * step)),
                            ("y2", YOf(tick * step)),
                            ("stroke", tick == 0 ? "#44546a" : "#dde3ec")
                        ),
                        Label(Left - 6, YOf(tick * step) + 4, "end", Format(tick * step))
                    )
                ),
            categories.Select(category => Label(XOf(category), Bottom + 15, "middle", category)),
            Label((Left + Right) / 2, Bottom + 31, "middle", xLabel),
            Label(-(Top + Bottom) / 2, 11, "middle", yLabel, ("transform", "rotate(-90)")),
            marks,
            series.Select(
                (name, number) =>
                    Shape(
                        "g",
                        Shape(
                            "rect",
                            ("x", Left),
                            ("y", Bottom + 39 + (15 * number)),
                            ("width", 10),
                            ("height", 10),
                            ("fill", ColourOf(number))
                        ),
                        Label(Left + 15, Bottom + 48 + (15 * number), "start", name)
                    )
            )
        );
}
