namespace FastBns;

/// <summary>Why an orientation was skipped.</summary>
public enum ConflictReason
{
    /// <summary>It would reverse an arrow that has stronger evidence.</summary>
    ReversesArrow,

    /// <summary>It would close a directed cycle.</summary>
    ClosesCycle,

    /// <summary>It contradicts a required arrow, a forbidden one or the tiers.</summary>
    ContradictsKnowledge,
}
