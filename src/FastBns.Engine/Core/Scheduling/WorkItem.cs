namespace FastBns.Scheduling;

/// <summary>An entry of the pool: what is worked on (a node or an edge), and the ranks from Next up to End that are left.</summary>
internal record struct WorkItem(int Subject, long Next, long End)
{
    public readonly long Remaining => End - Next;
}

/// <summary>One worker's way of doing a pool's work.</summary>
internal interface IVisitor
{
    /// <summary>Does the next group of the item's work and advances it.</summary>
    void Visit(ref WorkItem item);
}
