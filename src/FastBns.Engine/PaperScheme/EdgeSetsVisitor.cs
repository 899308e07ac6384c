using System.Runtime.CompilerServices;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.PaperScheme;

/// <summary>
/// The paper's visit: read X and Y, run the edge's next group of tests, then decide. A guided search with no counts
/// to bound uses it too, but stops at the first separating set and tries a set that both ends offer only once.
/// </summary>
internal sealed class EdgeSetsVisitor(DepthState state, ITester tester) : SearchVisitor(state)
{
    private readonly EdgeSets sets = new();
    private readonly bool guided = state.Options.Search == SearchStrategy.Guided;
    private readonly bool grouped = state.Options.GroupEndpoints;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Visit(ref WorkItem item)
    {
        DepthPlan plan = State.Plan;
        (int x, int y) = plan.Edges[item.Subject];
        if (grouped && !State.IsOpen(x, y))
        {
            item.Next = item.End;
            return;
        }

        tester.SelectPair(x, y);
        sets.Start(plan.Frozen, plan.Combinations, x, y, plan.Depth, item.Next);
        bool fell = false;
        long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize);
        for (; item.Next < end && !(guided && fell); item.Next++, sets.MoveNext())
        {
            State.Cancellation.ThrowIfCancellationRequested();
            if (guided && sets.IsFromY && State.Offers(x, sets.Current))
            {
                continue;
            }

            Verdict verdict = tester.Decide(sets.Current);
            Computed++;
            if (verdict != Verdict.Dependent && !fell)
            {
                fell = true;
                Remove(x, y, verdict, guided || !grouped ? -1 : item.Next);
            }
        }

        item.Next = fell ? item.End : item.Next;
    }
}
