using System.Globalization;
using System.Xml.Linq;
using FastBns.Data;
using FastBns.Formats.Pictures;
using static System.FormattableString;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>The box of a network's node, with its probabilities as bars. Scripts/Bars.js redraws them.</summary>
internal static class NetworkBars
{
    private const int MostBars = 12,
        LongestLabel = 24;

    private const double RowHeight = 20,
        BarHeight = 12,
        BarWidth = 70,
        NumberWidth = 50,
        Padding = 7;

    /// <summary>A level as a reader would say it: the ranges of a measurement are in words.</summary>
    public static string LabelOf(BnNetworkNode node, string level)
    {
        string label = BnVariable.ShortenLevel(level);
        if (!node.IsContinuous || label[1..^1].Split(", ") is not [string low, string high] || label is not ['[' or '(', .., ')'])
        {
            return label;
        }

        return (low, high) switch
        {
            ("-inf", "inf") => "any value",
            ("-inf", _) => $"under {high}",
            (_, "inf") when label[0] == '[' => $"{low} or more",
            _ when label[0] == '[' => $"{low} to under {high}",
            _ => label,
        };
    }

    /// <param name="node">The node.</param>
    /// <param name="shares">The probability of each level.</param>
    /// <param name="caption">A line under the name, or null.</param>
    public static NodeBox BoxOf(BnNetworkNode node, double[] shares, string? caption)
    {
        Bar[] bars = BarsOf(node, shares);
        double labelWidth = 0.85 * bars.Max(bar => GraphLayout.WidthOf(Wording.Cut(bar.Label, LongestLabel))),
            textWidth = Math.Max(GraphLayout.WidthOf(node.Name), caption is null ? 0 : 0.85 * GraphLayout.WidthOf(caption)),
            width = Math.Max(textWidth, labelWidth + BarWidth + NumberWidth),
            top = GraphLayout.NodeHeight + (caption is null ? 0 : RowHeight) - 3;
        List<XElement> parts = [.. bars.Select((bar, place) => RowOf(bar, top + (place * RowHeight), width))];
        if (caption is not null)
        {
            parts.Insert(0, Shape("text", ("class", "caption"), ("x", width / 2), ("y", top - 7), caption));
        }

        return new NodeBox(width, top + (bars.Length * RowHeight) + 4, [.. parts]);
    }

    /// <summary>The likeliest levels in their own order, and one bar for the rest.</summary>
    private static Bar[] BarsOf(BnNetworkNode node, double[] shares)
    {
        int[] all = [.. Enumerable.Range(0, shares.Length)],
            rest = all.Length <= MostBars ? [] : [.. all.OrderByDescending(level => shares[level]).Skip(MostBars - 1)];
        Bar[] shown = [.. all.Except(rest).Select(level => new Bar(LabelOf(node, node.Levels[level]), level, shares[level]))];
        return rest.Length == 0 ? shown : [.. shown, new Bar($"{rest.Length} others", null, rest.Sum(level => shares[level]))];
    }

    private static string PercentOf(double share) =>
        share switch
        {
            > 0 and < 0.0005 => "<0.1%",
            >= 0.9995 and < 1 - 1e-12 => ">99.9%",
            _ => share.ToString("0.0%", CultureInfo.InvariantCulture),
        };

    private static XElement RowOf(Bar bar, double top, double width)
    {
        double baseline = top + (RowHeight / 2) + 4;
        XElement Block(string kind, double share) =>
            Shape(
                "rect",
                ("class", kind),
                ("x", width - NumberWidth - BarWidth),
                ("y", top + ((RowHeight - BarHeight) / 2)),
                ("width", share * BarWidth),
                ("height", BarHeight)
            );
        return Shape(
            "g",
            ("class", "bar"),
            ("data-level", bar.Level),
            ("data-share", Invariant($"{bar.Share:R}")),
            Shape("title", Invariant($"{bar.Label}: {bar.Share:G6}")),
            Shape("rect", ("class", "ground"), ("x", 2), ("y", top), ("width", width - 4), ("height", RowHeight), ("rx", 3)),
            Shape("text", ("x", Padding), ("y", baseline), ("text-anchor", "start"), Wording.Cut(bar.Label, LongestLabel)),
            Block("track", 1),
            Block("filled", bar.Share),
            Shape("text", ("class", "percent"), ("x", width - Padding), ("y", baseline), ("text-anchor", "end"), PercentOf(bar.Share))
        );
    }

    private sealed record Bar(string Label, int? Level, double Share);
}
