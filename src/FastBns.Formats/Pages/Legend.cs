using System.Xml.Linq;
using FastBns.Data;
using FastBns.Formats.Pictures;
using FastBns.Graphs;
using FastBns.Learning;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>A page's key: a sample of each mark that its picture has, beside what that means.</summary>
internal static class Legend
{
    private static readonly EdgeType Arrow = EdgeType.Of(EdgeKind.Directed),
        Plain = EdgeType.Of(EdgeKind.Undirected);

    public static XElement ListOf(IEnumerable<XElement> entries) => Element("ul", ("class", "key"), entries);

    /// <param name="graph">The graph, as <see cref="GraphPage.Draw"/> shows it.</param>
    /// <param name="resamples">How many are behind its confidences, if that is known.</param>
    public static IEnumerable<XElement> Of(BnGraph graph, int? resamples)
    {
        foreach (EdgeType type in EdgeType.All.Where(type => graph.Edges.Any(edge => edge.Kind == type.Kind)))
        {
            yield return Line(type, $"{type.Key}{QualifierOf(type, graph.IsPag)}.");
        }

        if (graph.Edges.Any(edge => edge.DirectedBy == DirectionBasis.Shape))
        {
            yield return Dashed($"Dashed arrows are directed {PlainWords.ByShape}.");
        }

        if (graph.Lag > 0)
        {
            XElement label = Shape("text", ("x", 23), ("y", 12), ("text-anchor", "middle"), ("font-size", 11), ("fill", "#1558b0"), "t-2");
            yield return Entry($"{LagLabels.Key}, so a loop is a node's effect on its own future.", label);
        }

        if (graph.Edges.Any(edge => edge.Confidence is not null))
        {
            string all = resamples is { } count ? Wording.Count(count, "resample") : "the resamples";
            yield return Weights(
                $"Thicker lines have more confidence: the share of {all} of the rows in which the edge was found again. "
                    + EdgeNotes.OfConfidences
            );
        }
        else if (graph.Edges.Any(edge => edge.Strength is not null))
        {
            yield return Weights("Thicker lines are stronger, from 0 (unrelated) to 1 (one tells all about the other).");
        }

        if (graph.Edges.Any(edge => edge.Sign < 0))
        {
            yield return Line(Plain, "Red: one falls as the other rises, when their other causes are held fixed.", ("class", "negative"));
        }

        if (graph.UnobservedNodes.Count > 0)
        {
            yield return Box("A dashed node was not measured.", ("fill", NodeBox.UsualFill), ("stroke-dasharray", "4 3"));
        }
    }

    public static XElement Dashed(string meaning) => Line(Arrow, meaning, ("stroke-dasharray", PictureWriter.Dashes));

    public static XElement Line(EdgeType type, string meaning, params object?[] style) =>
        Entry(meaning, Shape("path", [("d", "M11,8H35"), ("stroke", PictureWriter.Ink), PictureWriter.MarksOf(type), .. style]));

    public static XElement Box(string meaning, params object?[] style) =>
        Entry(
            meaning,
            Shape("rect", [("x", 8), ("y", 1), ("width", 30), ("height", 14), ("rx", 4), ("stroke", PictureWriter.Ink), .. style])
        );

    private static string QualifierOf(EdgeType type, bool isPag) =>
        type.Kind switch
        {
            EdgeKind.Directed when isPag => ", perhaps through something unmeasured",
            EdgeKind.Directed => ", if the graph is right and has every common cause",
            EdgeKind.Undirected => ", and nothing settles which",
            EdgeKind.PartlyDirected => ". Either A causes B, or something unmeasured causes both",
            _ => "",
        };

    private static XElement Weights(string meaning)
    {
        static XElement Stroke(int y, double width) =>
            Shape("path", ("d", $"M8,{y}H38"), ("stroke", PictureWriter.Ink), ("stroke-width", width));
        return Entry(meaning, Stroke(4, 0.7), Stroke(11, 3.5));
    }

    private static XElement Entry(string meaning, params XElement[] sample) =>
        Element("li", Shape("svg", ("width", 46), ("height", 16), ("aria-hidden", "true"), sample), Element("span", meaning));
}
