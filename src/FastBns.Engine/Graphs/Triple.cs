namespace FastBns.Graphs;

/// <summary>X - Z - Y, with X and Y not adjacent and X the lower number.</summary>
internal readonly record struct Triple(int X, int Z, int Y) : IComparable<Triple>
{
    public static Triple Of(int end, int middle, int otherEnd) => new(Math.Min(end, otherEnd), middle, Math.Max(end, otherEnd));

    public int CompareTo(Triple other) =>
        X != other.X ? X.CompareTo(other.X)
        : Z != other.Z ? Z.CompareTo(other.Z)
        : Y.CompareTo(other.Y);
}

/// <summary>A collider that was not applied or, with Y at -1, an arrow from X to Z that was not.</summary>
internal readonly record struct Conflict(Triple Triple, ConflictReason Reason);
