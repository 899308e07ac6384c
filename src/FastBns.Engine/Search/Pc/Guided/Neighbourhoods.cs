using FastBns.Counting;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>Builds each node's <see cref="Neighbourhood"/> for its first visitor, and drops it after its last.</summary>
internal sealed class Neighbourhoods
{
    private readonly DepthState state;
    private readonly MemoryBudget budget;
    private readonly Dictionary<int, Slot> slots = [];

    public Neighbourhoods(DepthState state, IEnumerable<WorkItem> items, long cacheBytes)
    {
        (this.state, budget) = (state, new MemoryBudget(cacheBytes));
        foreach (WorkItem item in items)
        {
            slots.TryAdd(item.Subject, new Slot());
            slots[item.Subject].SetCount += item.Remaining;
        }
    }

    public Neighbourhood Of(int node, Guide guide)
    {
        Slot slot = slots[node];
        lock (slot)
        {
            return slot.Value ??= new Neighbourhood(node, state, slot.SetCount, guide, budget);
        }
    }

    public void Finish(int node, long sets)
    {
        Slot slot = slots[node];
        if (slot.Value?.Finish(sets) == true)
        {
            slot.Value = null;
        }
    }

    private sealed class Slot
    {
        public long SetCount { get; set; }

        public Neighbourhood? Value { get; set; }
    }
}
