using FastBns.Learning;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

public class EvidenceTests
{
    private static readonly BnDataset Data = Structures.Sample("A:", "B:", "C:AB", "D:C");
    private static readonly PcSettings Strict = new() { Alpha = 0.001 };

    [Fact]
    public void An_absent_pair_shows_the_test_that_separated_it()
    {
        var evidence = Explain(PcStable.Learn(Data, Strict), "D", "A");
        var test = BnTestResult.Run(Data, "A", "D", ["C"], Strict);
        Assert.Equal(["C"], evidence.SeparatingSet);
        Assert.Equal(
            (false, 1, test.Statistic, 2, test.PValue),
            (evidence.Adjacent, evidence.Depth, evidence.Statistic, evidence.DegreesOfFreedom, evidence.PValue)
        );
    }

    [Fact]
    public void An_edge_shows_its_weakest_test_and_its_rule()
    {
        var graph = PcStable.Learn(Data, Strict);
        string[][] subsets =
        [
            [],
            ["B"],
            ["D"],
            ["B", "D"],
        ];
        var weakest = subsets.Select(given => BnTestResult.Run(Data, "A", "C", given, Strict)).MaxBy(test => test.PValue);
        var evidence = Explain(graph, "C", "A");
        Assert.Equal(("A -> C", "Collider", weakest.PValue), (evidence.Edge.ToString(), evidence.Rule, evidence.PValue));
        Assert.Equal(weakest.Given, evidence.Given);
        Assert.Null(evidence.SeparatingSet);
        Assert.Equal("Meek1", Explain(graph, "C", "D").Rule);
    }

    [Fact]
    public void Prior_knowledge_is_given_as_the_reason()
    {
        var graph = PcStable.Learn(Data, Strict with { Required = [new("A", "B")], Forbidden = [new("C", "D", EdgeKind.Undirected)] });
        Assert.Equal("Required", Explain(graph, "A", "B").Rule);
        Assert.True(Explain(graph, "C", "D") is { PValue: null, Adjacent: false } forbidden && forbidden.Reason.Contains("forbids"));
    }

    [Fact]
    public void A_graph_without_its_data_needs_the_same_data_again()
    {
        var learned = PcStable.Learn(Data, Strict);
        var saved = new BnGraph("saved", learned.Nodes, learned.Edges) { Learner = learned.Learner };
        Tables.Refuses("NoEvidence", () => Explain(saved, "A", "D"));
        Tables.Refuses("DatasetDiffers", () => Explain(saved, "A", "D", Structures.Sample("A:", "B:", "C:", "D:")));
        Assert.Equal(["C"], Explain(saved, "A", "D", Data).SeparatingSet);
    }

    private static BnEvidence Explain(BnGraph graph, string x, string y, BnDataset dataset = null) =>
        Evidence.For(new(graph, dataset, [(x, y)]))[0];
}
