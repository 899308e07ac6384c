using System.Collections.Concurrent;
using FastBns.Distribution;
using FastBns.Learning;
using FastBns.Scheduling;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

/// <summary>The cluster with workers in this process. The module's tests do the same over SSH.</summary>
public class DistributionTests
{
    [Theory]
    [MemberData(nameof(Tables.Seeds), 40, MemberType = typeof(Tables))]
    public void The_graph_is_the_local_one_whichever_workers_die_and_when(int seed)
    {
        var random = new Random(seed);
        var dataset =
            seed % 5 == 0 ? RandomData.Continuous(random)
            : seed % 5 == 1 ? RandomData.Mixed(random)
            : seed % 2 == 0 ? RandomData.Categorical(random)
            : RandomData.Hub(random, 9, 900);
        var names = dataset.Names();
        var settings = (dataset.IsContinuous ? new PcSettings() : RandomData.Settings(random)).For(dataset) with
        {
            Test = dataset.HasBins ? IndependenceTest.Mixed : dataset.IsContinuous ? IndependenceTest.FisherZ : IndependenceTest.GSquared,
            Search = random.Pick(Enum.GetValues<SearchStrategy>()),
            Granularity = random.Pick(Enum.GetValues<Granularity>()),
            Required = seed % 3 == 0 ? [new(names[0], names[1])] : [],
        };
        Link[] links = [new(random.Pick(0, 2, 3, 5, 1000)), new(random.Pick(4, 7, 1000)), new(random.Pick(3, 1000))];
        var warnings = new ConcurrentQueue<string>();
        var cluster = new Cluster(links, dataset, new PcLearner(settings), warnings.Enqueue);
        cluster.Connect(default);
        var graph = new PcRun(
            dataset,
            settings,
            new RunOptions { Distribute = (local, stop) => new ClusterRunner(cluster, local, stop) }
        ).Learn();
        var expected = PcStable.Learn(dataset, settings);
        Assert.Equal(expected.EdgeText(), graph.EdgeText());
        Assert.Equal(expected.Statistics.Depths.Select(depth => depth.EdgesLeft), graph.Statistics.Depths.Select(depth => depth.EdgesLeft));
        Assert.Equal(links.Count(link => link.Died), warnings.Count(warning => warning.Contains("was dropped")));
        Assert.Equal(links.All(link => link.Died), warnings.Any(warning => warning.Contains("finishes on this machine")));
        Array.ForEach(links, link => link.Dispose());
    }

    [Fact]
    public void Replicates_are_each_counted_once_though_a_worker_dies()
    {
        var dataset = RandomData.Hub(new Random(1), 5, 200);
        var bootstrap = new Bootstrap(dataset, new PcLearner(new() { Threads = 1 }), new(3, 0.7));
        BootstrapTally spread = new(),
            local = new();
        using Link doomed = new(3),
            sound = new(1000);
        var cluster = new Cluster([doomed, sound], dataset, bootstrap.Learner, _ => { });
        cluster.Connect(default);
        Assert.Empty(cluster.Run(spread.Undone(40), new ReplicateJob(bootstrap.Resampling, spread.Add), default));
        bootstrap.Run(local.Undone(40), local.Add, new RunOptions());
        Assert.Equal(40, spread.DoneBelow);
        Assert.Equal(local.Votes.OrderBy(entry => entry.Key), spread.Votes.OrderBy(entry => entry.Key));
    }

    [Fact]
    public void Batches_cover_the_work_and_a_returned_one_is_handed_out_again()
    {
        var backlog = new Backlog([new WorkItem(0, 0, 3), new WorkItem(1, 0, 100)], canSplit: true);
        var first = backlog.Take(_ => 10, default);
        Assert.Equal([new WorkItem(0, 0, 3), new WorkItem(1, 0, 7)], first);
        backlog.Finish(first);
        Assert.Equal([.. first, new WorkItem(1, 7, 100)], backlog.Take(left => left, default));
        backlog.Finish([]);
        Assert.Empty(backlog.Take(_ => 10, default));
    }

    /// <summary>Does the work of each call, but loses the reply once its calls are used up.</summary>
    private sealed class Link(int calls) : IWorkerLink, IDisposable
    {
        private readonly WorkerService service = new();

        public string Name => "test";

        public bool Died => calls < 0;

        public byte[] Call(byte[] request, Action<long> progress, Action<string> warn, CancellationToken cancellation)
        {
            Array.ForEach([.. request.Chunk(100)], service.Receive);
            var reply = service.Start().GetAwaiter().GetResult();
            return calls-- > 0 ? [.. reply.SelectMany(piece => piece)] : throw new IOException("The link broke.");
        }

        public void Dispose() => service.Dispose();
    }
}
