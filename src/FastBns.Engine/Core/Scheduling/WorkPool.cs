namespace FastBns.Scheduling;

/// <summary>
/// The dynamic work pool: a stack from which each worker takes an entry, visits it, and puts it back unless it is done.
/// No worker ever waits for another's visit while there is an entry to take.
/// </summary>
/// <param name="items">The entries, top of the stack first.</param>
/// <param name="smallestSplit">An entry with this much left is put back as two halves when a worker is idle.</param>
internal sealed class WorkPool(WorkItem[] items, long smallestSplit = WorkPool.NeverSplit)
{
    public const long NeverSplit = long.MaxValue;

    private readonly Stack<WorkItem> halves = [];
    private int taken;
    private int busy;

    // Idle workers that no half is waiting for.
    private volatile int hungry;

    public void Drain(IVisitor visitor, CancellationToken cancellation)
    {
        lock (halves)
        {
            busy++;
        }

        while (TryTake(out WorkItem item, cancellation))
        {
            while (item.Remaining > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                visitor.Visit(ref item);
                PutBackAndTake(ref item);
            }
        }
    }

    /// <summary>An entry put on top of a stack is the next one taken, so it stays with its worker and needs no lock.</summary>
    private void PutBackAndTake(ref WorkItem item)
    {
        if (hungry <= 0 || smallestSplit == NeverSplit || item.Remaining < smallestSplit)
        {
            return;
        }

        long middle = item.Next + (item.Remaining / 2);
        lock (halves)
        {
            halves.Push(item with { Next = middle });
            hungry--;
        }

        item.End = middle;
    }

    private bool TryTake(out WorkItem item, CancellationToken cancellation)
    {
        int next = Interlocked.Increment(ref taken) - 1;
        item = next < items.Length ? items[next] : default;
        return next < items.Length || (smallestSplit != NeverSplit && TryTakeHalf(out item, cancellation));
    }

    private bool TryTakeHalf(out WorkItem item, CancellationToken cancellation)
    {
        lock (halves)
        {
            busy--;
            hungry++;
        }

        for (PatientSpin spin = default; ; spin.Once())
        {
            cancellation.ThrowIfCancellationRequested();
            if (halves.Count == 0 && Volatile.Read(ref busy) > 0)
            {
                continue;
            }

            lock (halves)
            {
                if (halves.TryPop(out item))
                {
                    busy++;
                    return true;
                }

                if (busy == 0)
                {
                    return false;
                }
            }
        }
    }
}
