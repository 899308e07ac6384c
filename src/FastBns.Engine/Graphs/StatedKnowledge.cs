using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>Prior knowledge by names, as the user gave it.</summary>
internal sealed record StatedKnowledge(
    IReadOnlyList<BnConstraint> Required,
    IReadOnlyList<BnConstraint> Forbidden,
    IReadOnlyList<IReadOnlyList<string>> Tiers
)
{
    /// <summary>Null unless it is for a lagged table.</summary>
    public ScreenedLinks? Screened { get; init; }

    public PriorKnowledge Over(NameIndex names) => new(names, Required, Forbidden, Tiers, Screened);
}
