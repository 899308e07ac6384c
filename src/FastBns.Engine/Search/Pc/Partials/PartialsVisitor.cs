using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Gaussian;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Partials;

/// <summary>
/// Walks an edge's sets depth first, so that the covariances given a set follow in one step from those given all but its last member.
/// They only ever prove dependence. Any other set goes to the test itself.
/// </summary>
internal sealed class PartialsVisitor(
    DepthState state,
    FisherZModel model,
    ITester tester,
    SinglePartials single,
    Func<int, int[]> strongestOf
) : SearchVisitor(state)
{
    private readonly Correlations correlations = model.Correlations;
    private readonly double criticalSquare = model.SurelySignificantSquare(state.Plan.Depth);
    private readonly int[] given = new int[state.Plan.Depth];
    private Partial[] partials = [];
    private int[] candidates = [];
    private int count;
    private int x;
    private int y;

    public override void Visit(ref WorkItem item)
    {
        x = item.Subject;
        for (long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize); item.Next < end; item.Next++)
        {
            y = State.Plan.Frozen[x][item.Next];
            if (State.IsOpen(x, y))
            {
                tester.SelectPair(x, y);
                _ = TryAmong(x) || TryAmong(y);
            }
        }
    }

    private bool TryAmong(int end) => given.Length == 1 ? TryEach(end, strongestOf(end)) : TrySetsOf(strongestOf(end));

    /// <summary>The neighbours come strongest first, so one that is too weak settles the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEach(int end, ReadOnlySpan<int> neighbours)
    {
        State.Cancellation.ThrowIfCancellationRequested();
        single.SelectPair(x, y);
        Correlations.Row ofEnd = correlations.Of(end);
        for (int i = 0; i < neighbours.Length; i++)
        {
            int z = neighbours[i];
            if (single.IsTooWeak(ofEnd[z]))
            {
                Settled += neighbours.Length - i;
                return false;
            }

            if (z != x && z != y && TryLast(z, single.IsSettled(z)))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySetsOf(ReadOnlySpan<int> neighbours)
    {
        Span<int> members = Buffers.Reserve(ref candidates, neighbours.Length);
        Span<Partial> first = Buffers.Reserve(ref partials, neighbours.Length * (given.Length - 1));
        Correlations.Row ofX = correlations.Of(x),
            ofY = correlations.Of(y);
        count = 0;
        foreach (int z in neighbours)
        {
            if (z != x && z != y)
            {
                first[count] = new Partial(1, ofX[z], ofY[z], 0);
                members[count++] = z;
            }
        }

        return count >= given.Length && TryFrom(0, 0, Ends.Of(ofX[y]));
    }

    /// <summary>Chooses one more member, and finds the later candidates given it: one column of a Cholesky factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFrom(int level, int first, in Ends before)
    {
        ReadOnlySpan<int> members = candidates.AsSpan(0, count);
        ReadOnlySpan<Partial> own = partials.AsSpan(level * count, count);
        bool isOneToCome = level == given.Length - 2;
        for (int pivot = first; pivot <= count - given.Length + level; pivot++)
        {
            State.Cancellation.ThrowIfCancellationRequested();
            given[level] = members[pivot];
            Ends ends = before.Given(own[pivot].Variance, own[pivot].WithX, own[pivot].WithY);
            Correlations.Row ofPivot = correlations.Of(members[pivot]);
            double scale = 1 / Math.Sqrt(own[pivot].Variance),
                pivotWithX = own[pivot].WithX * scale,
                pivotWithY = own[pivot].WithY * scale;
            for (int j = pivot + 1; j < own.Length; j++)
            {
                double factor = ofPivot[members[j]];
                for (int earlier = count; earlier <= level * count; earlier += count)
                {
                    factor -= partials[earlier + pivot].Factor * partials[earlier + j].Factor;
                }

                factor *= scale;
                double variance = own[j].Variance - (factor * factor),
                    withX = own[j].WithX - (factor * pivotWithX),
                    withY = own[j].WithY - (factor * pivotWithY);
                if (!isOneToCome)
                {
                    partials[((level + 1) * count) + j] = new Partial(variance, withX, withY, factor);
                }
                else if (TryLast(members[j], ends.Given(variance, withX, withY).IsClearlyDependent(criticalSquare)))
                {
                    return true;
                }
            }

            if (!isOneToCome && TryFrom(level + 1, pivot + 1, ends))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Completes the set. True if it removed the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLast(int member, bool isSettled)
    {
        if (isSettled)
        {
            Settled++;
            return false;
        }

        given[^1] = member;
        return Test();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Test()
    {
        if (!State.Admits(x, y, given))
        {
            return false;
        }

        Computed++;
        return TryRemove(x, y, given, tester.Decide(given));
    }

    /// <summary>A candidate given the members chosen so far, with its entry in the last one's column of the factor.</summary>
    private readonly record struct Partial(double Variance, double WithX, double WithY, double Factor);
}
