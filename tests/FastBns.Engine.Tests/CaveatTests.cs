using FastBns.Fitting;
using FastBns.Formats.Graphs;
using FastBns.Formats.Tables;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>An answer that rests on what fitting lost says so, and one that does not stays quiet.</summary>
public class CaveatTests
{
    public static TheoryData<int> Cases => Seeds(60);

    [Fact]
    public void Dropped_confounders_are_named_in_the_query_that_they_confound()
    {
        var (network, atFit) = Fit("do-dropped.csv", ["Z0", "Z1", "Z2"], ["T"], ["Y"]);
        Assert.Equal("Z0 -> T, Z0 -> Y, Z1 -> Y, Z2 -> Y", string.Join(", ", network.DroppedEdges));
        Assert.Contains("Z0 -> Y, Z1 -> Y, Z2 -> Y", Assert.Single(atFit));
        Assert.Contains("Z0 -> Y, Z1 -> Y, Z2 -> Y", Assert.Single(Ask(network, "Y", set: [("T", "yes")])));
        Assert.Empty(Ask(network, "Y"));
        Assert.Empty(Ask(network, "Y", given: [("T", "yes")]));
        Assert.Empty(Ask(network, "Z1", given: [("Z0", "0")]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_dropped_effect_is_named_at_the_fit_in_a_query_and_in_a_prediction(bool byEM)
    {
        var (network, atFit) = Fit("pruned.csv", byEM, ["A", "B", "C", "D", "E"], ["T"], ["Y"]);
        Assert.Contains("T -> Y", Assert.Single(atFit));
        Assert.Contains("T -> Y", Assert.Single(Ask(network, "Y", set: [("T", "1")])));
        List<string> warnings = [];
        _ = new Predictions(network, "Y", Case("pruned.csv"), new() { Warn = warnings.Add });
        Assert.Contains("T -> Y", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_share_that_rests_on_no_rows_is_the_chance_of_an_unseen_combination(double prior)
    {
        var dataset = Case("confounders.csv");
        var network = TableFitter.Fit(GraphReader.Read(CasePath("confounders.dot"), null, Assert.Fail), dataset, prior, Assert.Fail);
        var causes = dataset.Variables.Where(variable => variable.Name[0] == 'C').ToArray();
        double ChanceOf(int row) =>
            causes.Aggregate(1.0, (product, cause) => product * network.Tables[network.Find(cause.Name)][cause.Codes[row]]);
        var seen = Enumerable
            .Range(0, dataset.RowCount)
            .Where(row => dataset.Column("T").TextOf(row) == "1")
            .DistinctBy(row => string.Concat(causes.Select(cause => cause.Codes[row])))
            .Sum(ChanceOf);
        var warning = Assert.Single(Ask(network, "Y", set: [("T", "1")]));
        Assert.Contains($"'Y' ({100 * (1 - seen):0}% of the answer)", warning);
        Assert.DoesNotContain("'T'", warning);
        Assert.Empty(Ask(network, "C1", given: [("C2", "1")]));
    }

    [SharedFact]
    public void The_textbook_graph_of_nhefs_says_that_its_answer_rests_on_no_rows()
    {
        var graph = GraphReader.Read(SharedFiles.PathOf("data/real/nhefs.dot"), null, Assert.Fail);
        var network = TableFitter.Fit(graph, DatasetReader.Read(SharedFiles.PathOf("data/real/nhefs.csv.gz")), 0, Assert.Fail);
        Assert.Matches(@"'wt82_71' \((9.|over 99)%", Assert.Single(Ask(network, "wt82_71", set: [("qsmk", "1")])));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Without_a_warning_no_guess_for_an_empty_combination_moves_the_answer_far(int seed)
    {
        var random = new Random(seed);
        var network = FitToFewRows(random, seed);
        var other = WithOtherGuesses(network, random);
        for (var round = 0; round < 10; round++)
        {
            var target = network.Nodes[random.Next(network.Nodes.Count)];
            var causes = network.Nodes.Where(node => node != target && random.Next(3) == 0).ToArray();
            var set = Array.ConvertAll(causes, node => (node.Name, node.Levels[0]));
            double[] Answer(BnNetwork asked) =>
                [.. Posterior.Of(new(asked, [target.Name], [], set), Sampling.WhereNeeded, new()).Select(each => each.Probability)];
            var moved = Answer(network).Zip(Answer(other), (a, b) => Math.Abs(a - b)).Max();
            Assert.True(moved < EmptyCombinations.LeastShare || Ask(network, target.Name, set: set).Count == 1);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Exact_shares_match_enumeration_and_a_prediction_warns_where_its_query_would(int seed)
    {
        var random = new Random(seed);
        var network = FitToFewRows(random, seed);
        var rows = Sampler.Draw(network, 20, seed).WithGaps(0.3, random);
        var target = random.Next(network.Nodes.Count);
        var data = new Observations(network, rows, _ => { }, hidden: target);
        var guesses = new Guesses(network, data, target, new() { ForcedSharing = seed % 2 == 0 });
        for (var row = 0; row < rows.RowCount; row++)
        {
            int[] levels = [.. network.Nodes.Select((_, node) => data.IsGap(node, row) ? -1 : data[node][row])];
            var given = network
                .Nodes.Index()
                .Where(node => levels[node.Index] >= 0)
                .Select(node => (node.Item.Name, node.Item.Levels[levels[node.Index]]));
            var warning = Ask(network, network.Nodes[target].Name, [.. given]).SingleOrDefault();
            var tables = guesses.EmptyTablesOfRow.ElementAtOrDefault(row) ?? [];
            Assert.Equal(warning is not null, tables.Length > 0);
            var joint = PlainInference.Joint(network, levels).ToArray();
            foreach (var node in tables.Length <= 3 ? tables : [])
            {
                var own = network.Nodes[node];
                bool IsEmpty(int[] all) => own.IsEmptyCombination[PlainInference.CellOf(network, node, all) / own.Levels.Count];
                var empty = joint.Where(each => IsEmpty(each.Levels));
                var percent = 100 * empty.Sum(each => each.Weight) / joint.Sum(each => each.Weight);
                var said = System.Text.RegularExpressions.Regex.Match(warning, $@"'{own.Name}' \(\D*(\d+)%").Groups[1].Value;
                Assert.Equal(percent, int.Parse(said, System.Globalization.CultureInfo.InvariantCulture), 1.001);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Without_a_warning_dropped_arrows_leave_the_answer_exact(int seed)
    {
        var random = new Random(seed);
        var truth = RandomData.Network(random, random.Next(3, 8));
        var trimmed = WithoutArrows(truth, [.. truth.Edges.Where(_ => random.Next(4) == 0)]);
        for (var round = 0; round < 20; round++)
        {
            var nodes = truth.Nodes.Shuffle(random).Select(node => (node.Name, node.Levels[0])).ToArray();
            var given = nodes.Skip(1).Take(random.Next(3)).ToArray();
            var set = nodes.Skip(1 + given.Length).Take(random.Next(2)).ToArray();
            IEnumerable<double> Answer(BnNetwork asked) =>
                Posterior.Of(new(asked, [nodes[0].Name], given, set), Sampling.WhereNeeded, new()).Select(each => each.Probability);
            var isExact = Answer(truth).Zip(Answer(trimmed)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9);
            Assert.True(isExact || Ask(trimmed, nodes[0].Name, given, set).Count == 1);
        }
    }

    [Fact]
    public void Sampling_filling_and_predicting_name_the_table_and_the_rows()
    {
        var dataset = Of("A:aaaabbbb", "B:xxyyxxxx", "C:ppqqpqpp");
        var network = TableFitter.Fit(Graph(dataset, "A->C", "B->C"), dataset, 1, Assert.Fail);
        List<string> warnings = [];
        var options = new InferenceOptions { Warn = warnings.Add };
        Posterior.Of(new(network, ["C"], [], [("B", "y")]), new(20_000, 1), options);
        _ = new Predictions(network, "C", Of("A:aba", "B:xyy"), options);
        Completion.Of(Of("A:aabb", "B:xyyy", "C:??p?"), network, options);
        Assert.Collection(
            warnings,
            warning => Assert.Matches(@"'C' \((49|50|51)%", warning),
            warning => Assert.Contains("'C' that had no rows, in 1 of 3 rows (row 2)", warning),
            warning => Assert.Contains("'C' that had no rows, in 1 of 4 rows (row 4)", warning)
        );
    }

    [Fact]
    public void EM_counts_a_combination_as_empty_if_its_rows_never_show_the_node()
    {
        var dataset = Of("A:aaaabbbb", "B:xyxx????");
        var network = ExpectationMaximization.Fit(Graph(dataset, "A->B"), dataset, 0, new() { Warn = Assert.Fail });
        Assert.Contains("'B' (100%", Assert.Single(Ask(network, "B", given: [("A", "b")])));
        Assert.Empty(Ask(network, "B", given: [("A", "a")]));
    }

    [Fact]
    public void An_edge_that_had_to_join_a_collider_is_named_when_there_is_evidence()
    {
        var dataset = Structures.Sample("A:", "B:A", "C:B", "D:AC", "E:");
        var network = TableFitter.Fit(Graph(dataset, "A--B", "B--C", "C--D", "A--D"), dataset, 1, _ => { });
        var collider = network.Nodes.Single(node => node.Parents.Count == 2);
        var warning = Assert.Single(Ask(network, collider.Parents[0], given: [(collider.Parents[1], "yes")]));
        Assert.Contains("depends on the direction", warning);
        Assert.Empty(Ask(network, "E", given: [("A", "yes")]));
    }

    [Fact]
    public void Evidence_that_nothing_joins_to_the_target_makes_no_direction_matter()
    {
        var dataset = Structures.Sample("A:", "B:A", "E:");
        var network = TableFitter.Fit(Graph(dataset, "A--B"), dataset, 1, Assert.Fail);
        Assert.Empty(Ask(network, "E", given: [("B", "yes")], set: [("A", "yes")]));
    }

    [Fact]
    public void A_measure_names_its_network_and_the_columns_that_it_leaves_out()
    {
        var dataset = Case("sprinkler.csv");
        List<string> warnings = [];
        BnNetworkFit Measure(BnGraph graph) =>
            Likelihood.Measure(TableFitter.Fit(graph, dataset, 0, Assert.Fail), dataset, new() { Warn = warnings.Add });
        var edited = GraphReader.Read(CasePath("edited-edges.csv"), null, Assert.Fail);
        var full = Measure(GraphReader.Read(CasePath("full-edges.csv"), null, Assert.Fail));
        var withNode = Measure(new BnGraph("whole", dataset.Names(), edited.Edges));
        Assert.Empty(warnings);
        Assert.Equal(("full-edges", 5, -5247), (full.Name, full.VariableCount, Math.Round(full.Bic)));
        Assert.Equal((5, -5589), (withNode.VariableCount, Math.Round(withNode.Bic)));
        Assert.Equal(4, Measure(edited).VariableCount);
        Assert.Contains("'edited-edges' lacks 'Slippery'", Assert.Single(warnings));
    }

    private static List<string> Ask(BnNetwork network, string target, (string, string)[] given = null, (string, string)[] set = null)
    {
        List<string> warnings = [];
        Posterior.Of(new Query(network, [target], given ?? [], set ?? []), Sampling.WhereNeeded, new() { Warn = warnings.Add });
        return warnings;
    }

    private static (BnNetwork, List<string>) Fit(string file, params string[][] tiers) => Fit(file, false, tiers);

    private static (BnNetwork, List<string>) Fit(string file, bool byEM, params string[][] tiers)
    {
        var dataset = Case(file);
        var graph = ScoreSearch.Learn(dataset, new() { Tier = tiers });
        List<string> warnings = [];
        var network = byEM
            ? ExpectationMaximization.Fit(graph, dataset, 1, new() { Warn = warnings.Add })
            : TableFitter.Fit(graph, dataset, 1, warnings.Add);
        return (network, warnings);
    }

    private static BnNetwork FitToFewRows(Random random, int seed)
    {
        var truth = RandomData.Network(random, random.Next(3, 7));
        var dataset = Sampler.Draw(truth, random.Pick(23, 61, 307), seed);
        return TableFitter.Fit(new BnGraph("", dataset.Names(), truth.Edges), dataset, 0.1, Assert.Fail);
    }

    /// <summary>Each empty combination puts all its weight on one level.</summary>
    private static BnNetwork WithOtherGuesses(BnNetwork network, Random random) =>
        new(
            "",
            network.Nodes.Select(node =>
            {
                var table = node.Table.Chunk(node.Levels.Count).SelectMany((distribution, combination) =>
                {
                    var level = random.Next(distribution.Length);
                    var isEmpty = node.IsEmptyCombination?[combination] == true;
                    return isEmpty ? distribution.Select((_, i) => i == level ? 1.0 : 0) : distribution;
                });
                return new BnNetworkNode(node.Name, node.Levels, node.Parents, [.. table]);
            })
        );

    /// <summary>The network that endless rows would give.</summary>
    private static BnNetwork WithoutArrows(BnNetwork truth, BnEdge[] dropped)
    {
        BnNetworkNode[] NodesWith(Func<int, double[]> tableOf) =>
            [
                .. truth.Nodes.Select((node, i) => new BnNetworkNode(
                    node.Name,
                    node.Levels,
                    node.Parents.Where(parent => !dropped.Any(edge => edge.From == parent && edge.To == node.Name)),
                    tableOf(i)
                )),
            ];
        var shape = new BnNetwork("", NodesWith(_ => []));
        var joint = PlainInference.Joint(truth, [.. truth.Nodes.Select(_ => -1)]).ToArray();
        double[] TableOf(int node)
        {
            var table = new double[shape.Families[node].Aggregate(1, (cells, member) => cells * truth.Nodes[member].Levels.Count)];
            Array.ForEach(joint, each => table[PlainInference.CellOf(shape, node, each.Levels)] += each.Weight);
            Distributions.Normalize(table, truth.Nodes[node].Levels.Count);
            return table;
        }

        return new BnNetwork("", NodesWith(TableOf)) { DroppedEdges = dropped };
    }
}
