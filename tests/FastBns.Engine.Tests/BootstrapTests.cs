using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Networks;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

public class BootstrapTests
{
    private static readonly BnDataset Data = Sampler.Draw(RandomNetwork.Create(7, 9, 3, 1), 250, 1);

    [Fact]
    public void Confidences_are_the_shares_of_plain_runs_on_the_same_resamples()
    {
        var edges = Enumerable
            .Range(0, 12)
            .SelectMany(replicate =>
            {
                var random = new SeededRandom(5, replicate);
                return new PlainPc(
                    Data.SelectRows([.. Enumerable.Range(0, 250).Select(_ => random.Next(250))]),
                    new PcSettings()
                ).EdgeText.Split(", ");
            })
            .ToArray();
        var graph = Run(threads: 2, seed: 5, count: 12);
        Assert.Equal(edges.Length, graph.Bootstrap.Edges.Sum(edge => edge.Confidence.Value * 12), 1e-9);
        Assert.All(graph.Bootstrap.Edges, edge =>
        {
            double Count(string mark) => edges.Count(text => text == $"{edge.From} {mark} {edge.To}");
            double undirected = Count("--") + edges.Count(text => text == $"{edge.To} -- {edge.From}"),
                total = Count("->") + undirected + edges.Count(text => text == $"{edge.To} -> {edge.From}");
            Assert.Equal((total / 12, (Count("->") + (undirected / 2)) / total), (edge.Confidence, edge.DirectionConfidence));
        });
        Assert.Equal(
            graph.Bootstrap.Edges.Where(edge => edge.Confidence >= 0.5).Select(edge => edge.Ends).Order(),
            graph.Edges.Select(edge => edge.Ends).Order()
        );
    }

    [Fact]
    public void A_seed_gives_the_same_result_on_any_number_of_threads()
    {
        static string Describe(BnGraph graph) =>
            string.Join(", ", graph.Bootstrap.Edges.Select(edge => $"{edge} {edge.Confidence} {edge.DirectionConfidence}"));
        Assert.Equal(Describe(Run(1, 9, 30)), Describe(Run(7, 9, 30)));
        Assert.Equal(Describe(Run(1, 9, 2)), Describe(Run(7, 9, 2)));
        Assert.NotEqual(Describe(Run(1, 9, 30)), Describe(Run(1, 10, 30)));
    }

    [Fact]
    public void A_subsample_has_each_row_at_most_once_and_every_row_as_often()
    {
        var draws = Enumerable.Range(0, 2000).Select(replicate => new Resampling(1, 0.8).RowsOf(replicate, 50)).ToArray();
        Assert.All(draws, rows => Assert.Equal((40, 40), (rows.Length, rows.Distinct().Count())));
        Assert.All(Enumerable.Range(0, 50), row => Assert.InRange(draws.Count(rows => rows.Contains(row)), 1520, 1680));
    }

    [Fact]
    public void A_bootstrap_that_will_be_long_says_so_once_and_early()
    {
        using var stop = new CancellationTokenSource();
        List<string> warnings = [];
        var options = new RunOptions { Cancellation = stop.Token, Warn = warnings.Add };
        var bootstrap = new Bootstrap(Structures.Sample("H:", "A:H", "B:H", "C:H", "D:H"), new PcLearner(new()), new(1));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            bootstrap.Run([new(0, 0, 100_000_000)], one => _ = one.Reach < 5 ? null : stop.CancelAsync(), options)
        );
        Assert.Matches("'H' still has 4 neighbours.*-Robust.*-MaxDepth ends.*-Subsample", Assert.Single(warnings));
    }

    [Fact]
    public void Majorities_that_form_a_cycle_leave_the_weakest_edge_undirected()
    {
        var tally = new BootstrapTally
        {
            DoneBelow = 10,
            Votes = new()
            {
                [new Pair(0, 1)] = new(9, 1, 0),
                [new Pair(1, 2)] = new(8, 2, 0),
                [new Pair(0, 2)] = new(3, 7, 0),
            },
        };
        var graph = new Bootstrap(Tables.Of("A:ab", "B:ab", "C:ab"), new PcLearner(new()), new(1)).Consensus(tally, 0.5, default);
        Assert.Equal("A -> B, A -- C, B -> C", graph.EdgeText());
        Assert.Equal("C -> A: ClosesCycle", Assert.Single(graph.Conflicts).ToString());
    }

    [Fact]
    public void The_tally_keeps_only_the_replicates_that_are_ahead()
    {
        var tally = new BootstrapTally();
        Array.ForEach([1, 0, 2, 5, 7], done => tally.Add(new BootstrapTally { DoneAbove = [done] }));
        Assert.Equal([5, 7], tally.DoneAbove);
        Assert.Equal([(3L, 5L), (6, 7), (8, 10)], tally.Undone(10).Select(range => (range.Next, range.End)));
    }

    private static BnGraph Run(int threads, long seed, int count)
    {
        var (bootstrap, tally) = (new Bootstrap(Data, new PcLearner(new() { Threads = threads }), new(seed)), new BootstrapTally());
        bootstrap.Run(tally.Undone(count), tally.Add, new RunOptions { Oversubscribe = true });
        return bootstrap.Consensus(tally, 0.5, default);
    }
}
