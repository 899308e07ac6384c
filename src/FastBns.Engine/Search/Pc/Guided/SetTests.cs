using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>
/// Tests X against several neighbours given one set S, counting only those that no bound proves dependent.
/// With c(U) = rows × H(X | U), G²(X,Y|S) = 2 (c(S) - c(S ∪ Y)), and c can only fall as U grows.
/// So a known c of S ∪ Y, or of a subset of it, is such a bound.
/// </summary>
internal sealed class SetTests(Guide guide, int depth, CancellationToken cancellation)
{
    private const long Unknown = long.MaxValue;

    private readonly DiscreteModel model = guide.Model;
    private readonly DiscreteColumn[] columns = guide.Model.Index.Columns;
    private readonly double unit = guide.Model.Index.NLogN.GSquaredUnit;
    private readonly EarlyStop stop = new(guide.Model);
    private readonly List<Finding> findings = [];
    private readonly int[] parentSubset = new int[depth - 1];
    private Neighbourhood neighbourhood = null!;
    private ISetCounter counter = null!;
    private Limit[] limits = [];
    private long[] parentEntropies = [];
    private int childrenLeft;
    private int x;

    public long Computed { get; private set; }

    public long Settled { get; private set; }

    public void SelectNode(int node, Neighbourhood neighbours)
    {
        (x, neighbourhood, parentSubset[0]) = (node, neighbours, -1);
        counter = neighbours.Rows is { } rows ? guide.PartitionCounter.Reset(rows, node) : guide.BitmapCounter.Reset(node);
        if (neighbours.IsScreened)
        {
            guide.Screen.SelectNode(node, neighbours.Neighbours, depth);
        }
    }

    /// <summary>The targets that the set separates from X. Valid until the next call.</summary>
    /// <param name="subset">The set, as positions among the neighbours.</param>
    /// <param name="given">The set, as variables.</param>
    /// <param name="targets">The positions to test.</param>
    /// <param name="open">The positions that may be targets of this or a later set.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Finding> Run(ReadOnlySpan<int> subset, ReadOnlySpan<int> given, List<int> targets, List<int> open)
    {
        findings.Clear();
        double possibleStrata = model.StrataOf(given);
        if (neighbourhood.Subsets is { } subsets && !DropSettled(subsets, subset, targets, possibleStrata))
        {
            return findings;
        }

        bool screened = neighbourhood.IsScreened,
            setIsComplete = !columns[x].HasGaps;
        if (screened)
        {
            guide.Screen.Count(subset, open);
        }
        else
        {
            counter.MoveTo(given);
            SelectParent(subset);
        }

        foreach (int z in given)
        {
            setIsComplete &= !columns[z].HasGaps;
        }

        foreach (int position in targets)
        {
            int y = neighbourhood.Neighbours[position];
            TableShape shape = model.ShapeOf(x, y, possibleStrata);

            // c(S) and c(S ∪ Y) must be over the same rows, and the minimum-rows rules must know how many those are.
            bool canBound = columns[y].HasGaps ? screened && model.ScreensGaps : setIsComplete || !model.HasRowRule;
            int place = canBound && neighbourhood.Entropies is not null ? neighbourhood.PlaceOf(subset, position) : -1;
            if (canBound && (screened ? IsScreenedOut(position, shape) : IsBounded(position, shape, place, setIsComplete)))
            {
                // The screen counts a test, though with many others at once.
                (Computed, Settled) = screened ? (Computed + 1, Settled) : (Computed, Settled + 1);
            }
            else
            {
                Count(y, shape, given, place);
            }
        }

        return findings;
    }

    // Zero must mean "not counted", and no entropy comes near the far end of the range.
    private static long FlipSign(long entropy) => entropy ^ long.MinValue;

    /// <summary>
    /// Returns whether any target is left. Until the entropies are complete, each set adds a few roots to them and is tested
    /// the usual way, so little is lost if the node's edges all fall early.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool DropSettled(SubsetEntropies subsets, ReadOnlySpan<int> subset, List<int> targets, double possibleStrata)
    {
        const int RootsPerSet = 8;
        for (int root = 0; root < RootsPerSet && subsets.TryFillNext(guide.MarginWalk); root++)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        if (subsets.IsComplete)
        {
            Span<int> positions = CollectionsMarshal.AsSpan(targets);
            subsets.FindLimits(subset, positions, Buffers.Reserve(ref limits, positions.Length));
            int kept = 0;
            for (int i = 0; i < positions.Length; i++)
            {
                TableShape shape = new(subsets.X.LevelCount, subsets.Neighbours[positions[i]].LevelCount, possibleStrata);
                positions[kept] = positions[i];
                kept += model.IsDependent(limits[i], shape) ? 0 : 1;
            }

            Settled += positions.Length - kept;
            CollectionsMarshal.SetCount(targets, kept);
        }

        return targets.Count > 0;
    }

    private void SelectParent(ReadOnlySpan<int> subset)
    {
        childrenLeft = neighbourhood.OfferedCount - subset[^1];
        if (!subset[..^1].SequenceEqual(parentSubset))
        {
            subset[..^1].CopyTo(parentSubset);
            Buffers.Reserve(ref parentEntropies, neighbourhood.Neighbours.Length).Fill(Unknown);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsScreenedOut(int position, TableShape shape) => model.IsDependent(guide.Screen.LimitOf(position), shape);

    /// <summary>Whether c(S ∪ Y) is low enough, by its own stored value or by c without the last member of S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsBounded(int position, TableShape shape, int place, bool setIsComplete)
    {
        double limit = counter.EntropyGiven(depth) - (model.DependentAbove(shape, counter.DfLimit(shape.YLevels)) / unit);
        long stored = place < 0 ? 0 : neighbourhood.Entropies![place];
        bool isLowEnough = stored != 0 && FlipSign(stored) < limit;
        if (isLowEnough || !setIsComplete)
        {
            return isLowEnough;
        }

        long parentEntropy = counter.EntropyGiven(depth - 1);
        if (parentEntropies[position] == Unknown && model.Costs.IsWorthBoundingFromParent(childrenLeft, limit / parentEntropy))
        {
            parentEntropies[position] = parentEntropy - counter.InformationGivenFewer(neighbourhood.Neighbours[position]);
        }

        return parentEntropies[position] < limit;
    }

    private void Count(int y, TableShape shape, ReadOnlySpan<int> given, int place)
    {
        cancellation.ThrowIfCancellationRequested();
        counter.MoveTo(given);
        Computed++;
        Tally tally = counter.Evaluate(y, stop.Begin(shape));
        if (place >= 0)
        {
            neighbourhood.Entropies![place] = FlipSign(counter.EntropyGiven(depth) - tally.Information);
        }

        if (stop.HasProved)
        {
            return;
        }

        int rows = model.HasRowRule ? guide.CompleteRows.Count(x, y, given) : 0;
        Verdict verdict = model.TryDecide(tally, shape, rows) ?? model.DecideByMargins(tally, shape, rows, ReadMargins());
        if (verdict != Verdict.Dependent)
        {
            findings.Add(new Finding(Pair.Of(x, y), verdict));
        }
    }

    private ExpectedStatistic ReadMargins()
    {
        counter.ReadMargins(guide.Expected.Margins);
        return guide.Expected;
    }
}
