using FastBns.Experiments;
using FastBns.Independence;
using FastBns.Learning;
using FastBns.Scheduling;

namespace FastBns.Tests;

public class SchedulingTests
{
    [Theory]
    [InlineData(1, 2)]
    [InlineData(6, 2)]
    [InlineData(6, WorkPool.NeverSplit)]
    public void The_pool_visits_every_rank_once(int workers, long smallestSplit)
    {
        using var crew = new WorkerCrew(workers, default);
        for (var round = 0; round < 100; round++)
        {
            int[][] visits = [new int[3], new int[5000], new int[1], new int[700]];
            var pool = new WorkPool([.. visits.Select((ranks, subject) => new WorkItem(subject, 0, ranks.Length))], smallestSplit);
            crew.Run(pool, _ => new Visitor(item => Interlocked.Increment(ref visits[item.Subject][item.Next])));
            Assert.Equal([1], visits.SelectMany(ranks => ranks).Distinct());
        }
    }

    [Fact]
    public void An_idle_worker_is_given_half_of_a_long_entry()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var crew = new WorkerCrew(2, timeout.Token);
        var visitors = new System.Collections.Concurrent.ConcurrentDictionary<int, bool>();
        Assert.Throws<InvalidOperationException>(() => crew.Run(new WorkPool([new WorkItem(0, 0, long.MaxValue)], 2), worker => new Visitor(
                _ =>
                {
                    if (visitors.TryAdd(worker, true) && visitors.Count == 2)
                    {
                        throw new InvalidOperationException("Both have had work.");
                    }
                }
            )));
    }

    [Theory]
    [InlineData(Granularity.CiTest)]
    [InlineData(Granularity.Edge)]
    public void A_failure_on_any_worker_stops_the_rest_and_reaches_the_caller(Granularity granularity)
    {
        var tests = 0;
        var model = new AlwaysDependent(40, () => _ = Interlocked.Increment(ref tests) == 5000 ? throw new ArithmeticException() : 0);
        Assert.Throws<ArithmeticException>(() => Run(model, new PcSettings { Threads = 4, Granularity = granularity }, default));
    }

    [Fact]
    public void Cancelling_stops_a_search_that_would_never_end_even_within_one_group()
    {
        using var stop = new CancellationTokenSource();
        var tests = 0;
        var model = new AlwaysDependent(60, () => _ = Interlocked.Increment(ref tests) == 300_000 ? stop.CancelAsync() : null);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Run(model, new PcSettings { Threads = 4, GroupSize = int.MaxValue }, stop.Token)
        );
    }

    [Fact]
    public void The_time_limit_gives_the_last_finished_depth_and_a_hub_is_named_before_that()
    {
        var graph = Run(new AlwaysDependent(60, () => { }), new PcSettings { TimeLimit = TimeSpan.FromSeconds(2) }, default);
        Assert.True(graph.TimedOut);
        Assert.Equal(60 * 59 / 2, graph.Edges.Count);
        Assert.Contains($"-MaxDepth {graph.Statistics.Depths.Count - 1} gives the same graph", graph.Warnings[^1]);
        Assert.Matches("'V00' still has 59 neighbours.*from depth 2 on.*-MaxDepth", graph.Warnings[0]);
    }

    [Fact]
    public void A_limit_that_has_passed_still_finishes_depth_zero()
    {
        var dataset = Reference.RandomData.Hub(new Random(1), 5, 2000);
        var graph = PcStable.Learn(dataset, new PcSettings { TimeLimit = TimeSpan.FromTicks(1) });
        Assert.True(graph.TimedOut);
        Assert.Equal(PcStable.Learn(dataset, new PcSettings { MaxDepth = 0 }).EdgeText(), graph.EdgeText());
        Assert.False(PcStable.Learn(dataset, new PcSettings { TimeLimit = TimeSpan.MaxValue }).TimedOut);
    }

    [Fact]
    public void Replayed_schedules_take_what_their_longest_thread_takes()
    {
        long[] costs = [5, 5, 1, 1];
        Assert.Equal(10, WorkTrace.LongestStaticShare(costs, 2));
        Assert.Equal(6, WorkTrace.PoolFinishTime(costs, 2));
        Assert.Equal(5, WorkTrace.PoolFinishTime(costs, 32));
    }

    private static BnGraph Run(AlwaysDependent model, PcSettings settings, CancellationToken cancellation) =>
        new PcRun(
            [.. Enumerable.Range(0, model.VariableCount).Select(i => $"V{i:00}")],
            settings,
            new RunOptions { Oversubscribe = true, Cancellation = cancellation },
            () => model
        ).Learn();

    private sealed class Visitor(Action<WorkItem> visit) : IVisitor
    {
        public void Visit(ref WorkItem item)
        {
            visit(item);
            item.Next++;
        }
    }

    private sealed class AlwaysDependent(int count, Action onTest) : IIndependenceModel, ITester
    {
        public int VariableCount => count;

        public ITester CreateTester() => this;

        public void SelectPair(int x, int y) { }

        public TestResult Measure(ReadOnlySpan<int> given) => default;

        public Verdict Decide(ReadOnlySpan<int> given)
        {
            onTest();
            return Verdict.Dependent;
        }
    }
}
