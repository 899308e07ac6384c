namespace FastBns;

/// <summary>A collider X → Z ← Y, or a single arrow X → Z, that was called for and could not be applied.</summary>
public sealed class BnConflict
{
    internal BnConflict(string x, string z, string? y, ConflictReason reason) => (X, Z, Y, Reason) = (x, z, y, reason);

    /// <summary>The tail of one arrow.</summary>
    public string X { get; }

    /// <summary>The node it would point into.</summary>
    public string Z { get; }

    /// <summary>The tail of a collider's other arrow; null for a single arrow.</summary>
    public string? Y { get; }

    /// <summary>What stood in the way.</summary>
    public ConflictReason Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{X} -> {Z}{(Y is null ? "" : $" <- {Y}")}: {Reason}";
}
