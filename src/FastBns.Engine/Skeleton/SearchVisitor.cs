using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>One worker's part in a batch, and what it found.</summary>
internal abstract class SearchVisitor(DepthState state) : IVisitor
{
    public List<Finding> Findings { get; } = [];

    public long Computed { get; protected set; }

    /// <summary>Tests decided without counting.</summary>
    public long Settled { get; protected set; }

    protected DepthState State { get; } = state;

    public abstract void Visit(ref WorkItem item);

    protected void Remove(int x, int y, Verdict verdict, long rank = -1)
    {
        if (State.Close(Pair.Of(x, y)))
        {
            Findings.Add(new Finding(Pair.Of(x, y), verdict, rank));
        }
    }
}
