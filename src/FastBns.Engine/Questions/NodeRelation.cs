namespace FastBns;

/// <summary>Which nodes around some others a part of a graph takes in.</summary>
public enum NodeRelation
{
    /// <summary>Those that any edge joins to them.</summary>
    Neighbours,

    /// <summary>Those with an arrow into them.</summary>
    Parents,

    /// <summary>Those with an arrow from them.</summary>
    Children,

    /// <summary>Those with a path of arrows into them.</summary>
    Ancestors,

    /// <summary>Those with a path of arrows from them.</summary>
    Descendants,

    /// <summary>
    /// Those that, once known, leave the rest nothing to say about them: parents, children and the children's other parents.
    /// </summary>
    MarkovBlanket,

    /// <summary>No other.</summary>
    None,
}
