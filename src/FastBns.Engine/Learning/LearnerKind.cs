namespace FastBns;

/// <summary>The ways of learning a graph.</summary>
public enum LearnerKind
{
    /// <summary>By tests of independence.</summary>
    PcStable,

    /// <summary>By searching for the best score.</summary>
    ScoreSearch,

    /// <summary>By FCI, which allows for hidden causes.</summary>
    Fci,
}
