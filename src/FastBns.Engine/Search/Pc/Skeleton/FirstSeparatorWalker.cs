using System.Runtime.CompilerServices;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>
/// The guided walk of a model without bounds: stop at an edge's first separating set, and try a set that both ends offer once.
/// </summary>
internal sealed class FirstSeparatorWalker(IIndependenceModel model, WalkContext context) : Walker(model, context)
{
    protected override DepthPlan PlanConditional(Frontier frontier) => new SplittablePlan(frontier, this);

    private sealed class SplittablePlan(Frontier frontier, FirstSeparatorWalker walker)
        : EdgePlan(frontier, walker.Context.Options.GroupEndpoints)
    {
        public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items) =>
            worker => new Visitor(state, this, walker.SearchTesterOf(worker, Depth));
    }

    private sealed class Visitor(DepthState state, EdgePlan plan, ITester tester) : SearchVisitor(state)
    {
        private readonly EdgeSets sets = new();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Visit(ref WorkItem item)
        {
            (int x, int y) = plan.Edges[item.Subject];
            if (State.Options.GroupEndpoints && !State.IsOpen(x, y))
            {
                item.Next = item.End;
                return;
            }

            tester.SelectPair(x, y);
            sets.Start(plan.Offered, plan.Combinations, x, y, plan.Depth, item.Next);
            for (long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize); item.Next < end; item.Next++, sets.MoveNext())
            {
                State.Cancellation.ThrowIfCancellationRequested();
                if ((sets.IsFromY && State.Offers(x, sets.Current)) || !State.Admits(x, y, sets.Current))
                {
                    continue;
                }

                Computed++;
                if (TryRemove(x, y, sets.Current, tester.Decide(sets.Current)))
                {
                    item.Next = item.End;
                    return;
                }
            }
        }
    }
}
