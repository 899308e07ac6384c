using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Learning;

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
