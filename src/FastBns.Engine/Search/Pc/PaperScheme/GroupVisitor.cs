using System.Runtime.CompilerServices;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.PaperScheme;

/// <summary>The paper's visit: read X and Y, run the edge's next group of tests, then decide.</summary>
internal sealed class GroupVisitor(DepthState state, EdgePlan plan, ITester tester) : SearchVisitor(state)
{
    private readonly EdgeSets sets = new();
    private readonly bool grouped = state.Options.GroupEndpoints;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Visit(ref WorkItem item)
    {
        (int x, int y) = plan.Edges[item.Subject];
        if (grouped && !State.IsOpen(x, y))
        {
            item.Next = item.End;
            return;
        }

        tester.SelectPair(x, y);
        sets.Start(plan.Offered, plan.Combinations, x, y, plan.Depth, item.Next);
        bool fell = false;
        for (long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize); item.Next < end; item.Next++, sets.MoveNext())
        {
            State.Cancellation.ThrowIfCancellationRequested();
            if (State.Admits(x, y, sets.Current))
            {
                Verdict verdict = tester.Decide(sets.Current);
                Computed++;
                fell = fell || TryRemove(x, y, sets.Current, verdict, grouped ? item.Next : -1);
            }
        }

        item.Next = fell ? item.End : item.Next;
    }
}
