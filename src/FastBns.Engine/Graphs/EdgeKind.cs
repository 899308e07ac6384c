namespace FastBns;

/// <summary>What an edge says, which the marks at its ends show.</summary>
public enum EdgeKind
{
    /// <summary>An arrow from From to To.</summary>
    Directed,

    /// <summary>An edge with no direction.</summary>
    Undirected,

    /// <summary>A &lt;-&gt; B: something unmeasured causes both.</summary>
    Bidirected,

    /// <summary>A o-&gt; B: B does not cause A. Either A causes B, or something unmeasured causes both.</summary>
    PartlyDirected,

    /// <summary>A o-o B: one causes the other, or something unmeasured causes both.</summary>
    Nondirected,
}

/// <summary>What is drawn at one end of an edge.</summary>
public enum EdgeMark
{
    /// <summary>Nothing.</summary>
    Tail,

    /// <summary>An arrowhead: this end does not cause the other.</summary>
    Arrow,

    /// <summary>A circle, which stands for a tail or an arrowhead where it is not known which.</summary>
    Circle,
}
