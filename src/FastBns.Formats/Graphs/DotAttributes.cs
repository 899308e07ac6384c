using System.Net;
using System.Text.RegularExpressions;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>The attributes of a DOT node or edge that bear on the graph. Null is an attribute that was not set.</summary>
internal sealed partial record DotAttributes
{
    public static DotAttributes None { get; } = new();

    public string? Label { get; private init; }

    /// <summary>Edges between the same ends with the same key are one edge.</summary>
    public string? Key { get; private init; }

    /// <summary>How many rows earlier an arrow's tail is, as it was written. Graphviz passes over it.</summary>
    public string? Lag { get; private init; }

    /// <summary>Whether a node is unobserved, as dagitty marks it.</summary>
    public bool IsLatent { get; private init; }

    /// <summary>Whether dagitty takes a node as given in every question, since it is selected or adjusted.</summary>
    public bool IsGiven { get; private init; }

    /// <summary>An unseen edge only steers the layout.</summary>
    public bool IsInvisible => Style?.Split(',', StringSplitOptions.TrimEntries).Any(style => style is "invis" or "invisible") == true;

    private string? Direction { get; init; }

    private string? ArrowHead { get; init; }

    private string? ArrowTail { get; init; }

    private string? Style { get; init; }

    private string? PenWidth { get; init; }

    /// <summary>Those that draw an edge with these marks.</summary>
    public static DotAttributes Of((EdgeMark Tail, EdgeMark Head) marks) =>
        new() { Direction = "both", ArrowTail = ShapeOf(marks.Tail), ArrowHead = ShapeOf(marks.Head) };

    public static string ShapeOf(EdgeMark mark) =>
        mark switch
        {
            EdgeMark.Tail => "none",
            EdgeMark.Circle => "odot",
            _ => "normal",
        };

    public DotAttributes With(string name, string value, bool isHtml) =>
        name switch
        {
            "label" => this with { Label = WebUtility.HtmlDecode(isHtml ? TextOfHtml(value) : value) },
            "latent" => this with { IsLatent = value != "false" },
            "selected" or "s" or "adjusted" or "a" => this with { IsGiven = true },
            "key" => this with { Key = value },
            "lag" => this with { Lag = value },
            "dir" => this with { Direction = value },
            "arrowhead" => this with { ArrowHead = value },
            "arrowtail" => this with { ArrowTail = value },
            "style" => this with { Style = value },
            "penwidth" => this with { PenWidth = value },
            _ => this,
        };

    public DotAttributes WithLagOf(DotAttributes other) => this with { Lag = other.Lag };

    /// <summary>These, and the earlier ones where these are not set.</summary>
    public DotAttributes Over(DotAttributes earlier)
    {
        if (ReferenceEquals(this, None) || ReferenceEquals(earlier, None))
        {
            return ReferenceEquals(this, None) ? earlier : this;
        }

        return new DotAttributes
        {
            Label = Label ?? earlier.Label,
            Lag = Lag ?? earlier.Lag,
            Direction = Direction ?? earlier.Direction,
            ArrowHead = ArrowHead ?? earlier.ArrowHead,
            ArrowTail = ArrowTail ?? earlier.ArrowTail,
            Style = Style ?? earlier.Style,
            PenWidth = PenWidth ?? earlier.PenWidth,
        };
    }

    /// <summary>The edge that Graphviz draws: dir says which ends have a shape, and arrowtail and arrowhead say which shape.</summary>
    public MarkedEdge EdgeOf(string tail, string head, bool isDigraph)
    {
        string direction = Direction is "forward" or "back" or "both" or "none" ? Direction : isDigraph ? "forward" : "none";

        // Without dir=both Graphviz leaves a circle at the tail undrawn, but whoever wrote it did not mean a plain arrow.
        bool hasTailShape = direction is "back" or "both" || (Direction is null && isDigraph && ArrowTail == "odot");
        bool hasHeadShape = direction is "forward" or "both";
        return new MarkedEdge(tail, MarkOf(hasTailShape ? ArrowTail : "none"), head, MarkOf(hasHeadShape ? ArrowHead : "none"))
        {
            // A bootstrap's confidence is written as a label beside a pen width, after any lag.
            Confidence = PenWidth is null ? null : GraphBuilder.ShareOf(Lag is null ? Label : Label?.Split(':')[^1]),
        };
    }

    private static EdgeMark MarkOf(string? shape) =>
        shape switch
        {
            "none" => EdgeMark.Tail,
            "odot" => EdgeMark.Circle,
            _ => EdgeMark.Arrow,
        };

    private static string TextOfHtml(string html) => Spaces().Replace(Tag().Replace(BreakingTag().Replace(html, " "), ""), " ").Trim();

    [GeneratedRegex(@"<(br|td)\b[^<>]*>", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BreakingTag();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
