using FastBns.Data;
using FastBns.Fitting;
using FastBns.Networks;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class NetworkTests
{
    [Theory]
    [MemberData(nameof(Seeds), 5, MemberType = typeof(Tables))]
    public void Sampled_frequencies_follow_the_tables(int seed)
    {
        var network = RandomNetwork.Create(6, 8, 4, seed);
        var labels = Sampler.Draw(network, 40_000, seed).Variables.ToDictionary(variable => variable.Name, variable => variable.Labels());
        foreach (var node in network.Nodes)
        {
            var parents = node.Parents.Select(parent => network.Nodes.Single(other => other.Name == parent)).ToArray();
            int Combination(int row) =>
                parents.Aggregate(0, (number, parent) =>
                    (number * parent.Levels.Count) + parent.Levels.ToList().IndexOf(labels[parent.Name][row])
                );
            foreach (var rows in Enumerable.Range(0, 40_000).GroupBy(Combination))
            {
                Assert.All(node.Levels.Index(), level =>
                {
                    double chance = node.Probabilities[(rows.Key * node.Levels.Count) + level.Index],
                        count = rows.Count();
                    Assert.Equal(
                        chance * count,
                        rows.Count(row => labels[node.Name][row] == level.Item),
                        2 + (4.5 * Math.Sqrt(count * chance * (1 - chance)))
                    );
                });
            }
        }
    }

    [Fact]
    public void The_generator_is_SplitMix64_on_every_platform()
    {
        // Seed 0 leaves the state at zero, from which SplitMix64's published outputs follow.
        var random = new SeededRandom(0);
        Assert.Equal((0xE220A8397B1DCDAF >> 11) / Math.Pow(2, 53), random.NextDouble());
        Assert.Equal((0x6E789E6AA1B965F4 >> 11) / Math.Pow(2, 53), random.NextDouble());
    }

    [Fact]
    public void A_seed_gives_the_same_network_and_sample_in_every_release()
    {
        var network = RandomNetwork.Create(4, 3, 3, 7);
        Assert.Equal("X1 -> X2, X1 -> X4, X3 -> X4", string.Join(", ", network.Edges));
        Assert.Equal(
            "32323333 22212222 33333332 12121121",
            string.Join(' ', Sampler.Draw(network, 8, 7).Variables.Select(variable => string.Concat(variable.Labels()).Replace("s", "")))
        );
    }

    [Fact]
    public void A_smaller_sample_is_the_start_of_a_larger_one_and_impossible_levels_never_occur()
    {
        var network = new BnNetwork("", [new BnNetworkNode("A", ["never", "x", "y", "nor"], [], [0, 0.3, 0.69, 0])]);
        var large = Sampler.Draw(network, 50_000, 2).Column("A");
        Assert.Equal(["x", "y"], large.Levels);
        Assert.Equal(large.Labels()[..40], Sampler.Draw(network, 40, 2).Column("A").Labels());
    }

    [Fact]
    public void Random_networks_have_the_size_asked_for_or_are_refused()
    {
        var network = RandomNetwork.Create(30, 70, 5, 1);
        Assert.Equal((30, 70, 30), (network.Nodes.Count, network.Edges.Count, network.TopologicalOrder().Count));
        Assert.Equal([2, 3, 4, 5], network.Nodes.Select(node => node.Levels.Count).Distinct().Order());
        Refuses("TooManyEdges", () => RandomNetwork.Create(4, 7, 2, 1));
        Refuses("TableTooLarge", () => RandomNetwork.Create(60, 1700, 4, 1));
    }

    [Fact]
    public void Tables_are_fitted_by_maximum_likelihood_or_with_a_prior()
    {
        var (dataset, graph) = (Of("A:aaaab?c", "B:xxxyyx?"), Graph("AB", "A>B"));
        Assert.Equal([0.75, 0.25, 0, 1, 0.5, 0.5], TableFitter.Fit(graph, dataset, 0, Assert.Fail).Nodes[1].Probabilities);
        Assert.Equal(
            [4 / 6.0, 2 / 6.0, 1 / 3.0, 2 / 3.0, 0.5, 0.5],
            TableFitter.Fit(graph, dataset, 1, Assert.Fail).Nodes[1].Probabilities
        );
    }

    [Fact]
    public void A_graph_with_no_consistent_extension_gives_a_warning_and_the_closest_dag()
    {
        List<string> warnings = [];
        var network = TableFitter.Fit(
            Graph("ABCD", "A-B", "B-C", "C-D", "A-D"),
            Structures.Sample("A:", "B:", "C:", "D:"),
            0,
            warnings.Add
        );
        Assert.Contains("adds 1 collider", Assert.Single(warnings));
        Assert.Equal((4, 4), (network.Edges.Count, network.TopologicalOrder().Count));
    }

    [Fact]
    public void A_table_that_is_too_large_is_refused_by_name()
    {
        var dataset = Of([.. "ABCDEFZ".Select(name => $"{name}:abcdefghijklmnopqrst")]);
        Assert.Contains(
            "'Z' given its 6 parents",
            Refuses("TableTooLarge", () =>
                TableFitter.Fit(Graph("ABCDEFZ", [.. "ABCDEF".Select(name => $"{name}>Z")]), dataset, 0, Assert.Fail)
            ).Message
        );
    }

    [Fact]
    public void A_comparison_counts_each_differing_pair_once()
    {
        var score = new BnComparison(Graph("ABCDE", "A>B", "C>B", "C-D", "A>E"), Graph("EDCBA", "A>B", "B>C", "C>D", "D-E", "B-E"));
        Assert.Equal(
            ("B -- E, D -- E", "A -> E", "C -> B, C -- D"),
            (string.Join(", ", score.Missing), string.Join(", ", score.Extra), string.Join(", ", score.Misdirected))
        );
        Assert.Equal((5, 0.75, 0.6, 6 / 9.0), (score.Shd, score.Precision, score.Recall, score.F1));
        Assert.Equal((1 / 3.0, 1 / 3.0, 1 / 3.0), (score.ArrowPrecision, score.ArrowRecall, score.ArrowF1));
        Assert.True(new BnComparison(Graph("A"), Graph("A")) is { Shd: 0, F1: 1, ArrowPrecision: 1 });
        Assert.Contains(
            "Only in the graph: 'B'. Only in the reference: 'C'.",
            Refuses("NodeSetsDiffer", () => new BnComparison(Graph("AB"), Graph("AC"))).Message
        );
    }

    private static BnGraph Graph(string nodes, params string[] edges) =>
        new(
            "test",
            nodes.Select(letter => letter.ToString()),
            edges.Select(edge => new BnEdge(edge[..1], edge[2..], edge[1] == '>' ? EdgeKind.Directed : EdgeKind.Undirected))
        );
}
