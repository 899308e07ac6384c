using System.Diagnostics;
using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>Runs batches on this machine's workers.</summary>
internal sealed class LocalRunner(Walker walker) : IBatchRunner
{
    private readonly SearchOptions options = walker.Context.Options;
    private readonly WorkerCrew crew = walker.Context.Crew;
    private volatile SearchVisitor?[] visitors = [];
    private DepthState? state;

    public (long Tests, long Findings) Progress =>
        visitors.Aggregate((Tests: 0L, Findings: 0L), (sum, visitor) =>
            visitor is null ? sum : (sum.Tests + visitor.Computed + visitor.Settled, sum.Findings + visitor.Findings.Count)
        );

    public BatchResult Run(Batch batch)
    {
        Func<int, SearchVisitor> createVisitor = batch.Plan.Start(StateOf(batch), batch.Items);
        VisitObserver? observer = options.Granularity == Granularity.Sample ? null : walker.Context.Observer;
        SearchVisitor?[] active = visitors = new SearchVisitor[crew.Size];
        Schedule(batch.Items, batch.Plan, worker =>
        {
            SearchVisitor visitor = active[worker] ??= createVisitor(worker);
            visitor.Check = walker.CheckOf(worker);
            return observer is null ? visitor : new TimedVisitor(visitor, observer, worker, batch.Plan.Depth);
        });

        FindingList findings = [];
        long computed = 0,
            settled = 0;
        foreach (SearchVisitor? visitor in active)
        {
            findings.Join(visitor?.Findings ?? []);
            computed += visitor?.Computed ?? 0;
            settled += visitor?.Settled ?? 0;
        }

        visitors = [];
        return new BatchResult(findings, computed, settled);
    }

    private DepthState StateOf(Batch batch)
    {
        if (state?.Plan != batch.Plan)
        {
            state = new DepthState(batch.Plan, options, walker.VariableCount, state, crew.Cancellation);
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
