using FastBns.Data;
using FastBns.Graphs;

namespace FastBns;

/// <summary>See <see cref="BnEdge.Strength"/>. <paramref name="Trend"/> puts the sign in words.</summary>
internal sealed record EdgeMeasure(double Strength, int? Sign, string? Trend = null)
{
    /// <summary>What was held fixed in measuring it; null if it was read from a file.</summary>
    public IReadOnlyList<string>? HeldFixed { get; init; }
}

/// <summary>An edge of a graph. One with the same mark at both ends has its names in ordinal order. Immutable.</summary>
public class BnEdge
{
    private Lazy<EdgeMeasure>? measure;

    internal BnEdge(string from, string to, EdgeKind kind)
        : this(from, to, kind, null, null) { }

    private protected BnEdge(string from, string to, EdgeKind kind, double? confidence, double? directionConfidence)
    {
        bool swap = EdgeType.Of(kind).IsSymmetric && string.CompareOrdinal(from, to) > 0;
        From = swap ? to : from;
        To = swap ? from : to;
        Kind = kind;
        Confidence = confidence;
        DirectionConfidence = swap ? 1 - directionConfidence : directionConfidence;
    }

    private protected BnEdge(BnEdge original)
        : this(original.From, original.To, original.Kind, original.Confidence, original.DirectionConfidence)
    {
        Lag = original.Lag;
        DirectedBy = original.DirectedBy;
        Shares = original.Shares;
        measure = original.measure;
    }

    /// <summary>The tail of an arrow, or one end.</summary>
    public string From { get; private set; }

    /// <summary>The head of an arrow, or the other end.</summary>
    public string To { get; }

    /// <summary>What the edge says.</summary>
    public EdgeKind Kind { get; }

    /// <summary>The same in plain words, such as "Smoker does not cause Age".</summary>
    public string Meaning => Type.MeaningFor(Source, To);

    /// <summary>How many rows earlier <see cref="From"/> is. Only an arrow has a lag above zero.</summary>
    public int Lag { get; private set; }

    /// <summary>The mark at <see cref="From"/>.</summary>
    public EdgeMark FromMark => Type.FromMark;

    /// <summary>The mark at <see cref="To"/>.</summary>
    public EdgeMark ToMark => Type.ToMark;

    /// <summary>What gave a learned arrow its direction; null for any other edge, and where a file did not say.</summary>
    public DirectionBasis? DirectedBy { get; private set; }

    /// <summary>After a bootstrap, the share of replicates that joined the pair.</summary>
    public double? Confidence { get; }

    /// <summary>After a bootstrap, the share of those replicates in which it pointed from From to To. Undirected counts half.</summary>
    public double? DirectionConfidence { get; }

    /// <summary>
    /// After a bootstrap of FCI, the share of all replicates that had each kind of edge, by its symbol with From on the left.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Shares { get; private set; }

    /// <summary>
    /// From 0 to 1, how much the ends say about each other given their parents; for two measurements, the size of their partial
    /// correlation. Null without data. It is computed when first asked for.
    /// </summary>
    public double? Strength => Measure?.Strength;

    /// <summary>1 if the ends rise together and -1 if one falls as the other rises; null where neither describes the edge.</summary>
    public int? Sign => Measure?.Sign;

    internal EdgeType Type => EdgeType.Of(Kind);

    internal bool IsOfPag => this is BnPagEdge or BnPagBootstrapEdge;

    internal EdgeMeasure? Measure => measure?.Value;

    /// <summary>From with its lag, as in cpu[t-2].</summary>
    internal string Source => Lag == 0 ? From : new LaggedName(From, Lag).ToString();

    /// <summary><see cref="Source"/> and To in ordinal order, the same for every edge between them.</summary>
    internal (string, string) Ends => string.CompareOrdinal(Source, To) < 0 ? (Source, To) : (To, Source);

    /// <summary>The edge's marks with <paramref name="node"/> on the left: -&gt; from an arrow's tail, and &lt;- from its head.</summary>
    public string SymbolFrom(string node) => node == To && node != From ? EdgeType.SymbolOf(ToMark, FromMark) : Type.Symbol;

    /// <summary>
    /// Whether it is an edge with the same ends and marks, or text that spells this one, as 'A -> B' and 'b&lt;-a' both do.
    /// That is what PowerShell's -contains and -eq ask.
    /// </summary>
    public override bool Equals(object? obj) =>
        obj switch
        {
            BnEdge other => From == other.From && To == other.To && Kind == other.Kind && Lag == other.Lag,
            string text => IsSpelled(text.Trim(), Source, FromMark, To, ToMark)
                || IsSpelled(text.Trim(), To, ToMark, Source, FromMark)
                || EdgeText.SpellsWithSteps(text, this),
            _ => false,
        };

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(From, To, (int)Kind, Lag);

    /// <inheritdoc/>
    public override string ToString() => $"{Source} {Type.Symbol} {To}";

    internal static BnEdge Of(string from, string to, EdgeKind kind, double? confidence, double? directionConfidence) =>
        confidence is null && directionConfidence is null
            ? new BnEdge(from, to, kind)
            : new BnBootstrapEdge(from, to, kind, confidence, directionConfidence);

    /// <summary>The same edge, of the type that has the view for a PAG or for another graph.</summary>
    internal BnEdge In(bool isPag) =>
        (isPag, HasConfidence: Confidence is not null || DirectionConfidence is not null) switch
        {
            _ when isPag == IsOfPag => this,
            (true, true) => new BnPagBootstrapEdge(this),
            (true, false) => new BnPagEdge(this),
            (false, true) => new BnBootstrapEdge(this),
            (false, false) => new BnEdge(this),
        };

    /// <summary>A copy with a strength, so that graphs can share their edges.</summary>
    internal BnEdge With(Lazy<EdgeMeasure>? strength)
    {
        BnEdge copy = (BnEdge)MemberwiseClone();
        copy.measure = strength;
        return copy;
    }

    internal BnEdge WithShares(Dictionary<string, double>? shares)
    {
        BnEdge copy = (BnEdge)MemberwiseClone();
        copy.Shares = shares?.AsReadOnly();
        return copy;
    }

    /// <summary>A copy that says what directed it, if it is an arrow.</summary>
    internal BnEdge By(DirectionBasis? basis)
    {
        BnEdge copy = (BnEdge)MemberwiseClone();
        copy.DirectedBy = Kind == EdgeKind.Directed ? basis : null;
        return copy;
    }

    /// <summary>A copy of an arrow whose tail is a column some rows earlier.</summary>
    internal BnEdge StartingAt(LaggedName tail)
    {
        BnEdge copy = (BnEdge)MemberwiseClone();
        copy.From = tail.Column;
        copy.Lag = tail.Lag;
        return copy;
    }

    /// <summary>The same with its tail some rows earlier.</summary>
    internal BnEdge WithLag(int lag) => lag == Lag ? this : StartingAt(new LaggedName(From, lag));

    /// <summary>A copy in which the past is a node of its own, named by <see cref="Source"/>.</summary>
    internal BnEdge Unrolled() => StartingAt(new LaggedName(Source, 0));

    internal static BnEdge[] InOrder(IEnumerable<BnEdge> edges)
    {
        BnEdge[] sorted = [.. edges];
        Array.Sort(sorted, static (a, b) =>
            string.CompareOrdinal(a.From, b.From) is int byFrom and not 0 ? byFrom
            : string.CompareOrdinal(a.To, b.To) is int byTo and not 0 ? byTo
            : a.Lag != b.Lag ? a.Lag - b.Lag
            : a.Kind - b.Kind
        );
        return sorted;
    }

    /// <summary>Only an arrow and a hidden common cause may join the same pair.</summary>
    internal bool CanStandBeside(BnEdge other) =>
        (Kind, other.Kind) is (EdgeKind.Directed, EdgeKind.Bidirected) or (EdgeKind.Bidirected, EdgeKind.Directed);

    private static bool IsSpelled(string text, string left, EdgeMark leftMark, string right, EdgeMark rightMark) =>
        text.Length > left.Length + right.Length
        && text.StartsWith(left, StringComparison.OrdinalIgnoreCase)
        && text.EndsWith(right, StringComparison.OrdinalIgnoreCase)
        && EdgeType.MarksOf(text[left.Length..^right.Length].Trim()) == (leftMark, rightMark);
}

/// <summary>An edge with a confidence. It has a type of its own only so that a shell can give it a view of its own.</summary>
internal sealed class BnBootstrapEdge : BnEdge
{
    public BnBootstrapEdge(string from, string to, EdgeKind kind, double? confidence, double? directionConfidence)
        : base(from, to, kind, confidence, directionConfidence) { }

    public BnBootstrapEdge(BnEdge original)
        : base(original) { }
}

/// <summary>An edge of a PAG, whose view has its meaning.</summary>
internal sealed class BnPagEdge(BnEdge original) : BnEdge(original);

/// <summary>The same with a confidence.</summary>
internal sealed class BnPagBootstrapEdge(BnEdge original) : BnEdge(original);
