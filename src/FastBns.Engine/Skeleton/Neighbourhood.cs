using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>What the workers searching one node's subsets share at one depth.</summary>
internal sealed class Neighbourhood
{
    private readonly Combinations combinations;
    private readonly MemoryBudget budget;
    private readonly Lazy<LevelMasks?> masks;
    private long heldBytes;
    private long setsLeft;

    public Neighbourhood(int node, DepthPlan plan, long setCount, Guide guide, MemoryBudget budget)
    {
        DiscreteModel model = guide.Model;
        (combinations, setsLeft, this.budget) = (plan.Combinations, setCount, budget);
        Neighbours = guide.StrongestFirst(node, plan.Frozen[node]);
        long levels = 0, listedRows = model.Index.Columns[node].OffModeCount + (long)model.Index.RowCount;
        foreach (int neighbour in Neighbours)
        {
            levels += model.Index.Columns[neighbour].LevelCount;
            listedRows += model.Index.Columns[neighbour].OffModeCount;
        }

        Rows = model.Costs.IsWorthProjecting(setCount, Neighbours.Length) && TryHold(listedRows * sizeof(int))
            ? Projection.Create(model.Index, [node, .. Neighbours], model.Costs, guide.ProjectionScratch)
            : model.Index;
        long unions = combinations.Count(Neighbours.Length, plan.Depth + 1);
        Entropies = !model.IsPearson && unions <= 1 << 25 && TryHold(unions * sizeof(long)) ? new long[unions] : null;
        MaskWords = LevelMasks.WordsFor(levels);
        masks = new(() => TryHold((long)MaskWords * Rows.RowCount * sizeof(ulong)) ? new LevelMasks(Rows, Neighbours) : null);
    }

    /// <summary>Strongest first. Subsets are of positions in this list.</summary>
    public int[] Neighbours { get; }

    public IRowSource Rows { get; }

    /// <summary>
    /// Rows × H(X | U) with its sign bit flipped, for each set U of depth + 1 neighbours, or zero until it is counted.
    /// One count so gives the G² of X against every member of U, given the others.
    /// </summary>
    public long[]? Entropies { get; }

    public int MaskWords { get; }

    public LevelMasks? Masks => masks.Value;

    /// <summary>The place in <see cref="Entropies"/> of a subset and one more position: its colexicographic rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(ReadOnlySpan<int> subset, int added)
    {
        long rank = 0;
        int below = 0;
        for (int i = 0; i < subset.Length; i++)
        {
            int above = subset[i] > added ? 1 : 0;
            rank += combinations.Count(subset[i], i + 1 + above);
            below += 1 - above;
        }

        return (int)(rank + combinations.Count(added, below + 1));
    }

    /// <summary>Returns true, and the memory to the budget, once every set is accounted for.</summary>
    public bool Finish(long sets)
    {
        if (Interlocked.Add(ref setsLeft, -sets) != 0)
        {
            return false;
        }

        budget.Return(heldBytes);
        return true;
    }

    private bool TryHold(long bytes)
    {
        bool granted = budget.TryTake(bytes);
        heldBytes += granted ? bytes : 0;
        return granted;
    }
}

/// <summary>Builds each node's <see cref="Neighbourhood"/> for its first visitor, and drops it after its last.</summary>
internal sealed class Neighbourhoods
{
    private readonly DepthPlan plan;
    private readonly MemoryBudget budget;
    private readonly Dictionary<int, Slot> slots = [];

    public Neighbourhoods(DepthPlan plan, IEnumerable<Scheduling.WorkItem> items, long cacheBytes)
    {
        (this.plan, budget) = (plan, new MemoryBudget(cacheBytes));
        foreach (Scheduling.WorkItem item in items)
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
            return slot.Value ??= new Neighbourhood(node, plan, slot.SetCount, guide, budget);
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
