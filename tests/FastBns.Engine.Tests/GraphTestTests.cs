using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Networks;
using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class GraphTestTests
{
    private static readonly PcSettings Usual = new() { Robust = true, Alpha = GraphTest.UsualAlpha };

    [Theory]
    [InlineData("categories")]
    [InlineData("measurements")]
    [InlineData("hidden")]
    [InlineData("cpdag")]
    public void A_true_graph_passes_in_nine_of_ten_simulations(string kind)
    {
        bool Passes(int seed)
        {
            var network = RandomNetwork.Create(12, 15, 3, seed);
            var dag = new BnGraph("true", network.Nodes.Select(node => node.Name), network.Edges);
            var data = kind == "measurements" ? Linear(dag, seed) : Sampler.Draw(network, 1000, seed);
            string[] unobserved = kind == "hidden" ? ["X01", "X02", "X03"] : [];
            var test = new GraphTest(kind == "cpdag" ? dag.ToCpdag() : dag, data, unobserved, Usual);
            return test.Run(_ => { }, default).All(row => row.Holds);
        }

        Assert.InRange(Enumerable.Range(0, 200).Count(Passes), 180, 200);
    }

    [Fact]
    public void A_missing_edge_comes_first_and_rows_are_single_tests_corrected_by_holm()
    {
        var data = Structures.Sample("A:", "B:", "C:AB", "D:C", "E:AD");
        var graph = Typed("A->C<-B", "C->D->E");
        var rows = new GraphTest(graph, data, [], Usual).Run(Assert.Fail, default);
        Assert.Equal(("A", "E", "D", false), (rows[0].X, rows[0].Y, $"{rows[0].Given}", rows[0].Holds));
        Assert.Equal(6, rows.Length);
        Assert.All(rows.Index(), row =>
        {
            Assert.Equal(BnTestResult.Run(data, row.Item.X, row.Item.Y, row.Item.Given, Usual).PValue, row.Item.PValue);
            var holm = rows[..(row.Index + 1)].Select((earlier, rank) => Math.Min(1, earlier.PValue * (rows.Length - rank))).Max();
            Assert.Equal((holm, holm > 0.05), (row.Item.AdjustedPValue, row.Item.Holds));
        });
        var reordered = new BnDataset("reordered", data.Variables.Reverse());
        var again = new GraphTest(Typed("E<-D<-C", "B->C<-A"), reordered, [], Usual with { Threads = 1 }).Run(Assert.Fail, default);
        Assert.Equal(rows.Select(row => $"{row}"), again.Select(row => $"{row}"));
    }

    [Fact]
    public void Every_pair_that_observed_nodes_can_separate_is_tested_with_a_set_that_does()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var dag = RandomDiagrams.Dag(random, 7, trial % 2 * 0.1);
            var model = new LinearModel(dag, random);
            var implied = new ImpliedIndependences(dag.Marks, new HashSet<int> { 6 });
            string[] others = ["N2", "N3", "N4", "N5"];
            if (!dag.Marks.AreAdjacent(0, 1))
            {
                var given = implied.SeparatorOf(0, 1)?.Select(node => dag.Names[node]).ToArray();
                Assert.Equal(LinearModel.Subsets(others).Any(set => model.AreIndependent("N0", "N1", set)), given is not null);
                Assert.True(given is null || (model.AreIndependent("N0", "N1", given) && !given.Contains("N6")));
            }
        }
    }

    [Fact]
    public void What_cannot_be_tested_is_said()
    {
        var data = Of("A:abababab", "B:aabbaabb", "C:aaaaaaaa");
        List<string> warnings = [];
        Assert.Empty(new GraphTest(Typed("a->b"), data, [], Usual).Run(warnings.Add, default));
        Assert.True(Assert.Single(new GraphTest(Typed("A->B->C"), data, [], Usual).Run(warnings.Add, default)).LacksEvidence);
        Assert.Matches("implies no independence.*1 of 1 independence had too few rows", string.Concat(warnings));
        Assert.Contains("-Unobserved", Refuses("NodeSetsDiffer", () => new GraphTest(Typed("A<-U->B"), data, [], Usual)).Message);
    }

    [Fact]
    public void Evidence_is_given_for_a_drawn_graph_and_for_a_bootstrap()
    {
        var data = Structures.Sample("A:", "B:", "C:AB", "D:C", "E:AD");
        var drawn = Typed("A->C<-B", "C->D->E", "B->D", "A<->B");
        var evidence = Evidence.For(new(drawn, data, [("A", "C"), ("B", "D"), ("E", "A"), ("A", "D")]));
        Assert.Equal(["B", "C", "D", "B, C"], evidence.Select(row => $"{row.Given}"));
        Assert.Matches(
            "^They are related.*The graph has an edge, yet no relation.*The graph has no edge, yet.*No relation was found",
            string.Join(' ', evidence.Select(row => row.Reason))
        );
        Assert.Equal((1, null), (evidence[0].Sign, drawn.Edges[0].Strength));
        var bow = Assert.Single(Evidence.For(new(Typed("A->C<->A"), data, [("A", "C")])));
        Assert.Equal((true, null), (bow.LacksEvidence, bow.Strength));
        Refuses("NoEvidence", () => Evidence.For(new(drawn, null, [("A", "C")])));

        var bootstrap = new Bootstrap(data, new ScoreLearner(new()), new(1));
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(3), tally.Add, new());
        var consensus = Assert.Single(Evidence.For(new(bootstrap.Consensus(tally, 0.5, default), null, [("C", "D")])));
        Assert.Equal((1, true), (consensus.Edge.Confidence, consensus.PValue < 1e-9));
    }

    private static BnDataset Linear(BnGraph dag, int seed)
    {
        var random = new Random(seed);
        var values = new Dictionary<string, double[]>();
        double[] ValuesOf(string node)
        {
            if (!values.TryGetValue(node, out var own))
            {
                var parents = dag.Edges.Where(edge => edge.To == node).Select(edge => ValuesOf(edge.From)).ToArray();
                double Draw(int row) => MathNet.Numerics.Distributions.Normal.Sample(random, 0.7 * parents.Sum(parent => parent[row]), 1);
                values[node] = own = [.. Enumerable.Range(0, 300).Select(Draw)];
            }

            return own;
        }

        return new BnDataset("linear", dag.Nodes.Select(node => BnVariable.FromNumbers(node, ValuesOf(node))));
    }
}
