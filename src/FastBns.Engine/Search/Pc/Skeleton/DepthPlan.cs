using FastBns.Counting;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>One depth's work, laid out as items: a subject and a range of ranks.</summary>
internal abstract class DepthPlan(Frontier frontier)
{
    public Frontier Frontier => frontier;

    public int Depth { get; } = frontier.Depth;

    public int[][] Frozen { get; } = frontier.Frozen;

    public int[][] Offered { get; } = frontier.Offered;

    public Combinations Combinations { get; } = new(Frontier.MaxDegree(frontier.Frozen), frontier.Depth + 1);

    /// <summary>Whether the ranks of one item may go to several workers.</summary>
    public virtual bool CanSplit => true;

    public abstract WorkItem[] CreateItems();

    /// <summary>Prepares for some of the items, and returns what makes each worker's visitor.</summary>
    public abstract Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items);

    /// <summary>An item for each subject that has any ranks.</summary>
    protected static WorkItem[] ItemsOf(int subjectCount, Func<int, long> rankCountOf)
    {
        List<WorkItem> items = [];
        for (int subject = 0; subject < subjectCount; subject++)
        {
            long end = rankCountOf(subject);
            if (end > 0)
            {
                items.Add(new WorkItem(subject, 0, end));
            }
        }

        return [.. items];
    }
}
