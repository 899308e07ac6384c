using FastBns.Categorical;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>The guided walk of categorical data: depth 0 keeps each pair's statistic, which orders and bounds the later tests.</summary>
internal sealed class GuidedWalker(DiscreteModel model, WalkContext context) : Walker(model, context)
{
    private readonly PairStatistics statistics = new(model);
    private readonly int[] groupStarts = GroupTests.GroupStartsOf(model.Index.Columns);
    private readonly Guide?[] guides = new Guide[context.Crew.Size];

    public override ISingleConditionBounds BoundsOf(int worker) => GuideOf(worker).SingleTests;

    protected override DepthPlan PlanConditional(Frontier frontier) =>
        frontier.Depth == 1 ? new NodeEdgesPlan(frontier, GuideOf) : new NodeSetsPlan(frontier, this, model.Index.Options.CacheBytes);

    protected override int[] GroupStarts() => groupStarts;

    protected override PairTests PairTestsOf(int worker, DepthState state) => new GroupTests(model, statistics, groupStarts, state).Run;

    private Guide GuideOf(int worker) => guides[worker] ??= new Guide(model, statistics);

    /// <summary>From depth 2. An item is a node, and its ranks are the subsets of its neighbours.</summary>
    private sealed class NodeSetsPlan(Frontier frontier, GuidedWalker walker, long cacheBytes) : DepthPlan(frontier)
    {
        public override WorkItem[] CreateItems()
        {
            WorkItem[] items = ItemsOf(Frozen.Length, node =>
                Frozen[node].Length > Depth ? Combinations.Count(Offered[node].Length, Depth) : 0
            );

            // Small neighbourhoods go first: the edges they remove cheaply need no tests at the hubs.
            Array.Sort(Array.ConvertAll(items, item => item.End), items);
            return items;
        }

        public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items)
        {
            Neighbourhoods neighbourhoods = new(state, items, cacheBytes);
            return worker => new NodeSetsVisitor(state, walker.GuideOf(worker), neighbourhoods);
        }
    }
}
