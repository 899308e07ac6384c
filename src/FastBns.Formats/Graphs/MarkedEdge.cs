namespace FastBns.Formats.Graphs;

/// <summary>What a file draws at one end of an edge.</summary>
internal enum EdgeMark
{
    Tail,
    Arrow,

    /// <summary>Either of the others: the data could not tell.</summary>
    Circle,
}

/// <summary>An edge as a file draws it.</summary>
internal readonly record struct MarkedEdge(string From, EdgeMark FromMark, string To, EdgeMark ToMark)
{
    public double? Confidence { get; init; }

    public double? DirectionConfidence { get; init; }

    /// <summary>As in A o-> B.</summary>
    public override string ToString() => $"{From} {Symbol(FromMark, '<')}-{Symbol(ToMark, '>')} {To}";

    private static char Symbol(EdgeMark mark, char arrowhead) =>
        mark switch
        {
            EdgeMark.Arrow => arrowhead,
            EdgeMark.Circle => 'o',
            _ => '-',
        };
}
