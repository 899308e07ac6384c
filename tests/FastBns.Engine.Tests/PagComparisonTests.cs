using System.Text.Json;
using FastBns.Formats.Graphs;
using FastBns.Learning;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class PagComparisonTests
{
    internal static BnGraph PagOf(BnGraph dag, IEnumerable<string> observed) => new PagReference(dag, observed, default).Pag;

    [Theory]
    [InlineData("A -> B <- H -> C <- D", "A o-> B, B <-> C, D o-> C")]
    [InlineData("A -> B <-> C <- D", "A o-> B, B <-> C, D o-> C")]
    [InlineData("A -> H -> B -> C", "A o-o B, B o-o C")]
    [InlineData("A -> C <- B; C -> H -> D", "A o-> C, B o-> C, C -> D")]
    [InlineData("A -> B -> C <- H -> B", "A o-o B, A o-o C, B o-o C")]
    [InlineData("A -- B -- C", "A o-o B, B o-o C")]
    public void A_reference_gives_the_PAG_of_its_observed_nodes(string edges, string expected)
    {
        var dag = Typed(edges.Split("; "));
        Assert.Equal(expected, string.Join(", ", PagOf(dag, dag.Nodes.Except(["H"])).Edges));
    }

    [Fact]
    public void Marks_and_false_arrows_are_counted()
    {
        var truth = Typed("A -> B <- H -> C <- D", "C -> E");
        var comparison = BnComparison.AsPag(Typed("A -- B -> C <-o D", "C -> E <- D"), truth);
        Assert.Equal((3, 2), (comparison.Shd, comparison.WrongMarks));
        Assert.Equal("A o-o B, B -> C", string.Join(", ", comparison.Misdirected));
        Assert.Equal("B -> C", $"{Assert.Single(comparison.FalseArrows)}");
        Assert.Equal((0.75, 0.6), (comparison.ArrowheadPrecision, comparison.ArrowheadRecall));
    }

    [Fact]
    public void A_PAG_is_used_as_it_is_and_names_no_false_arrows()
    {
        var comparison = BnComparison.AsPag(Typed("B o-> A"), Typed("A o-> B"));
        Assert.Equal((1, 2, null), (comparison.Shd, comparison.WrongMarks, comparison.FalseArrows));
    }

    [Theory]
    [InlineData("A o-o Z", "A -> B", "NodeSetsDiffer")]
    [InlineData("A o-o B", "A[t-1] -> B", "UnsupportedEdge")]
    [InlineData("A[t-1] -> B", "A -> B", "UnsupportedEdge")]
    [InlineData("A o-o B", "A -- B -- C -- D -- A", "UnsupportedEdge")]
    public void What_cannot_be_compared_is_refused(string graph, string reference, string errorId) =>
        Assert.Equal(errorId, Assert.Throws<BnException>(() => BnComparison.AsPag(Typed(graph), Typed(reference))).ErrorId);

    [Fact]
    public void The_edges_are_the_pairs_that_no_set_makes_independent()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var dag = RandomDiagrams.Dag(random, 8, trial % 2 * 0.1);
            var model = new LinearModel(dag, random);
            string[] observed = [.. dag.Nodes.Take(6)];
            var inseparable = observed
                .SelectMany((x, place) => observed[(place + 1)..].Select(y => (x, y)))
                .Where(pair =>
                    !LinearModel.Subsets([.. observed.Except([pair.x, pair.y])]).Any(set => model.AreIndependent(pair.x, pair.y, set))
                );
            var pag = PagOf(dag, observed);
            Assert.Equal(inseparable, pag.Edges.Select(edge => edge.Ends).Order());
            Assert.Empty(BnComparison.AsPag(pag, dag).FalseArrows);
        }
    }

    [SharedFact]
    public void Small_PAGs_are_those_of_pcalg_and_Tetrad()
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(SharedFiles.PathOf("expected/oracle-pags.json")));
        foreach (var each in cases.RootElement.EnumerateArray())
        {
            string[] List(string name) => [.. each.GetProperty(name).EnumerateArray().Select(item => item.GetString())];
            Assert.Equal(Typed(List("pag")).EdgeText(), PagOf(Typed(List("dag")), List("observed")).EdgeText());
        }
    }

    [SharedTheory]
    [InlineData("linear20")]
    [InlineData("linear50")]
    [InlineData("linear100")]
    [InlineData("alarm")]
    [InlineData("insurance")]
    [InlineData("hepar2")]
    [InlineData("win95pts")]
    public void Large_PAGs_are_those_of_Tetrad(string name)
    {
        BnGraph Read(string kind) => GraphReader.Read(SharedFiles.PathOf($"data/hidden/{name}.true-{kind}.csv"), false, Assert.Fail);
        var comparison = BnComparison.AsPag(Read("pag"), Read("dag"));
        Assert.Equal("", string.Join(", ", comparison.Missing.Concat(comparison.Extra).Concat(comparison.Misdirected)));
        Assert.Empty(comparison.FalseArrows);
    }
}
