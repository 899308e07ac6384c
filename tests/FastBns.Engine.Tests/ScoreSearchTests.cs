using FastBns.Data;
using FastBns.Fitting;
using FastBns.Learning;
using FastBns.Networks;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class ScoreSearchTests
{
    private static readonly string[] Diamond = ["A:", "B:", "C:AB", "D:C", "E:C", "F:DE", "G:"];

    public static TheoryData<int> Cases => Seeds(40);

    [Fact]
    public void It_reaches_the_optimum_of_an_exhaustive_search_nearly_always()
    {
        var reached = Enumerable
            .Range(0, 60)
            .AsParallel()
            .Count(seed =>
            {
                var random = new Random(seed);
                var dataset = Sampler.Draw(RandomData.Network(random, random.Next(3, 8)), 400, seed);
                var graph = ScoreSearch.Learn(dataset, new() { Threads = 1 });
                var optimum = PlainScore.Optimum(dataset.VariablesByName(), Math.Log(dataset.Variables.Count));
                Assert.True(graph.Score < optimum + 0.01);
                return graph.Score > optimum - 0.01;
            });
        Assert.InRange(reached, 59, 60);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_graph_is_the_same_for_any_threads_kernel_cache_and_order_of_rows_and_columns(int seed)
    {
        var random = new Random(seed);
        var dataset = seed % 8 == 0 ? Sampler.Draw(RandomData.Network(random, 40), 300, seed) : RandomData.Any(random);
        var settings = new ScoreSettings { Seed = seed, Threads = 1 };
        var plain = ScoreSearch.Learn(dataset, settings);
        var options = new RunOptions
        {
            Oversubscribe = true,
            Counting = new() { CacheBytes = random.Pick(0, 1 << 20), ForcedKernel = random.Pick(Enum.GetValues<Counting.Kernel>()) },
        };
        var other = new ScoreRun(RandomData.Shuffled(dataset, random), settings with { Threads = 3 }, options).Learn();
        Assert.Equal((plain.EdgeText(), plain.Score), (other.EdgeText(), other.Score));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Prior_knowledge_and_the_limit_on_parents_hold(int seed)
    {
        var random = new Random(seed);
        var dataset = Sampler.Draw(RandomData.Network(random, 8), 500, seed);
        var order = dataset.Names().Shuffle(random);
        var graph = ScoreSearch.Learn(
            dataset,
            new()
            {
                Required = [new(order[0], order[3]), new(order[3], order[4]), new(order[5], order[1], EdgeKind.Undirected)],
                Forbidden = [new(order[2], order[6], EdgeKind.Undirected), new(order[1], order[2])],
                Tier = [[order[0], order[7]], [order[3], order[6]]],
                MaxParents = 2,
            }
        );
        bool MayPoint(int from, int to) =>
            graph.Edges.Any(edge =>
                (edge.From, edge.To) == (order[from], order[to])
                || (edge.Kind == EdgeKind.Undirected && (edge.To, edge.From) == (order[from], order[to]))
            );
        Assert.True(MayPoint(0, 3) && MayPoint(3, 4) && (MayPoint(5, 1) || MayPoint(1, 5)));
        Assert.All([(3, 0), (4, 3), (2, 6), (6, 2), (1, 2), (6, 0), (3, 7), (6, 7)], arrow =>
            Assert.False(MayPoint(arrow.Item1, arrow.Item2))
        );
        Assert.All(TableFitter.Fit(graph, dataset, 1, Assert.Fail).Nodes, node => Assert.InRange(node.Parents.Count, 0, 2));
    }

    [Theory]
    [InlineData(1, "AC", "BC")]
    [InlineData(1, "AG", "BG", "CG", "DG", "DE")]
    [InlineData(2, "AC", "BC", "DC", "GC", "AG")]
    public void Required_edges_without_a_direction_keep_within_the_limit_on_parents(int most, params string[] edges)
    {
        var dataset = Structures.Sample(Diamond);
        BnConstraint[] required = [.. edges.Select(edge => new BnConstraint(edge[..1], edge[1..], EdgeKind.Undirected))];
        for (var seed = 0; seed < 8; seed++)
        {
            var graph = ScoreSearch.Learn(dataset, new() { MaxParents = most, Required = required, Seed = seed });
            Assert.All(TableFitter.Fit(graph, dataset, 1, Assert.Fail).Nodes, node => Assert.InRange(node.Parents.Count, 0, most));
            var joined = graph.Edges.SelectMany(each => new[] { each.From + each.To, each.To + each.From });
            Assert.All(edges, edge => Assert.Contains(edge, joined));
        }
    }

    [Fact]
    public void Required_edges_that_no_direction_keeps_within_the_limit_are_refused()
    {
        BnConstraint[] ring = [new("A", "B", EdgeKind.Undirected), new("B", "C", EdgeKind.Undirected), new("C", "A", EdgeKind.Undirected)];
        var settings = new ScoreSettings { MaxParents = 1, Required = ring };
        var error = Refuses("ContradictoryKnowledge", () => ScoreSearch.Learn(Structures.Sample(Diamond), settings));
        Assert.Contains("'A', 'B', 'C'", error.Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(0.3)]
    public void It_finds_the_true_graph_through_gaps(double share) =>
        Assert.Equal(
            Structures.Network(Diamond).ToCpdag().EdgeText(),
            ScoreSearch.Learn(Structures.Sample(Diamond).WithGaps(share, new Random(1))).EdgeText()
        );

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(0.995)]
    public void A_column_gains_no_edge_from_its_gaps(double share) =>
        Assert.Equal(
            Structures.Network(Diamond).ToCpdag().EdgeText(),
            ScoreSearch.Learn(Structures.Sample(Diamond).WithGaps(share, new Random(1), "G")).EdgeText()
        );

    [Theory]
    [InlineData("", "A:a", "B:b", "C:c")]
    [InlineData("", "A:abababab")]
    [InlineData("", "A:aaaaaaaaaaaa", "B:abababababab", "C:cccccccccccc")]
    [InlineData("A -- B", "A:abababababab", "B:xyxyxyxyxyxy", "C:aabbaabbaabb")]
    [InlineData("", "Id:abcdefghijkl", "B:xyxyxyxyxyxy")]
    public void Degenerate_tables_give_sensible_graphs(string expected, params string[] columns) =>
        Assert.Equal(expected, ScoreSearch.Learn(Of(columns)).EdgeText());

    [Theory]
    [InlineData(150)]
    [InlineData(3000)]
    public void Sixty_levels_join_a_copy_and_no_noise(int rows)
    {
        var random = new Random(rows);
        string[][] columns = [.. "ABCD".Select(_ => Enumerable.Range(0, rows).Select(_ => $"v{random.Next(60)}").ToArray())];
        var dataset = new BnDataset("wide", columns.Append(columns[0]).Select((labels, i) => BnVariable.FromLabels($"V{i}", labels)));
        Assert.Equal("V0 -- V4", ScoreSearch.Learn(dataset).EdgeText());
    }

    [Fact]
    public void Constant_and_copied_measurements_give_a_sensible_graph()
    {
        var random = new Random(1);
        double[] Noise() => [.. Enumerable.Range(0, 200).Select(_ => random.NextDouble())];
        var first = Noise();
        double[][] columns = [first, [.. first.Select(value => (2 * value) + 1)], Noise(), new double[200]];
        var graph = ScoreSearch.Learn(new BnDataset("copies", columns.Select((values, i) => BnVariable.FromNumbers($"V{i}", values))));
        Assert.Equal(("V0 -- V1", true), (graph.EdgeText(), double.IsFinite(graph.Score.Value)));
    }

    [Fact]
    public void A_network_keeps_the_strongest_of_more_measured_parents_than_its_bins_can_bear()
    {
        var random = new Random(1);
        double[][] causes = [.. Enumerable.Range(0, 6).Select(_ => Enumerable.Range(0, 400).Select(_ => random.NextDouble()).ToArray())];
        double[] sum =
        [
            .. Enumerable.Range(0, 400).Select(row => causes.Sum(cause => cause[row]) + (4 * causes[3][row]) + random.NextDouble()),
        ];
        var dataset = new BnDataset("sum", causes.Append(sum).Select((values, i) => QuantileBins.Cut($"V{i}", values, 4)));
        var graph = ScoreSearch.Learn(dataset, new() { Required = [new("V0", "V6")] });
        List<string> warnings = [];
        Assert.Equal(6, graph.Edges.Count);
        Assert.Equal(["V0", "V3"], TableFitter.Fit(graph, dataset, 1, warnings.Add).Nodes[6].Parents);
        Assert.Contains("'V6'", Assert.Single(warnings));
    }

    [Fact]
    public void Evidence_is_the_change_in_the_score()
    {
        var dataset = Structures.Sample(Diamond);
        var graph = ScoreSearch.Learn(dataset);
        var saved = new BnGraph("saved", graph.Nodes, graph.Edges) { Score = graph.Score, Learner = graph.Learner };
        var evidence = Evidence.For(new(saved, dataset, [("C", "A"), ("G", "B")]));
        double Plain(string node, string parents) =>
            PlainScore.BDeu(dataset.Column(node), [.. parents.Select(name => dataset.Column($"{name}"))], 1)
            - (parents.Length * Math.Log(7));
        Assert.Equal(Plain("C", "B") - Plain("C", "AB"), evidence[0].ScoreChange.Value, 0.01);
        Assert.Equal(Plain("B", "G") - Plain("B", ""), evidence[1].ScoreChange.Value, 0.01);
        Assert.Equal(("A -> C", "Collider", false), ($"{evidence[0].Edge}", evidence[0].Rule, evidence[1].Adjacent));
        Refuses("DatasetDiffers", () => Evidence.For(new(saved, dataset.FirstRows(5000), [("A", "C")])));
        Refuses("NoEvidence", () => Evidence.For(new(saved, null, [("A", "C")])));
    }

    [Fact]
    public void A_time_limit_keeps_the_best_graph_so_far_with_its_required_edges()
    {
        var settings = new ScoreSettings { TimeLimit = TimeSpan.FromTicks(1), Required = [new("G", "A")] };
        var graph = ScoreSearch.Learn(Structures.Sample(Diamond), settings);
        Assert.True(graph.TimedOut);
        Assert.Contains("-TimeLimit", Assert.Single(graph.Warnings));
        Assert.Contains("G -> A", graph.EdgeText());
        Assert.InRange(graph.Edges.Count, 5, 21);
    }

    // Stored baselines rely on this, at every vector width and in every release.
    [Theory]
    [Trait("Category", "Vector")]
    [InlineData("alarm.csv", 44, -53210.45162200928)]
    [InlineData("passengers.csv", 5, -13398.945873587527)]
    public void The_default_seed_keeps_its_result(string file, int edges, double score)
    {
        var graph = ScoreSearch.Learn(Case(file));
        Assert.Equal((edges, score), (graph.Edges.Count, graph.Score));
    }

    [Fact]
    public void Bad_settings_are_refused()
    {
        var dataset = Structures.Sample(Diamond);
        Refuses("InvalidSetting", () => ScoreSearch.Learn(dataset, new() { EquivalentSampleSize = 0 }));
        Refuses("ContradictoryKnowledge", () =>
            ScoreSearch.Learn(dataset, new() { MaxParents = 1, Required = [new("A", "C"), new("B", "C")] })
        );
        Refuses("TestDoesNotFitData", () => ScoreSearch.Learn(RandomData.Continuous(new Random(1)), new() { Score = ScoreKind.BDeu }));
    }
}
