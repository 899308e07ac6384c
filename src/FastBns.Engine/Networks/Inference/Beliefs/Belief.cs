namespace FastBns.Inference;

/// <summary>One node's distribution given the evidence.</summary>
internal abstract class Belief
{
    public abstract bool IsSampled { get; }

    /// <summary>A measurement's levels are the ranges that its node names.</summary>
    public abstract LevelBelief OverLevelsOf(BnNetworkNode node);
}
