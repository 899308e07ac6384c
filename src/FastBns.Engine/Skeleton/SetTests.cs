using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>
/// Tests X against several neighbours given one set S. With c(U) = rows × H(X | U), G²(X,Y|S) = 2 (c(S) - c(S ∪ Y)),
/// and c can only fall as U grows. So a known c of S ∪ Y, or of a subset of it, often saves the count.
/// </summary>
internal sealed class SetTests(Guide guide, int depth, CancellationToken cancellation)
{
    private const long Unknown = long.MaxValue;

    private readonly DiscreteModel model = guide.Model;
    private readonly DiscreteColumn[] columns = guide.Model.Index.Columns;
    private readonly Partition partition = guide.Partition;
    private readonly List<Finding> findings = [];
    private readonly List<(int Position, long Entropy)> lackingDf = [];
    private readonly int[] parentSubset = new int[depth - 1];
    private Neighbourhood neighbourhood = null!;
    private long[] parentEntropies = [];
    private int childrenLeft;
    private int x;

    public long Computed { get; private set; }

    public long Settled { get; private set; }

    public void SelectNode(int node, Neighbourhood neighbours)
    {
        (x, neighbourhood, parentSubset[0]) = (node, neighbours, -1);
        partition.Reset(neighbours.Rows, node);
    }

    /// <summary>The targets that the set separates from X. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Finding> Run(ReadOnlySpan<int> subset, ReadOnlySpan<int> given, List<int> targets)
    {
        findings.Clear();
        lackingDf.Clear();
        partition.MoveTo(given, depth);
        SelectParent(subset);
        Strata strata = partition.Top;
        double possibleStrata = model.StrataOf(given);
        bool setIsComplete = !columns[x].HasGaps;
        foreach (int z in given)
        {
            setIsComplete &= !columns[z].HasGaps;
        }

        foreach (int position in targets)
        {
            int y = neighbourhood.Neighbours[position];
            TableShape shape = model.ShapeOf(x, y, possibleStrata);

            // c(S) and c(S ∪ Y) must be over the same rows.
            if (model.IsPearson || columns[y].HasGaps || (model.HasRowRule && !setIsComplete))
            {
                Count(position, shape, given, place: -1);
                continue;
            }

            double needed = model.DependentAbove(shape, strata.DfLimit(shape.YLevels)) / model.Unit;
            int place = neighbourhood.Entropies is null ? -1 : neighbourhood.PlaceOf(subset, position);
            long stored = place < 0 ? 0 : neighbourhood.Entropies![place];
            if (stored != 0 ? strata.Entropy - FlipSign(stored) > needed : setIsComplete && IsBounded(position, strata.Entropy - needed))
            {
                Settled++;
            }
            else if (stored != 0)
            {
                lackingDf.Add((position, FlipSign(stored)));
            }
            else
            {
                Count(position, shape, given, place);
            }
        }

        if (lackingDf.Count > 0)
        {
            DecideByDf(strata, given, possibleStrata);
        }

        return findings;
    }

    // Zero must mean "not counted", and no entropy comes near the far end of the range.
    private static long FlipSign(long stored) => stored ^ long.MinValue;

    private void SelectParent(ReadOnlySpan<int> subset)
    {
        childrenLeft = neighbourhood.Neighbours.Length - subset[^1];
        if (!subset[..^1].SequenceEqual(parentSubset))
        {
            subset[..^1].CopyTo(parentSubset);
            Buffers.Reserve(ref parentEntropies, neighbourhood.Neighbours.Length).Fill(Unknown);
        }
    }

    /// <summary>Whether c(S ∪ Y) is shown to be below <paramref name="limit"/> by c(Y), or by c without the last member of S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsBounded(int position, double limit)
    {
        int y = neighbourhood.Neighbours[position];
        if (partition[0].Entropy - (guide.StatisticOf(x, y).Statistic * (1 - PairStatistic.Error) / model.Unit) < limit)
        {
            return true;
        }

        Strata parent = partition[depth - 1];
        if (parentEntropies[position] == Unknown && model.Costs.IsWorthBoundingFromParent(childrenLeft, limit / parent.Entropy))
        {
            parentEntropies[position] = parent.Entropy - guide.Statistic.Evaluate(parent, y, partition.Source.Weights).Sum;
        }

        return parentEntropies[position] < limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int position, TableShape shape, ReadOnlySpan<int> given, int place)
    {
        cancellation.ThrowIfCancellationRequested();
        int y = neighbourhood.Neighbours[position];
        Tally tally = guide.Statistic.Evaluate(partition, y);
        Computed++;
        if (place >= 0)
        {
            neighbourhood.Entropies![place] = FlipSign(partition.Top.Entropy - tally.Sum);
        }

        Report(y, model.Decide(tally, shape, model.HasRowRule ? guide.CompleteRows.Count(x, y, given) : 0));
    }

    /// <summary>These tests have their G² but are too close to call without their exact df.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecideByDf(Strata strata, ReadOnlySpan<int> given, double possibleStrata)
    {
        LevelMasks? masks = LevelMasks.CanSum(strata) && model.Costs.IsWorthMasking(lackingDf.Count, neighbourhood.MaskWords) ? neighbourhood.Masks : null;
        masks?.Sum(strata, guide.MaskScratch);
        foreach ((int position, long entropy) in lackingDf)
        {
            int y = neighbourhood.Neighbours[position];
            TableShape shape = model.ShapeOf(x, y, possibleStrata);
            if (masks is null)
            {
                Count(position, shape, given, place: -1);
            }
            else
            {
                Settled++;
                Tally tally = new(strata.Entropy - entropy, masks.AdjustedDf(position, strata, guide.MaskScratch));
                Report(y, model.Decide(tally, shape, model.Index.RowCount));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Report(int y, Verdict verdict)
    {
        if (verdict != Verdict.Dependent)
        {
            findings.Add(new Finding(Pair.Of(x, y), verdict));
        }
    }
}
