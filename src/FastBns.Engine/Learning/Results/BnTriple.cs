namespace FastBns;

/// <summary>An unshielded triple X - Z - Y that the collider rule could not decide.</summary>
public sealed class BnTriple
{
    internal BnTriple(string x, string z, string y) => (X, Z, Y) = (x, z, y);

    /// <summary>One end.</summary>
    public string X { get; }

    /// <summary>The middle.</summary>
    public string Z { get; }

    /// <summary>The other end.</summary>
    public string Y { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{X} -- {Z} -- {Y}";
}
