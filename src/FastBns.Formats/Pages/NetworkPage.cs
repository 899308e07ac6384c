using System.Globalization;
using System.Xml.Linq;
using FastBns.Data;
using FastBns.Inference;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pictures;

/// <summary>Draws a network as a page, with each node's probabilities as bars.</summary>
internal static class NetworkPage
{
    private const int MostBars = 12,
        LongestLabel = 24;

    private const double RowHeight = 17,
        BarWidth = 70,
        NumberWidth = 50,
        Padding = 7;

    public static void Write(Query query, Answers answers, IEnumerable<string> warnings, TextWriter output, CancellationToken cancellation)
    {
        BnNetwork network = query.Network;
        BnProbability[] answer = answers.Probabilities();
        NodeBox BoxFor(int node, BnProbability[] levels) => BoxOf(levels, CaptionOf(query, answers, node), FillOf(query, node));
        Dictionary<string, NodeBox> boxes = answer
            .GroupBy(each => each.Variable)
            .ToDictionary(levels => levels.Key, levels => BoxFor(network.Resolve(levels.Key), [.. levels]));
        BnGraph graph = new(
            network.Name,
            network.Nodes.Select(node => node.Name),
            network.Edges.Where(edge => !query.IsSet[network.Resolve(edge.To)]).Select(edge => edge.Unrolled())
        );
        string[] legend =
        [
            query.Describe(set: false) is [_, ..] given ? $"Given (green): {given}." : "",
            query.Describe(set: true) is [_, ..] set ? $"Set, with its arrows cut (orange): {set}." : "",
            answer.Max(each => each.StandardError) is { } error
                ? FormattableString.Invariant($"Sampled, with standard errors of up to {100 * error:0.0#} points.")
                : "",
            "Drag to pan, scroll to zoom, click a node for its neighbours.",
        ];
        XElement picture = PictureWriter.Draw(graph, null, name => boxes[name], cancellation);
        PictureWriter.WriteViewer(
            output,
            network.Name,
            network.ToString(),
            string.Join(' ', legend.Where(text => text.Length > 0)),
            warnings,
            picture
        );
    }

    private static string FillOf(Query query, int node) =>
        query.IsSet[node] ? "#ffe3c2"
        : query.IsGiven(node) || query.IsRestricted(node) ? "#d9f0d3"
        : "#eef3fa";

    /// <summary>A measurement's value, or its mean and standard deviation. Null for a category.</summary>
    private static string? CaptionOf(Query query, Answers answers, int node)
    {
        if (!query.Network.Nodes[node].IsContinuous)
        {
            return null;
        }

        BnDistribution own = answers.DistributionOf(node, BnDistribution.UsualConfidence);
        return query.Levels[node] >= 0
            ? $"= {query.TextOf(node)}"
            : $"mean {Wording.Rounded(own.Mean)}, sd {Wording.Rounded(own.StandardDeviation)}";
    }

    /// <summary>The likeliest levels in their own order, and one bar for the rest.</summary>
    private static (string Label, double Share)[] BarsOf(BnProbability[] levels)
    {
        BnProbability[] rest =
            levels.Length <= MostBars ? [] : [.. levels.OrderByDescending(level => level.Probability).Skip(MostBars - 1)];
        (string, double)[] shown = [.. levels.Except(rest).Select(level => (level.Level, level.Probability))];
        return rest.Length == 0 ? shown : [.. shown, ($"{rest.Length} others", rest.Sum(level => level.Probability))];
    }

    private static NodeBox BoxOf(BnProbability[] levels, string? caption, string fill)
    {
        static string Cut(string label) => label.Length > LongestLabel ? label[..(LongestLabel - 1)] + "\u2026" : label;
        static string Short(string label) => Cut(BnVariable.ShortenLevel(label));
        (string Label, double Share)[] bars = BarsOf(levels);
        double labelWidth = 0.85 * bars.Max(bar => GraphLayout.WidthOf(Short(bar.Label))),
            textWidth = Math.Max(GraphLayout.WidthOf(levels[0].Variable), caption is null ? 0 : 0.85 * GraphLayout.WidthOf(caption)),
            width = Math.Max(textWidth, labelWidth + BarWidth + NumberWidth),
            barLeft = width - NumberWidth - BarWidth,
            barsTop = GraphLayout.NodeHeight + (caption is null ? 0 : RowHeight);
        XElement Row((string Label, double Share) bar, int number)
        {
            double top = barsTop + (number * RowHeight);
            XElement Bar(double share, string colour) =>
                Shape("rect", ("x", barLeft), ("y", top), ("width", share * BarWidth), ("height", RowHeight - 5), ("fill", colour));
            string percent = bar.Share is > 0 and < 0.0005 ? "<0.1%" : bar.Share.ToString("0.0%", CultureInfo.InvariantCulture);
            return Shape(
                "g",
                ("font-size", 11),
                ("fill", "#14202e"),
                Shape("title", FormattableString.Invariant($"{bar.Label}: {bar.Share:G6}")),
                Shape("text", ("x", Padding), ("y", top + 10), ("text-anchor", "start"), Short(bar.Label)),
                Bar(1, "#fff"),
                Bar(bar.Share, "#3b78c3"),
                Shape("text", ("x", width - Padding), ("y", top + 10), ("text-anchor", "end"), percent)
            );
        }

        XElement[] above = caption is null
            ? []
            : [Shape("text", ("x", width / 2), ("y", barsTop - 7), ("font-size", 11), ("fill", "#14202e"), caption)];
        return new NodeBox(width, barsTop + (bars.Length * RowHeight) + 3, [.. above, .. bars.Select(Row)], fill);
    }
}
