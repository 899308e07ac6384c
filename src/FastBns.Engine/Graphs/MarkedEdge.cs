using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>An edge as a file or a user draws it, from left to right.</summary>
internal readonly record struct MarkedEdge(string From, EdgeMark FromMark, string To, EdgeMark ToMark)
{
    /// <summary>How many rows earlier the arrow's tail is; null where nothing says.</summary>
    public int? Lag { get; init; }

    public double? Confidence { get; init; }

    public double? DirectionConfidence { get; init; }

    /// <summary>Why <see cref="ToEdge"/> gives null, if it does.</summary>
    public string Fault =>
        Lag > 0
            ? "has a lag but is no arrow. Write it as an arrow from the earlier node, as in 'A[t-1] -> B'."
            : "has a circle opposite a tail, which no graph here holds. Write ->, --, <->, o-> or o-o.";

    private bool PointsLeft => FromMark == EdgeMark.Arrow && ToMark == EdgeMark.Tail;

    /// <summary>A lag as a file or an object gives it; null for any other text.</summary>
    public static int? LagIn(string text) =>
        Number.Parse(text.Trim()) is { Value: >= 0 and <= LaggedName.MaxLag, Unit: '\0' } number && number.Value % 1 == 0
            ? (int)number.Value
            : null;

    public static string NotALag(string text) =>
        $"{Wording.Quote(text)} is not a lag. Write how many rows earlier the cause is, from 0 to {Wording.Number(LaggedName.MaxLag)}.";

    public BnEdge? ToEdge()
    {
        BnEdge? edge =
            EdgeType.Find(FromMark, ToMark) is { } type ? BnEdge.Of(From, To, type.Kind, Confidence, DirectionConfidence)
            : EdgeType.Find(ToMark, FromMark) is { } reversed ? BnEdge.Of(To, From, reversed.Kind, Confidence, DirectionConfidence)
            : null;
        return Lag > 0 && edge?.Kind != EdgeKind.Directed ? null : edge?.WithLag(Lag ?? 0);
    }

    /// <summary>For an edge that a user gave, where there is no file or line to name.</summary>
    public BnEdge ToEdgeOrRefuse() => ToEdge() ?? throw new BnException("UnsupportedEdge", $"'{this}' {Fault}");

    public override string ToString()
    {
        LaggedName left = new(From, PointsLeft ? 0 : Lag ?? 0),
            right = new(To, PointsLeft ? Lag ?? 0 : 0);
        return $"{left} {EdgeType.SymbolOf(FromMark, ToMark)} {right}";
    }
}
