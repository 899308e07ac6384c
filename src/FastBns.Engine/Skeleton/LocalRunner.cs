using System.Diagnostics;
using FastBns.Categorical;
using FastBns.Categorical.Guided;
using FastBns.Independence;
using FastBns.PaperScheme;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>Told how many stopwatch ticks a worker spent on a visit or, where the rows are split, on its share of a test.</summary>
internal delegate void VisitObserver(int worker, int depth, int subject, long ticks);

/// <summary>Runs batches on this machine's workers.</summary>
internal sealed class LocalRunner : IBatchRunner
{
    private readonly IIndependenceModel model;
    private readonly SearchOptions options;
    private readonly WorkerCrew crew;
    private readonly PairStatistics? statistics;
    private readonly ITester?[] testers;
    private readonly Guide?[] guides;
    private volatile SearchVisitor?[] visitors = [];
    private DepthState? state;
    private int[]?[] strongestFirst = [];

    public LocalRunner(IIndependenceModel model, SearchOptions options, WorkerCrew crew, PairStatistics? known = null)
    {
        (this.model, this.options, this.crew) = (model, options, crew);
        bool guided = options.Search == SearchStrategy.Guided && options.Granularity != Granularity.Sample;
        statistics = known ?? (guided && model is DiscreteModel discrete ? new PairStatistics(discrete) : null);
        testers = new ITester[crew.Size];
        guides = new Guide[crew.Size];
    }

    /// <summary>Times every visit, for experiments. It slows the run a little.</summary>
    public VisitObserver? Observer { get; init; }

    /// <summary>A runner with other workers and the same caches.</summary>
    public LocalRunner With(WorkerCrew other) => new(model, options, other, statistics);

    public (long Tests, long Findings) Progress =>
        visitors.Aggregate((Tests: 0L, Findings: 0L), (sum, visitor) =>
            visitor is null ? sum : (sum.Tests + visitor.Computed + visitor.Settled, sum.Findings + visitor.Findings.Count)
        );

    public ITester TesterOf(int worker) => testers[worker] ??= model.CreateTester();

    /// <summary>Null unless the search is a guided one of categorical data.</summary>
    public Guide? GuideOf(int worker) => statistics is null ? null : guides[worker] ??= new Guide((DiscreteModel)model, statistics);

    public BatchResult Run(Batch batch)
    {
        DepthState depth = StateOf(batch);
        Neighbourhoods? neighbourhoods =
            depth.Plan.Walk == Walk.SetsOfNode
                ? new Neighbourhoods(depth, batch.Items, ((DiscreteModel)model).Index.Options.CacheBytes)
                : null;
        SearchVisitor?[] active = visitors = new SearchVisitor[crew.Size];
        Schedule(batch.Items, depth.Plan, worker =>
        {
            SearchVisitor visitor = active[worker] ??= CreateVisitor(depth, worker, neighbourhoods);
            return Observer is null || options.Granularity == Granularity.Sample
                ? visitor
                : new TimedVisitor(visitor, Observer, worker, batch.Depth);
        });

        List<Finding> findings = [];
        long computed = 0,
            settled = 0;
        foreach (SearchVisitor? visitor in active)
        {
            findings.AddRange(visitor?.Findings ?? []);
            (computed, settled) = (computed + (visitor?.Computed ?? 0), settled + (visitor?.Settled ?? 0));
        }

        visitors = [];
        return new BatchResult(findings, computed, settled);
    }

    private DepthState StateOf(Batch batch)
    {
        if (state?.Plan.Depth != batch.Depth)
        {
            DepthPlan plan = new(model.VariableCount, batch.Depth, batch.Frozen, options, model is DiscreteModel);
            state = new DepthState(plan, options, model.VariableCount, crew.Cancellation);
            strongestFirst = plan.Walk == Walk.EdgesOfNode ? new int[model.VariableCount][] : [];
        }

        foreach (Pair pair in batch.Removed)
        {
            state.Close(pair);
        }

        return state;
    }

    private void Schedule(WorkItem[] items, DepthPlan plan, Func<int, IVisitor> visitorOf)
    {
        switch (options.Granularity)
        {
            case Granularity.Sample:
                new WorkPool(items).Drain(visitorOf(0), crew.Cancellation);
                break;

            // Depth 0 is split directly under every granularity that shares out tests.
            case Granularity.Edge when plan.Depth > 0:
                int Start(int share) => (int)((long)items.Length * share / crew.Size);
                crew.For(crew.Size, (worker, share) =>
                    new WorkPool(items[Start(share)..Start(share + 1)]).Drain(visitorOf(worker), crew.Cancellation)
                );
                break;

            default:
                crew.Run(new WorkPool(items, plan.CanSplit ? Math.Max(16, 2L * options.GroupSize) : WorkPool.NeverSplit), visitorOf);
                break;
        }
    }

    private SearchVisitor CreateVisitor(DepthState depth, int worker, Neighbourhoods? neighbourhoods)
    {
        ITester tester =
            options.Granularity == Granularity.Sample && model is DiscreteModel discrete
                ? new SplitRowsTester(discrete, crew, Observer, depth.Plan.Depth)
                : TesterOf(worker);
        return depth.Plan.Walk switch
        {
            Walk.AllPairs => new AllPairsVisitor(depth, tester, statistics),
            Walk.SetsOfEdge => new EdgeSetsVisitor(depth, tester),
            Walk.EdgesOfNode => new NodeEdgesVisitor(depth, GuideOf(worker)!, strongestFirst),
            _ => new NodeSetsVisitor(depth, GuideOf(worker)!, neighbourhoods!),
        };
    }

    private sealed class TimedVisitor(IVisitor visitor, VisitObserver observer, int worker, int depth) : IVisitor
    {
        public void Visit(ref WorkItem item)
        {
            long start = Stopwatch.GetTimestamp();
            visitor.Visit(ref item);
            observer(worker, depth, item.Subject, Stopwatch.GetTimestamp() - start);
        }
    }
}
