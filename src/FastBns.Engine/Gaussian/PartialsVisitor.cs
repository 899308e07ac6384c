using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Gaussian;

/// <summary>
/// Walks an edge's sets depth first, so that the covariances given a set follow in one step from those given all but its last member.
/// They only ever prove dependence. Any other set goes to the test itself.
/// </summary>
internal sealed class PartialsVisitor(DepthState state, FisherZModel model, ITester tester, Func<int, int[]> strongestOf)
    : SearchVisitor(state)
{
    // Rounding grows as the determinant of the correlations shrinks. Above this one, it is far below the margin.
    private const double LeastDeterminant = 1e-6,
        Margin = 1e-7;

    private readonly Correlations correlations = model.Correlations;
    private readonly double criticalSquare =
        model.CriticalSquaresFor(model.Correlations.Columns[0].Length - state.Plan.Depth - 3).Above + Margin;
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
                Separate();
            }
        }
    }

    /// <summary>Most edges fall to a few of the strongest neighbours, so those of both ends go before the rest of either.</summary>
    private void Separate()
    {
        int[] ofX = strongestOf(x),
            ofY = strongestOf(y);
        int few = given.Length + 4;
        if (Math.Max(ofX.Length, ofY.Length) > 2 * few && (TryAmong(ofX, few) || TryAmong(ofY, few)))
        {
            return;
        }

        _ = TryAmong(ofX, ofX.Length) || TryAmong(ofY, ofY.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAmong(int[] neighbours, int most)
    {
        Span<int> members = Buffers.Reserve(ref candidates, neighbours.Length);
        Span<Partial> first = Buffers.Reserve(ref partials, neighbours.Length * given.Length);
        count = 0;
        foreach (int z in neighbours.AsSpan(0, Math.Min(most, neighbours.Length)))
        {
            if (z != x && z != y)
            {
                first[count] = new Partial(1, correlations[x, z], correlations[y, z], 0);
                members[count++] = z;
            }
        }

        return count >= given.Length && TryFrom(0, 0, new Ends(1, 1, correlations[x, y], 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFrom(int level, int first, Ends ends)
    {
        State.Cancellation.ThrowIfCancellationRequested();
        Span<Partial> own = partials.AsSpan(level * count, count);
        bool isLast = level == given.Length - 1;
        for (int i = first; i <= count - given.Length + level; i++)
        {
            Ends next = ends.Given(own[i]);
            given[level] = candidates[i];
            if (!isLast)
            {
                Condition(level, i);
                if (TryFrom(level + 1, i + 1, next))
                {
                    return true;
                }
            }
            else if (IsClearlyDependent(next))
            {
                Settled++;
            }
            else if (State.Admits(x, y, given))
            {
                Computed++;
                if (TryRemove(x, y, given, tester.Decide(given)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsClearlyDependent(Ends ends) =>
        ends.XVariance > 0
        && ends.Determinant * ((ends.XVariance * ends.YVariance) - (ends.Covariance * ends.Covariance)) > LeastDeterminant
        && ends.Covariance * ends.Covariance > criticalSquare * ends.XVariance * ends.YVariance;

    /// <summary>Fills the next level for the candidates after the pivot: one column of a Cholesky factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Condition(int level, int pivot)
    {
        Span<Partial> own = partials.AsSpan(level * count, count),
            next = partials.AsSpan((level + 1) * count, count);
        double scale = 1 / Math.Sqrt(own[pivot].Variance),
            withX = own[pivot].WithX * scale,
            withY = own[pivot].WithY * scale;
        for (int j = pivot + 1; j < own.Length; j++)
        {
            double factor = correlations[candidates[pivot], candidates[j]];
            for (int earlier = count; earlier <= level * count; earlier += count)
            {
                factor -= partials[earlier + pivot].Factor * partials[earlier + j].Factor;
            }

            factor *= scale;
            next[j] = new Partial(
                own[j].Variance - (factor * factor),
                own[j].WithX - (factor * withX),
                own[j].WithY - (factor * withY),
                factor
            );
        }
    }

    /// <summary>A candidate given the members chosen so far, with its entry in the last one's column of the factor.</summary>
    private readonly record struct Partial(double Variance, double WithX, double WithY, double Factor);

    /// <summary>The ends given the members chosen so far, with the determinant of those members' correlations.</summary>
    private readonly record struct Ends(double XVariance, double YVariance, double Covariance, double Determinant)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Ends Given(Partial member)
        {
            double inverse = 1 / member.Variance;
            return new Ends(
                XVariance - (member.WithX * member.WithX * inverse),
                YVariance - (member.WithY * member.WithY * inverse),
                Covariance - (member.WithX * member.WithY * inverse),
                member.Variance > 0 ? Determinant * member.Variance : 0
            );
        }
    }
}
