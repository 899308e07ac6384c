namespace FastBns;

/// <summary>See <see cref="BnEdge.Strength"/>. <paramref name="Trend"/> puts the sign in words.</summary>
internal sealed record EdgeMeasure(double Strength, int? Sign, string? Trend = null);

/// <summary>An edge of a <see cref="BnGraph"/>. An undirected one has its names in ordinal order.</summary>
public class BnEdge
{
    private Lazy<EdgeMeasure>? measure;

    internal BnEdge(string from, string to, EdgeKind kind)
        : this(from, to, kind, null, null) { }

    private protected BnEdge(string from, string to, EdgeKind kind, double? confidence, double? directionConfidence)
    {
        bool swap = kind == EdgeKind.Undirected && string.CompareOrdinal(from, to) > 0;
        From = swap ? to : from;
        To = swap ? from : to;
        Kind = kind;
        Confidence = confidence;
        DirectionConfidence = swap ? 1 - directionConfidence : directionConfidence;
    }

    /// <summary>The tail of an arrow, or one end.</summary>
    public string From { get; }

    /// <summary>The head of an arrow, or the other end.</summary>
    public string To { get; }

    /// <summary>Whether the edge is an arrow.</summary>
    public EdgeKind Kind { get; }

    /// <summary>After a bootstrap, the share of replicates that joined the pair.</summary>
    public double? Confidence { get; }

    /// <summary>After a bootstrap, the share of those replicates in which it pointed from From to To. Undirected counts half.</summary>
    public double? DirectionConfidence { get; }

    /// <summary>
    /// From 0 to 1, how much the ends say about each other given their parents; for two measurements, the size of their partial
    /// correlation. Null without data. It is computed when first asked for.
    /// </summary>
    public double? Strength => Measure?.Strength;

    /// <summary>1 if the ends rise together and -1 if one falls as the other rises; null where neither describes the edge.</summary>
    public int? Sign => Measure?.Sign;

    internal EdgeMeasure? Measure => measure?.Value;

    /// <summary>The two names in ordinal order, the same for every edge between them.</summary>
    internal (string, string) Ends => string.CompareOrdinal(From, To) < 0 ? (From, To) : (To, From);

    /// <inheritdoc/>
    public override string ToString() => $"{From} {(Kind == EdgeKind.Directed ? "->" : "--")} {To}";

    internal static BnEdge Of(string from, string to, EdgeKind kind, double? confidence, double? directionConfidence) =>
        confidence is null && directionConfidence is null
            ? new BnEdge(from, to, kind)
            : new BnBootstrapEdge(from, to, kind, confidence, directionConfidence);

    /// <summary>A copy with a strength, so that graphs can share their edges.</summary>
    internal BnEdge With(Lazy<EdgeMeasure>? strength)
    {
        BnEdge copy = (BnEdge)MemberwiseClone();
        copy.measure = strength;
        return copy;
    }

    internal static BnEdge[] InOrder(IEnumerable<BnEdge> edges)
    {
        BnEdge[] sorted = [.. edges];
        Array.Sort(sorted, static (a, b) =>
            string.CompareOrdinal(a.From, b.From) is int order and not 0 ? order : string.CompareOrdinal(a.To, b.To)
        );
        return sorted;
    }
}

/// <summary>An edge with a confidence. It has a type of its own only so that a shell can give it a view of its own.</summary>
internal sealed class BnBootstrapEdge(string from, string to, EdgeKind kind, double? confidence, double? directionConfidence)
    : BnEdge(from, to, kind, confidence, directionConfidence);
