using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Skeleton;

namespace FastBns.Categorical.Guided;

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
    private readonly Partition partition = guide.Partition;
    private readonly List<Finding> findings = [];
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
        bool screened = neighbourhood.IsScreened,
            setIsComplete = !columns[x].HasGaps;
        if (screened)
        {
            guide.Screen.Count(subset, open);
        }
        else
        {
            partition.MoveTo(given, depth);
            SelectParent(subset);
        }

        foreach (int z in given)
        {
            setIsComplete &= !columns[z].HasGaps;
        }

        double possibleStrata = model.StrataOf(given);
        foreach (int position in targets)
        {
            int y = neighbourhood.Neighbours[position];
            TableShape shape = model.ShapeOf(x, y, possibleStrata);

            // c(S) and c(S ∪ Y) must be over the same rows, and the minimum-rows rules must know how many those are.
            bool canBound = !columns[y].HasGaps && (setIsComplete || !model.HasRowRule);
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

    /// <summary>Whether c(S ∪ Y) is low enough, by its own stored value, by c(Y), or by c without the last member of S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsBounded(int position, TableShape shape, int place, bool setIsComplete)
    {
        Strata strata = partition.Top,
            parent = partition[depth - 1];
        double limit = strata.Entropy - (model.DependentAbove(shape, strata.DfLimit(shape.YLevels)) / unit);
        long stored = place < 0 ? 0 : neighbourhood.Entropies![place];
        if (stored != 0 || !setIsComplete)
        {
            return stored != 0 && FlipSign(stored) < limit;
        }

        int y = neighbourhood.Neighbours[position];
        if (partition[0].Entropy - (guide.StatisticOf(x, y).Statistic * (1 - PairStatistic.Error) / unit) < limit)
        {
            return true;
        }

        if (parentEntropies[position] == Unknown && model.Costs.IsWorthBoundingFromParent(childrenLeft, limit / parent.Entropy))
        {
            parentEntropies[position] = parent.Entropy - guide.Statistic.Evaluate(parent, y, partition.Source.Weights).Information;
        }

        return parentEntropies[position] < limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int y, TableShape shape, ReadOnlySpan<int> given, int place)
    {
        cancellation.ThrowIfCancellationRequested();
        partition.MoveTo(given, depth);
        Strata complete = partition.Complete(y);
        Computed++;
        if (guide.Statistic.EvaluateUpTo(model.EnoughFor(shape, complete), complete, y, partition.Source.Weights) is not { } tally)
        {
            return;
        }

        if (place >= 0)
        {
            neighbourhood.Entropies![place] = FlipSign(partition.Top.Entropy - tally.Information);
        }

        int rows = model.HasRowRule ? guide.CompleteRows.Count(x, y, given) : 0;
        Verdict verdict = model.TryDecide(tally, shape, rows) ?? model.DecideByMargins(tally, shape, rows, ReadMargins(complete, y));
        if (verdict != Verdict.Dependent)
        {
            findings.Add(new Finding(Pair.Of(x, y), verdict));
        }
    }

    private ExpectedStatistic ReadMargins(Strata complete, int y)
    {
        guide.Expected.Margins.Read(complete, y, partition.Source.Weights);
        return guide.Expected;
    }
}
