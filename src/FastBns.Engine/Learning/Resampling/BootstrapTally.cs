using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Learning;

/// <summary>How many replicates joined a pair in each way, and how many of the arrows in each direction were by shape.</summary>
internal readonly record struct EdgeVotes(int LowToHigh, int HighToLow, int Undirected, int ShapeLowToHigh = 0, int ShapeHighToLow = 0)
{
    public int Total => LowToHigh + HighToLow + Undirected;

    public static EdgeVotes operator +(EdgeVotes a, EdgeVotes b) =>
        new(
            a.LowToHigh + b.LowToHigh,
            a.HighToLow + b.HighToLow,
            a.Undirected + b.Undirected,
            a.ShapeLowToHigh + b.ShapeLowToHigh,
            a.ShapeHighToLow + b.ShapeHighToLow
        );

    /// <summary>One replicate's vote.</summary>
    public static EdgeVotes Of(Pdag graph, Pair pair)
    {
        int Arrow(int from, int to) => graph.HasArrow(from, to) ? 1 : 0;
        int Shape(int from, int to) => graph.ReasonFor(from, to) == ArrowReason.Shape ? 1 : 0;
        (int low, int high) = pair;
        return new EdgeVotes(Arrow(low, high), Arrow(high, low), graph.IsUndirected(low, high) ? 1 : 0, Shape(low, high), Shape(high, low));
    }

    /// <summary>What gave most of the arrows in one direction, if prior knowledge did not.</summary>
    public DirectionBasis BasisOf(bool isLowToHigh) =>
        (isLowToHigh ? 2 * ShapeLowToHigh >= LowToHigh : 2 * ShapeHighToLow >= HighToLow)
            ? DirectionBasis.Shape
            : DirectionBasis.Independences;
}

internal sealed record ReplicateWarning(int Replicate, string Message);

/// <summary>The sum of the replicates finished so far, in any order. Its size does not follow their number.</summary>
internal sealed class BootstrapTally
{
    /// <summary>Every replicate below this is done.</summary>
    public int DoneBelow { get; set; }

    /// <summary>The few that finished ahead of an earlier one.</summary>
    public SortedSet<int> DoneAbove { get; init; } = [];

    public Dictionary<Pair, EdgeVotes> Votes { get; init; } = [];

    public long TestCount { get; set; }

    /// <summary>Replicates that gave a warning.</summary>
    public int Warned { get; set; }

    /// <summary>That of the lowest-numbered among them, so that it does not depend on which finished first.</summary>
    public ReplicateWarning? Warning { get; set; }

    public int DoneCount => DoneBelow + DoneAbove.Count;

    /// <summary>One more than the highest replicate done.</summary>
    public int Reach => DoneAbove.Count > 0 ? DoneAbove.Max + 1 : DoneBelow;

    /// <summary>The ranges of replicates still to run, out of <paramref name="count"/>.</summary>
    public WorkItem[] Undone(int count) =>
        [
            .. DoneAbove
                .Select(done => done + 1)
                .Prepend(DoneBelow)
                .Zip(DoneAbove.Append(count), (from, to) => new WorkItem(0, from, to))
                .Where(range => range.Remaining > 0),
        ];

    public void Add(BootstrapTally other)
    {
        foreach ((Pair pair, EdgeVotes votes) in other.Votes)
        {
            Votes[pair] = Votes.GetValueOrDefault(pair) + votes;
        }

        DoneAbove.UnionWith(other.DoneAbove);
        DoneAbove.UnionWith(Enumerable.Range(0, other.DoneBelow));
        TestCount += other.TestCount;
        Warned += other.Warned;
        Warning = Warning is null || other.Warning?.Replicate < Warning.Replicate ? other.Warning : Warning;
        while (DoneAbove.Remove(DoneBelow))
        {
            DoneBelow++;
        }
    }
}
