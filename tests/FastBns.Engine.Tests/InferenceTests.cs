using FastBns.Fitting;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

[Trait("Category", "Vector")]
public class InferenceTests
{
    public static TheoryData<int> Cases => Seeds(60);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Queries_and_interventions_match_enumeration(int seed)
    {
        var random = new Random(seed);
        var network = RandomData.Network(random, random.Next(1, 10), zeros: random.Pick(0, 0.3));
        for (var round = 0; round < 5; round++)
        {
            int[] levels = [.. network.Nodes.Select(node => random.Next(3) == 0 ? random.Next(node.Levels.Count) : -1)];
            var isSet = Array.ConvertAll(levels, level => level >= 0 && random.Next(3) == 0);
            IEnumerable<(string, string)> Fixed(bool set) =>
                network.Nodes.Select((node, i) => (node.Name, $"v{levels[i]}")).Where((_, i) => levels[i] >= 0 && isSet[i] == set);
            var targets = round == 0 ? null : network.Nodes.Shuffle(random).Take(2).Select(node => node.Name);
            var query = new Query(network, targets, Fixed(false), Fixed(true));
            var weights = PlainInference.Weights(network, levels, isSet);
            if (weights[0].Sum() == 0)
            {
                Assert.Contains("-Model", Refuses("ZeroProbability", () => Posterior.Of(query, Sampling.WhereNeeded, new())).Message);
                Refuses("ZeroProbability", () => Posterior.Of(query, new(100, 1), new()));
                continue;
            }

            double[] expected = [.. query.Targets.SelectMany(node => weights[node].Select(weight => weight / weights[node].Sum()))];
            Assert.Equal(expected, Posterior.Of(query, Sampling.WhereNeeded, new()).Select(each => each.Probability), (a, b) =>
                Math.Abs(a - b) < 1e-12
            );
            if (round == 0 && weights[0].Sum() > 0.01)
            {
                var sampled = Posterior.Of(query, new(20_000, seed), new());
                Assert.All(sampled, (each, i) => Assert.Equal(expected[i], each.Probability, (5 * each.StandardError.Value) + 0.003));
                Assert.Equal($"{sampled[0]}", $"{Posterior.Of(query, new(20_000, seed), new() { Threads = 1 })[0]}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Rows_with_gaps_match_enumeration_in_shared_trees_and_in_their_own(int seed)
    {
        var random = new Random(seed);
        var network = RandomData.Network(random, random.Next(2, 8), zeros: random.Pick(0, 0.3));
        var dataset = Sampler.Draw(network, random.Pick(20, 37, 150), seed).WithGaps(random.Pick(0, 0.1, 0.6), random);
        var options = new InferenceOptions { ForcedSharing = seed % 2 == 0 };
        var target = random.Next(network.Nodes.Count);
        var predictions = new Predictions(network, network.Nodes[target].Name, dataset, options).Rows().ToArray();
        var filled = Completion.Of(dataset, network, options);
        var logLikelihood = 0.0;
        for (var row = 0; row < dataset.RowCount; row++)
        {
            var levels = LevelsOf(dataset, row);
            var weights = PlainInference.Weights(network, levels);
            logLikelihood += Math.Log(weights[0].Sum());
            var best = PlainInference.Joint(network, levels).Max(each => each.Weight);
            Assert.Equal(1, PlainInference.Joint(network, LevelsOf(filled, row)).Single().Weight / best, 1e-9);
            Assert.Equal(levels[target] < 0 ? null : $"v{levels[target]}", predictions[row].Actual);
            levels[target] = -1;
            var own = PlainInference.Weights(network, levels)[target];
            Assert.Equal(own.Max() / own.Sum(), predictions[row].Probability.Value, 1e-12);
            Assert.Equal(1, own[predictions[row].Predicted[1] - '0'] / own.Max(), 1e-9);
        }

        Assert.Equal(logLikelihood, Likelihood.Measure(network, RandomData.Shuffled(dataset, random), options).LogLikelihood, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Filling_sums_out_absent_columns_and_unknown_levels(int seed)
    {
        var random = new Random(seed);
        var network = RandomData.Network(random, random.Next(3, 8));
        var drawn = Sampler.Draw(network, 40, seed).WithGaps(0.5, random);
        var absent = random.Next(network.Nodes.Count);
        BnVariable WithStrangers(BnVariable variable) =>
            BnVariable.FromLabels(variable.Name, [.. variable.Labels().Select(label => random.Next(10) == 0 ? "strange" : label)]);
        var dataset = new BnDataset("", drawn.Variables.Where((_, node) => node != absent).Select(WithStrangers));
        var filled = Completion.Of(dataset, network, new() { ForcedSharing = seed % 2 == 0 });
        string LabelOf(BnDataset table, int node, int row) =>
            table.Variables.FirstOrDefault(each => each.Name == network.Nodes[node].Name) is { } own ? own.TextOf(row) : "absent";
        int[] Known(BnDataset table, int row) =>
            [.. network.Nodes.Select((node, i) => node.Levels.ToList().IndexOf(LabelOf(table, i, row)))];
        for (var row = 0; row < dataset.RowCount; row++)
        {
            int[] empty = [.. Enumerable.Range(0, network.Nodes.Count).Where(node => LabelOf(dataset, node, row) is null)];
            var best = PlainInference
                .Joint(network, Known(dataset, row))
                .GroupBy(each => string.Join(' ', empty.Select(node => each.Levels[node])))
                .Max(group => group.Sum(each => each.Weight));
            Assert.Equal(1, PlainInference.Joint(network, Known(filled, row)).Sum(each => each.Weight) / best, 1e-9);
        }
    }

    [Fact]
    public void Two_gaps_are_never_filled_with_a_pair_that_cannot_be()
    {
        var dataset = Case("fill-pair.csv");
        var network = TableFitter.Fit(Graph(dataset, "Shape->Paint"), dataset, 0, Assert.Fail);
        var filled = Completion.Of(dataset, network, new() { Warn = Assert.Fail });
        var row = Enumerable.Range(0, dataset.RowCount).Single(dataset.Variables[0].IsMissing);
        Assert.Equal(["disc", "red"], filled.Variables.Select(variable => variable.TextOf(row)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EM_ends_where_its_tables_are_the_expected_counts(bool shares)
    {
        var random = new Random(5);
        var truth = RandomData.Network(random, 5);
        var dataset = Sampler.Draw(truth, 600, 1).WithGaps(0.3, random);
        var network = ExpectationMaximization.Fit(truth.ToCpdag(), dataset, 1, new() { ForcedSharing = shares, Warn = Assert.Fail });
        var counts = Array.ConvertAll(network.Tables, table => Array.ConvertAll(table, _ => 1.0));
        for (var row = 0; row < dataset.RowCount; row++)
        {
            var joint = PlainInference.Joint(network, LevelsOf(dataset, row)).ToArray();
            var total = joint.Sum(each => each.Weight);
            foreach (var ((levels, weight), node) in joint.SelectMany(each => Enumerable.Range(0, 5).Select(node => (each, node))))
            {
                counts[node][PlainInference.CellOf(network, node, levels)] += weight / total;
            }
        }

        Assert.All(counts, (table, node) =>
        {
            Distributions.Normalize(table, network.Nodes[node].Levels.Count);
            Assert.Equal(table, network.Tables[node], (a, b) => Math.Abs(a - b) < 1e-3);
        });
    }

    [Fact]
    public void Long_products_do_not_underflow_even_when_the_evidence_turns()
    {
        string[] two = ["no", "yes"];
        string[] leaves = [.. Enumerable.Range(0, 2001).Select(i => $"L{i}")];
        var network = new BnNetwork(
            "star",
            leaves
                .Select(leaf => new BnNetworkNode(leaf, two, ["Hub"], [0.9, 0.1, 0.1, 0.9]))
                .Append(new("Hub", two, [], [0.5, 0.5]))
                .Append(new("Open", two, ["Hub"], [0.8, 0.2, 0.3, 0.7]))
        );
        var query = new Query(network, ["Hub", "Open"], leaves.Select((leaf, i) => (leaf, two[i < 1000 ? 0 : 1])), []);
        Assert.Equal(
            [0.1, 0.9, 0.35, 0.65],
            Posterior.Of(query, Sampling.WhereNeeded, new()).Select(each => Math.Round(each.Probability, 9))
        );
        var rows = new BnDataset(
            "rows",
            leaves.Select((leaf, i) => BnVariable.FromLabels(leaf, [.. Enumerable.Repeat(two[i < 1000 ? 0 : 1], 9)]))
        );
        Assert.Equal((1000 * Math.Log(0.09)) + Math.Log(0.5), Likelihood.Measure(network, rows, new()).PerRow, 1e-7);
    }

    [Fact]
    public void A_tree_past_the_limit_is_refused_with_its_cures()
    {
        var query = new Query(RandomData.Network(new Random(1), 400), null, [], []);
        Assert.Matches(
            "-SampleCount.*-MemoryLimit",
            Refuses("QueryTooLarge", () => Posterior.Of(query, Sampling.WhereNeeded, new())).Message
        );
    }

    [Theory]
    [InlineData("B", "C", true)]
    [InlineData("B", "A", true)]
    [InlineData("B", "E", true)]
    [InlineData("B", "D", false)]
    [InlineData("D", "E", false)]
    [InlineData("C", "E", true)]
    [InlineData("E", "A", false)]
    public void An_intervention_warns_when_an_undirected_edge_decides_it(string cause, string effect, bool warns)
    {
        string[] families = ["A:", "B:A", "C:B", "D:", "E:AD"];
        var network = TableFitter.Fit(Structures.Network(families).ToCpdag(), Structures.Sample(families), 1, Assert.Fail);
        List<string> warnings = [];
        Posterior.Of(new Query(network, [effect], [], [(cause, "yes")]), Sampling.WhereNeeded, new() { Warn = warnings.Add });
        Assert.Equal(warns ? 1 : 0, warnings.Count);
    }

    [Theory]
    [InlineData("-5", 0)]
    [InlineData("2", 0)]
    [InlineData("2.5", 1)]
    [InlineData("1e9", 2)]
    [InlineData("[3, 4.5]", 1)]
    [InlineData("tall", -1)]
    public void A_number_falls_into_its_bin(string text, int bin) =>
        Assert.Equal(bin, new LevelIndex(["[-1, 2]", "[3, 4.5]", "[7, 7]"]).Find(text));

    [Fact]
    public void An_unseen_level_is_a_gap_with_one_warning_and_is_never_filled()
    {
        var network = TableFitter.Fit(Structures.Network("A:", "B:A").ToCpdag(), Of("A:aaab", "B:xxxy"), 1, Assert.Fail);
        List<string> warnings = [];
        var filled = Completion.Of(Of("b:?zy", "A:bc?"), network, new() { Warn = warnings.Add });
        Assert.Equal(["yzy", "bcb"], filled.Variables.Select(variable => string.Concat(variable.Labels())));
        Assert.Contains("'c' in 'A', 'z' in 'b'", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_impossible_row_loses_its_prediction_only_if_that_bears_on_the_target(bool shares)
    {
        var network = TableFitter.Fit(
            Structures.Network("A:", "B:A", "C:B", "D:C").ToCpdag(),
            Of("A:ab", "B:ab", "C:ab", "D:ab"),
            0,
            Assert.Fail
        );
        var options = new InferenceOptions { ForcedSharing = shares };
        var predictions = new Predictions(network, "A", Of("B:a?b", "C:?a?", "D:bab"), options);
        Assert.Equal(["a", "a", "b"], predictions.Rows().Select(row => row.Predicted));
        Assert.Null(predictions.Failure);
        predictions = new Predictions(network, "B", Of("A:aa", "C:ab", "D:ab"), options);
        Assert.Equal(["a", null], predictions.Rows().Select(row => row.Predicted));
        Assert.Contains("row 2", predictions.Failure.Message);
    }

    private static int[] LevelsOf(BnDataset dataset, int row) =>
        [.. dataset.Variables.Select(variable => variable.TextOf(row)?[1] - '0' ?? -1)];
}
