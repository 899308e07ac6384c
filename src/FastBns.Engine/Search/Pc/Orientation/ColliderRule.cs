namespace FastBns;

/// <summary>How an unshielded triple X - Z - Y is judged to be the collider X → Z ← Y.</summary>
public enum ColliderRule
{
    /// <summary>Z is not in the pair's first separating set.</summary>
    Sepset,

    /// <summary>Z is in fewer than half of the separating subsets of the final neighbours.</summary>
    Majority,

    /// <summary>Z is in none of the separating subsets of the final neighbours.</summary>
    Conservative,

    /// <summary>Z is not in the subset of the final neighbours with the highest p-value.</summary>
    MaxP,
}
