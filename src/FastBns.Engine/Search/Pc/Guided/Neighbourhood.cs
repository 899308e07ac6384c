using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>What the workers searching one node's subsets share at one depth.</summary>
internal sealed class Neighbourhood
{
    private const int MostStored = 1 << 25;

    private readonly Combinations combinations;
    private readonly MemoryBudget budget;
    private long heldBytes;
    private long setsLeft;

    public Neighbourhood(int node, DepthState state, long setCount, Guide guide, MemoryBudget budget)
    {
        (DiscreteModel model, DepthPlan plan) = (guide.Model, state.Plan);
        combinations = plan.Combinations;
        setsLeft = setCount;
        this.budget = budget;
        int[] offered = guide.StrongestFirst(node, plan.Offered[node]);
        OfferedCount = offered.Length;
        Neighbours = OfferedCount == plan.Frozen[node].Length ? offered : [.. offered, .. plan.Frozen[node].Except(offered)];
        int[] open = Array.FindAll(Neighbours, neighbour => state.IsOpen(node, neighbour));
        SetCosts costs = new(model.Index, Neighbours, open, plan.Depth, model.ScreensGaps);
        double cost = CostOfBitmaps(node, guide, costs, plan.Depth);
        if (cost >= costs.OfMergedRows(model.Index.Columns[node].CodeCount))
        {
            IRowSource all = model.Index;
            int[] members = [node, .. Neighbours];
            long listedRows = all.OffModeTotalOf(members) + (members.Length * (all.RowCount / 2L));
            Rows = TryHold(listedRows * sizeof(int)) ? guide.Projector.Project(members, setCount) : all;
            cost = costs.OfPartition(Rows);
        }

        int passes = Screen.PassesFor(open.Select(neighbour => model.Index.Columns[neighbour]));
        double screenCost = costs.OfScreen(passes, setCount);
        IsScreened =
            Screen.CanTake(model.Index, node, Neighbours, passes)
            && (model.Index.Options.ForcedScreen ?? DeferredKernels.OfScreen.IsRepaidBy((cost - screenCost) * setCount));
        cost = IsScreened ? screenCost : cost;
        long unions = combinations.Count(Neighbours.Length, plan.Depth + 1);
        Entropies = !IsScreened && unions <= MostStored && TryHold(unions * sizeof(long)) ? new long[unions] : null;
        long mostRoots = costs.MostRoots(model.Index.Columns[node].LevelCount, cost, setCount);
        SubsetEntropies? subsets = open.Length > 0 ? TrySubsets(node, model, plan.Depth, mostRoots) : null;
        bool isWorthIt =
            subsets is not null && (model.Index.Options.ForcedMargins ?? DeferredKernels.OfMargins.IsRepaidBy(cost * setCount / 2));
        Subsets = isWorthIt ? subsets : null;
    }

    /// <summary>Those offered come first, strongest first. Subsets are of their positions in this list.</summary>
    public int[] Neighbours { get; }

    public int OfferedCount { get; }

    /// <summary>The rows for a <see cref="PartitionCounter"/>, or null where a <see cref="BitmapCounter"/> is the cheaper.</summary>
    public IRowSource? Rows { get; }

    /// <summary>Null unless they cost less than the tests that they are likely to settle.</summary>
    public SubsetEntropies? Subsets { get; }

    /// <summary>
    /// At least rows × H(X | U), with its sign bit flipped, for each set U of depth + 1 neighbours, or zero until it is counted.
    /// One count so bounds the G² of X against every member of U, given the others.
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

    /// <summary>Infinite if a variable has none, or if the set with the most levels could need too many.</summary>
    private double CostOfBitmaps(int node, Guide guide, SetCosts costs, int depth)
    {
        const double MostWords = 1 << 21;
        CountingIndex index = guide.Model.Index;
        int[] levels = Array.ConvertAll(Neighbours, neighbour => index.Columns[neighbour].CodeCount);
        Array.Sort(levels);
        double mostCells = index.Columns[node].CodeCount,
            pairCells = 0;
        for (int i = 0; i < Neighbours.Length; i++)
        {
            mostCells *= i < depth ? levels[^(i + 1)] : 1;
            pairCells += index.HasBitmaps(Neighbours[i]) ? guide.StatisticOf(node, Neighbours[i]).Cells : double.PositiveInfinity;
        }

        double words = Math.Min(mostCells, index.RowCount) * index.Words;
        bool isPossible = index.HasBitmaps(node) && double.IsFinite(pairCells) && words <= MostWords;
        return !isPossible || index.Options.ForcedKernel is not (null or Kernel.Bitmap) ? double.PositiveInfinity
            : index.Options.ForcedKernel is Kernel.Bitmap ? -1
            : costs.OfBitmaps(index.Columns[node].OccupiedCodes, pairCells / Neighbours.Length, guide.Model.Costs.BitmapCost);
    }

    private SubsetEntropies? TrySubsets(int node, DiscreteModel model, int depth, long mostRoots)
    {
        DiscreteColumn[] columns = model.Index.Columns;
        double stored = (2.0 * combinations.Count(Neighbours.Length, depth)) + combinations.Count(Neighbours.Length, depth + 1);
        mostRoots = model.Index.Options.ForcedMargins is bool forced ? (forced ? MostStored : 0) : mostRoots;
        bool isPossible = mostRoots > 0 && !model.IsPearson && OfferedCount == Neighbours.Length && stored <= MostStored;
        return isPossible && TryHold((long)stored * sizeof(float))
            ? SubsetEntropies.TryCreate(columns[node], Array.ConvertAll(Neighbours, y => columns[y]), depth, combinations, mostRoots)
            : null;
    }

    private bool TryHold(long bytes)
    {
        bool granted = budget.TryTake(bytes);
        heldBytes += granted ? bytes : 0;
        return granted;
    }
}
