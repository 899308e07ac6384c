using FastBns.Learning;
using FastBns.Tests.Reference;
using MathNet.Numerics.Distributions;

namespace FastBns.Tests;

public class PlainEvidenceTests
{
    private static readonly BnDataset Chain = Structures.Sample("A:", "B:", "C:AB", "D:C");

    [Theory]
    [InlineData(3, "higher X goes with lower Y when Z is held fixed, but with higher Y when nothing is")]
    [InlineData(-3, "higher X goes with lower Y when Z is held fixed")]
    public void A_trend_names_what_is_held_fixed_and_says_when_that_turns_it(double effectOfZ, string trend)
    {
        var noise = new Normal(0, 1, new Random(1));
        double[] z = [.. noise.Samples().Take(2000)],
            x = [.. z.Select(value => value + noise.Sample())],
            y = [.. z.Zip(x, (ofZ, ofX) => (effectOfZ * ofZ) - (0.5 * ofX) + noise.Sample())];
        BnDataset data = new("turned", [BnVariable.FromNumbers("X", x), BnVariable.FromNumbers("Y", y), BnVariable.FromNumbers("Z", z)]);
        BnGraph[] graphs =
        [
            Tables.Typed("Z->X", "Z->Y", "X->Y"),
            PcStable.Learn(data, new PcSettings { Tier = [["Z"], ["X"], ["Y"]] }),
            ScoreSearch.Learn(data, new ScoreSettings { Robust = true, Tier = [["Z"], ["X"], ["Y"]] }),
        ];
        Assert.All(graphs, graph =>
        {
            var evidence = Evidence.For(new(graph, graph.Dataset is null ? data : null, [("X", "Y")]))[0];
            Assert.Equal(trend, evidence.Trend);
            Assert.Equal(["Z"], evidence.HeldFixed);
        });
    }

    [Fact]
    public void Every_learner_explains_every_pair_without_its_own_terms()
    {
        BnGraph[] graphs =
        [
            PcStable.Learn(Chain, new PcSettings { Alpha = 0.001 }),
            ScoreSearch.Learn(Chain),
            new FciLearner(new PcLearner(FciLearner.ClassicDefaults(false))).Learn(Chain, new RunOptions()),
            new FciLearner(new ScoreLearner(new ScoreSettings())).Learn(Chain, new RunOptions()),
            Tables.Typed("A->C", "B->C", "C->D"),
        ];
        (string, string)[] pairs = [("A", "B"), ("A", "C"), ("A", "D"), ("B", "C"), ("B", "D"), ("C", "D")];
        Assert.All(graphs.SelectMany(graph => Evidence.For(new(graph, graph.Dataset is null ? Chain : null, pairs))), evidence =>
        {
            Assert.Matches(evidence.Adjacent ? "hardly ever|far better with this" : "^No clear relation|better without", evidence.Summary);
            Assert.DoesNotMatch(@"[{}]|Meek|Zhang|[Cc]ollider|\bp [=<]|\bset\b", evidence.Summary);
            Assert.DoesNotContain("p = 0)", evidence.Reason);
        });
    }

    [Fact]
    public void An_edge_that_was_required_does_not_pass_for_a_finding()
    {
        BnGraph[] graphs =
        [
            PcStable.Learn(Chain, new PcSettings { Required = [new("A", "B")] }),
            ScoreSearch.Learn(Chain, new ScoreSettings { Required = [new("A", "B")] }),
        ];
        Assert.All(graphs.Select(graph => Evidence.For(new(graph, null, [("A", "B")]))[0].Summary), summary =>
            Assert.Matches("^This edge was stated beforehand.*(No clear relation|better without this edge)", summary)
        );
    }

    [Theory]
    [InlineData(0, "p < 0.0001", "hardly ever")]
    [InlineData(4.86e-196, "p < 0.0001", "hardly ever")]
    [InlineData(0.00031, "p = 0.00031", "1 time in 3,200")]
    [InlineData(0.025, "p = 0.025", "1 time in 40")]
    public void A_p_value_has_no_more_digits_than_it_means(double pValue, string number, string words)
    {
        Assert.Equal(number, PlainWords.OfPValue(pValue));
        Assert.Contains(words, PlainWords.OfWeakestTest([], pValue));
    }
}
