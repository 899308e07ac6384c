namespace FastBns.Graphs;

/// <summary>An edge as a file or a user draws it, from left to right.</summary>
internal readonly record struct MarkedEdge(string From, EdgeMark FromMark, string To, EdgeMark ToMark)
{
    /// <summary>Why <see cref="ToEdge"/> may give null.</summary>
    public const string LoneCircle = "has a circle opposite a tail, which no graph here holds. Write ->, --, <->, o-> or o-o.";

    /// <summary>How many rows earlier the arrow's tail is; null where nothing says.</summary>
    public int? Lag { get; init; }

    public double? Confidence { get; init; }

    public double? DirectionConfidence { get; init; }

    public BnEdge? ToEdge() =>
        EdgeType.Find(FromMark, ToMark) is { } type ? BnEdge.Of(From, To, type.Kind, Confidence, DirectionConfidence)
        : EdgeType.Find(ToMark, FromMark) is { } reversed ? BnEdge.Of(To, From, reversed.Kind, Confidence, DirectionConfidence)
        : null;

    /// <summary>For an edge that a user gave, where there is no file or line to name.</summary>
    public BnEdge ToEdgeOrRefuse() => ToEdge() ?? throw new BnException("UnsupportedEdge", $"'{this}' {LoneCircle}");

    public override string ToString() => $"{From} {EdgeType.SymbolOf(FromMark, ToMark)} {To}";
}
