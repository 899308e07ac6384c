using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>One worker's part in a batch, and what it found.</summary>
internal abstract class SearchVisitor(DepthState state) : IVisitor
{
    public FindingList Findings { get; } = [];

    public long Computed { get; protected set; }

    /// <summary>Tests decided without counting.</summary>
    public long Settled { get; protected set; }

    public SeparatorCheck? Check { get; set; }

    protected DepthState State { get; } = state;

    public abstract void Visit(ref WorkItem item);

    /// <summary>Removes the edge if the verdict of its test given the set separates it.</summary>
    protected bool TryRemove(int x, int y, ReadOnlySpan<int> given, Verdict verdict, long rank = -1)
    {
        if (verdict == Verdict.Dependent || Check?.Upholds(x, y, given, verdict) == false)
        {
            return false;
        }

        if (State.Close(Pair.Of(x, y)))
        {
            Findings.Add(new Finding(Pair.Of(x, y), verdict, rank));
        }

        return true;
    }
}
