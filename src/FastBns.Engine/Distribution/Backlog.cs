using FastBns.Scheduling;

namespace FastBns.Distribution;

/// <summary>The work not yet handed out, cut into batches on demand. A failed worker's batch comes back to it.</summary>
internal sealed class Backlog(IEnumerable<WorkItem> items, bool canSplit)
{
    private readonly LinkedList<WorkItem> waiting = new(items);
    private int batchesOut;

    /// <summary>Waits for work while other workers might still give some back. Empty when all is done.</summary>
    /// <param name="sizeOf">The ranks wanted, given the ranks left.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public WorkItem[] Take(Func<double, double> sizeOf, CancellationToken cancellation)
    {
        lock (waiting)
        {
            while (waiting.Count == 0 && batchesOut > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                Monitor.Wait(waiting, 100);
            }

            List<WorkItem> batch = [];
            for (
                double room = Math.Max(1, sizeOf(waiting.Sum(item => (double)item.Remaining)));
                room >= 1 && waiting.First is { Value: var item };

            )
            {
                // Part of a node's sets costs more than its share, so an item that nearly fits is kept whole.
                waiting.RemoveFirst();
                if (canSplit && item.Remaining > 1.5 * room)
                {
                    waiting.AddFirst(item with { Next = item.Next + (long)room });
                    item.End = item.Next + (long)room;
                }

                batch.Add(item);
                room -= item.Remaining;
            }

            batchesOut += batch.Count > 0 ? 1 : 0;
            return [.. batch];
        }
    }

    /// <summary>Ends a batch, and puts back whatever of it was not done.</summary>
    public void Finish(WorkItem[] undone)
    {
        lock (waiting)
        {
            foreach (WorkItem item in undone.Reverse())
            {
                waiting.AddFirst(item);
            }

            batchesOut--;
            Monitor.PulseAll(waiting);
        }
    }
}
