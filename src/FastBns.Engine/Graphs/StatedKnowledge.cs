using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>Prior knowledge by names, as the user gave it.</summary>
internal sealed record StatedKnowledge(
    IReadOnlyList<BnConstraint> Required,
    IReadOnlyList<BnConstraint> Forbidden,
    IReadOnlyList<IReadOnlyList<string>> Tiers
)
{
    /// <summary>In a lagged table, the arrows that may come from the past. Nothing points into the past.</summary>
    public IReadOnlyList<BnConstraint> PastLinks { get; init; } = [];

    public PriorKnowledge Over(NameIndex names) => new(names, Required, Forbidden, Tiers, PastLinks);
}
