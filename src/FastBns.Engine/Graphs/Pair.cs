namespace FastBns.Graphs;

/// <summary>Two variables, the lower number first.</summary>
internal readonly record struct Pair(int Low, int High) : IComparable<Pair>
{
    public static Pair Of(int a, int b) => a < b ? new Pair(a, b) : new Pair(b, a);

    public int CompareTo(Pair other) => Low != other.Low ? Low.CompareTo(other.Low) : High.CompareTo(other.High);
}
