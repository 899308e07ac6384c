namespace FastBns;

/// <summary>The ways of learning a graph.</summary>
public enum LearnerKind
{
    /// <summary>By tests of independence.</summary>
    PcStable,

    /// <summary>By searching for the best score.</summary>
    ScoreSearch,
}
