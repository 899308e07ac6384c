using System.Xml.Linq;
using FastBns.Data;
using static System.FormattableString;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>The mean and the quartiles of a measurement in each group of rows.</summary>
internal static class SpreadPlots
{
    private const double Width = 300,
        Height = 180,
        Left = 50,
        Right = Width - 20,
        Top = 22,
        Bottom = Height - 36,
        BarWidth = 100;

    private const int LongestName = 44;

    /// <summary>For a cause that is a category.</summary>
    public static XElement Bars(BnVariable cause, BnVariable effect, RowGroup[] groups)
    {
        Spread[] spreads = Array.ConvertAll(groups, group => Spread.Of(effect, group));
        Interval extent = ExtentOf(spreads);
        double XOf(double value) => 4 + (ShareOf(value, extent) * (BarWidth - 8));
        XElement BarOf(Spread spread) =>
            Shape(
                "svg",
                ("width", BarWidth),
                ("height", 12),
                ("role", "img"),
                Shape("title", $"The middle half is from {Wording.Rounded(spread.Low)} to {Wording.Rounded(spread.High)}"),
                Shape("path", ("class", "band"), ("d", Invariant($"M{XOf(spread.Low):0.#},1v10H{XOf(spread.High):0.#}V1z"))),
                Shape("circle", ("cx", XOf(spread.Mean)), ("cy", 6), ("r", 3))
            );
        XElement LineOf(RowGroup group, Spread spread) =>
            Element(
                "tr",
                Element("th", group.Label),
                Element("td", Wording.Rounded(spread.Mean)),
                Element("td", BarOf(spread)),
                Element("td", Wording.Number(group.Rows.Length))
            );
        return Element(
            "table",
            Element(
                "tr",
                Element("th", cause.Name),
                Element("th", ("scope", "col"), ("colspan", 2), $"Mean {effect.Name}"),
                Element("th", ("scope", "col"), "Count")
            ),
            groups.Zip(spreads, LineOf)
        );
    }

    /// <summary>For a cause that is a measurement, whose groups are ranges.</summary>
    public static XElement Curve(BnVariable cause, BnVariable effect, RowGroup[] groups)
    {
        Spread[] spreads = Array.ConvertAll(groups, group => Spread.Of(effect, group));
        double[] places = Array.ConvertAll(groups, group => Spread.Of(cause, group).Median);
        Interval across = new(places[0], places[^1]),
            up = ExtentOf(spreads);
        double XOf(double value) => Left + 6 + (ShareOf(value, across) * (Right - Left - 12));
        double YOf(double value) => Bottom - 6 - (ShareOf(value, up) * (Bottom - Top - 12));
        IEnumerable<string> PointsAt(Func<Spread, double> height) =>
            places.Zip(spreads, (place, spread) => Invariant($"{XOf(place):0.#},{YOf(height(spread)):0.#}"));
        string band = string.Join(' ', PointsAt(spread => spread.Low).Concat(PointsAt(spread => spread.High).Reverse()));
        IEnumerable<string> means = groups.Zip(spreads, (group, spread) => $"{Wording.Rounded(spread.Mean)} for {group.Label}");
        return Shape(
            "svg",
            ("class", "curve"),
            ("viewBox", Invariant($"0 0 {Width} {Height}")),
            ("role", "img"),
            Shape("title", $"The mean of {effect.Name} by {cause.Name}: {string.Join("; ", means)}"),
            Shape("polygon", ("class", "band"), ("points", band)),
            Shape("polyline", ("points", string.Join(' ', PointsAt(spread => spread.Mean)))),
            Shape("path", ("class", "axis"), ("d", Invariant($"M{Left},{Top}V{Bottom}H{Right}"))),
            Label(0, 12, "start", effect.Name),
            Ticks.Of(up).Select(tick => Tick(Invariant($"M{Left},{YOf(tick):0.#}h-3"), Label(Left - 5, YOf(tick) + 4, "end", tick))),
            Ticks.Of(across).Select(tick => Tick(Invariant($"M{XOf(tick):0.#},{Bottom}v3"), Label(XOf(tick), Bottom + 15, "middle", tick))),
            Label((Left + Right) / 2, Height - 6, "middle", cause.Name)
        );
    }

    private static XElement Tick(string path, XElement label) => Shape("g", Shape("path", ("class", "axis"), ("d", path)), label);

    private static XElement Label(double x, double y, string anchor, double number) =>
        Label(x, y, anchor, number.ToString("G7", System.Globalization.CultureInfo.InvariantCulture));

    private static XElement Label(double x, double y, string anchor, string text) =>
        Shape("text", ("x", x), ("y", y), ("text-anchor", anchor), Wording.Cut(text, LongestName));

    private static Interval ExtentOf(Spread[] spreads) =>
        new(spreads.Min(spread => Math.Min(spread.Low, spread.Mean)), spreads.Max(spread => Math.Max(spread.High, spread.Mean)));

    private static double ShareOf(double value, Interval extent) => extent.Width > 0 ? (value - extent.Low) / extent.Width : 0.5;

    private readonly record struct Spread(double Mean, double Low, double Median, double High)
    {
        public static Spread Of(BnVariable variable, RowGroup group)
        {
            double[] sorted = DiscreteColumn.Gather(variable.Measurements!, group.Rows);
            Array.Sort(sorted);
            return new Spread(sorted.Average(), sorted[sorted.Length / 4], sorted[sorted.Length / 2], sorted[^(1 + (sorted.Length / 4))]);
        }
    }
}
