using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.PaperScheme;

/// <summary>
/// The scheme of Jiang, Wen and Mian (2022). Every edge of a depth goes into the pool with its progress at zero, and a worker
/// takes an edge, runs its next group of tests, and puts it back unless it fell or its sets ran out.
/// </summary>
internal sealed class PaperWalker(IIndependenceModel model, WalkContext context) : Walker(model, context)
{
    protected override DepthPlan PlanConditional(Frontier frontier) => new OrderedPlan(frontier, this);

    private sealed class OrderedPlan(Frontier frontier, PaperWalker walker) : EdgePlan(frontier, walker.Context.Options.GroupEndpoints)
    {
        /// <summary>An edge's sets stay in order, which also yields its canonical separating set.</summary>
        public override bool CanSplit => false;

        public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items) =>
            worker => new GroupVisitor(state, this, walker.SearchTesterOf(worker, Depth));
    }
}
