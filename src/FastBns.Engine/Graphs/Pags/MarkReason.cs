namespace FastBns.Graphs;

/// <summary>Why an end of an edge is no circle. The rules are those of Zhang (2008), whose 5 to 7 are for selection bias.</summary>
internal enum MarkReason : byte
{
    None,
    Required,
    Tier,
    Forbidden,
    Collider,
    Zhang1,
    Zhang2,
    Zhang3,
    Zhang4,
    Zhang8,
    Zhang9,
    Zhang10,

    /// <summary>Most replicates of a bootstrap had it.</summary>
    Vote,
}
