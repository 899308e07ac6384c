using FastBns.Gaussian;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Partials;

/// <summary>The guided walk of measurements without gaps: edge by edge, with the strongest neighbours first.</summary>
internal sealed class GaussianWalker(FisherZModel model, WalkContext context) : Walker(model, context)
{
    private readonly SinglePartials?[] bounds = new SinglePartials[context.Crew.Size];

    public override SinglePartials BoundsOf(int worker) => bounds[worker] ??= new SinglePartials(model);

    protected override DepthPlan PlanConditional(Frontier frontier) => new NodeEdgesPlan(frontier, model, this);

    /// <summary>An item is a node, and its ranks are its edges to lower-numbered nodes.</summary>
    private sealed class NodeEdgesPlan(Frontier frontier, FisherZModel model, GaussianWalker walker) : DepthPlan(frontier)
    {
        // Filled by whichever worker needs a node's first.
        private readonly int[]?[] strongestFirst = new int[frontier.Frozen.Length][];

        public override WorkItem[] CreateItems() => ItemsOf(Frozen.Length, node => ~Array.BinarySearch(Frozen[node], node));

        public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items) =>
            worker => new PartialsVisitor(state, model, walker.TesterOf(worker), walker.BoundsOf(worker), StrongestOf);

        private int[] StrongestOf(int node) => strongestFirst[node] ??= Sort(node);

        private int[] Sort(int node)
        {
            int[] neighbours = [.. Offered[node]];
            Array.Sort(Array.ConvertAll(neighbours, other => -Math.Abs(model.Correlations[node, other])), neighbours);
            return neighbours;
        }
    }
}
