using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Categorical.Guided;

/// <summary>What the workers searching one node's subsets share at one depth.</summary>
internal sealed class Neighbourhood
{
    private readonly Combinations combinations;
    private readonly MemoryBudget budget;
    private long heldBytes;
    private long setsLeft;

    public Neighbourhood(int node, DepthState state, long setCount, Guide guide, MemoryBudget budget)
    {
        (DiscreteModel model, DepthPlan plan) = (guide.Model, state.Plan);
        (combinations, setsLeft, this.budget) = (plan.Combinations, setCount, budget);
        int[] offered = guide.StrongestFirst(node, plan.Offered[node]);
        OfferedCount = offered.Length;
        Neighbours = OfferedCount == plan.Frozen[node].Length ? offered : [.. offered, .. plan.Frozen[node].Except(offered)];
        long listedRows = Neighbours.Append(node).Sum(variable => model.Index.OffModeCountOf(variable) + (model.Index.RowCount / 2L));
        Rows = TryHold(listedRows * sizeof(int)) ? guide.Projector.Project([node, .. Neighbours], setCount) : model.Index;
        int[] open = Array.FindAll(Neighbours, neighbour => state.IsOpen(node, neighbour));
        int passes = Screen.PassesFor(open.Sum(neighbour => (long)model.Index.Columns[neighbour].LevelCount));
        IsScreened =
            Screen.CanTake(model.Index, node, Neighbours, passes)
            && model.Costs.IsWorthScreening(Rows, Neighbours, open, plan.Depth, setCount, passes);
        long unions = combinations.Count(Neighbours.Length, plan.Depth + 1);
        Entropies = !IsScreened && unions <= 1 << 25 && TryHold(unions * sizeof(long)) ? new long[unions] : null;
    }

    /// <summary>Those offered come first, strongest first. Subsets are of their positions in this list.</summary>
    public int[] Neighbours { get; }

    public int OfferedCount { get; }

    public IRowSource Rows { get; }

    /// <summary>
    /// Rows × H(X | U) with its sign bit flipped, for each set U of depth + 1 neighbours, or zero until it is counted.
    /// One count so gives the G² of X against every member of U, given the others.
    /// </summary>
    public long[]? Entropies { get; }

    /// <summary>Whether its sets go through the <see cref="Screen"/> before anything is counted exactly.</summary>
    public bool IsScreened { get; }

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
