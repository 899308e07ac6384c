using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>
/// How many replicates joined a pair in each way, and how many of the arrows in each direction were by shape. In a PAG, undirected is o-o
/// and partly is o-&gt;.
/// </summary>
internal readonly record struct EdgeVotes(
    int LowToHigh,
    int HighToLow,
    int Undirected,
    int ShapeLowToHigh = 0,
    int ShapeHighToLow = 0,
    int PartlyLowToHigh = 0,
    int PartlyHighToLow = 0,
    int Bidirected = 0
)
{
    public int Total => LowToHigh + HighToLow + Undirected + PartlyLowToHigh + PartlyHighToLow + Bidirected;

    /// <summary>The same votes with the ends swapped.</summary>
    public EdgeVotes Reversed =>
        new(HighToLow, LowToHigh, Undirected, ShapeHighToLow, ShapeLowToHigh, PartlyHighToLow, PartlyLowToHigh, Bidirected);

    public static EdgeVotes operator +(EdgeVotes a, EdgeVotes b) =>
        new(
            a.LowToHigh + b.LowToHigh,
            a.HighToLow + b.HighToLow,
            a.Undirected + b.Undirected,
            a.ShapeLowToHigh + b.ShapeLowToHigh,
            a.ShapeHighToLow + b.ShapeHighToLow,
            a.PartlyLowToHigh + b.PartlyLowToHigh,
            a.PartlyHighToLow + b.PartlyHighToLow,
            a.Bidirected + b.Bidirected
        );

    /// <summary>One replicate's vote.</summary>
    public static EdgeVotes Of(Pdag graph, Pair pair)
    {
        int Arrow(int from, int to) => graph.HasArrow(from, to) ? 1 : 0;
        int Shape(int from, int to) => graph.ReasonFor(from, to) == ArrowReason.Shape ? 1 : 0;
        (int low, int high) = pair;
        return new EdgeVotes(Arrow(low, high), Arrow(high, low), graph.IsUndirected(low, high) ? 1 : 0, Shape(low, high), Shape(high, low));
    }

    public static EdgeVotes Of(Pag graph, Pair pair)
    {
        int Is(string pattern) => graph.Is(pair.Low, pattern, pair.High) ? 1 : 0;
        return new(Is("-->"), Is("<--"), Is("o-o"), PartlyLowToHigh: Is("o->"), PartlyHighToLow: Is("<-o"), Bidirected: Is("<->"));
    }

    /// <summary>What gave most of the arrows in one direction, if prior knowledge did not.</summary>
    public DirectionBasis BasisOf(bool isLowToHigh) =>
        (isLowToHigh ? 2 * ShapeLowToHigh >= LowToHigh : 2 * ShapeHighToLow >= HighToLow)
            ? DirectionBasis.Shape
            : DirectionBasis.Independences;
}
