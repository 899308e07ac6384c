using FastBns.Effects;
using FastBns.Tests.Reference;
using Xunit.Abstractions;
using static FastBns.Tests.MixedNetworks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class EffectTests(ITestOutputHelper output)
{
    private static readonly Study Plain = new(Confounding.Straight, 2, 0);

    public static TheoryData<Confounding, int, int> Studies()
    {
        TheoryData<Confounding, int, int> studies = [];
        foreach (var confounding in Enum.GetValues<Confounding>())
        {
            foreach (var (treatment, outcome) in new[] { (0, 0), (0, 2), (2, 0), (2, 2) })
            {
                studies.Add(confounding, treatment, outcome);
            }
        }

        studies.Add(Confounding.Straight, 3, 3);
        studies.Add(Confounding.Curved, 3, 0);
        return studies;
    }

    /// <summary>T has no effect in any of these, and neither smooth curves nor pairs of confounders explain Y.</summary>
    [Theory]
    [InlineData("product", true)]
    [InlineData("product less noise", true)]
    [InlineData("count", true)]
    [InlineData("count", false)]
    [InlineData("threshold", true)]
    [InlineData("threshold", false)]
    [InlineData("three categories", true)]
    [InlineData("three categories", false)]
    public void No_effect_is_invented_where_confounders_multiply_jump_or_act_in_threes(string shape, bool isDose)
    {
        BnEffect EffectOf(int seed)
        {
            const int Rows = 1500;
            var random = new Random(seed);
            double[][] z = [.. Enumerable.Range(0, 4).Select(_ => Simulation.Column(Rows, _ => random.NextNormal()))];
            var pull = Simulation.Column(Rows, row => shape switch
            {
                "threshold" => Math.Sign(z[0][row] - 0.4),
                "three categories" => Math.Sign(z[0][row] * z[1][row] * z[2][row]),
                _ => z.Sum(column => column[row]) / 2,
            });
            var t = Array.ConvertAll(pull, each => (0.7 * each) + (0.8 * random.NextNormal()));
            var y = Array.ConvertAll(pull, each => shape switch
                {
                    "product" => Math.Exp(each + (0.3 * random.NextNormal())),
                    "product less noise" => Math.Exp(each) + random.NextNormal(),
                    "count" => Poisson(Math.Exp(1 + (0.8 * each)), random.NextDouble),
                    _ => (1.5 * each) + random.NextNormal(),
                });
            BnVariable Column(string name, double[] values, bool isSign) =>
                isSign ? Labelled(name, values.Select(Math.Sign)) : Measured(name, values);
            var confounders = z.Select((values, i) => Column(Study.Confounders[i], values, shape == "three categories"));
            var data = new BnDataset("study", [.. confounders, Column("T", t, !isDose), Measured("Y", y)]);
            return Answer(new EffectRequest(data, "T", "Y") { Adjust = Study.Confounders, Threads = 1 })[0];
        }

        var coverage = Enumerable.Range(1, 150).Select(EffectOf).Average(effect => effect.Lower <= 0 && effect.Upper >= 0 ? 1.0 : 0);
        output.WriteLine($"{shape}, {isDose}: coverage {coverage}");
        Assert.InRange(coverage, 0.9, 1);
    }

    [Fact]
    public void A_dose_that_acts_by_a_threshold_gets_its_jump()
    {
        var random = new Random(1);
        var t = Simulation.Column(20_000, _ => random.NextNormal());
        var data = new BnDataset("jump", [Measured("T", t), Measured("Y", t.Select(dose => (dose > 0.1 ? 2 : 0) + random.NextNormal()))]);
        Assert.Equal(2, Answer(new EffectRequest(data, "T", "Y") { Adjust = [], From = "0", To = ["0.2"] })[0].Estimate.Value, 0.15);
    }

    [Fact]
    public void A_far_group_of_rows_stays_in_the_estimate_and_a_rare_level_is_not_the_start()
    {
        var random = new Random(1);
        var z = Simulation.Column(4000, row => (row % 25 == 0 ? 100 : 10) + random.NextNormal());
        var t = Simulation.Column(4000, row => row < 3 ? 0 : 1 + random.Next(2));
        var y = Simulation.Column(4000, row => (t[row] == 2 && z[row] > 50 ? 10 : 0) + random.NextNormal());
        var effects = Answer(
            new EffectRequest(new BnDataset("far", [Measured("Z", z), Labelled("T", t), Measured("Y", y)]), "T", "Y") { Adjust = ["Z"] }
        );
        Assert.Equal(("1", "2", 4000), (effects[1].From, effects[1].To, effects[1].RowCount));
        Assert.Equal(0.4, effects[1].Estimate.Value, 0.12);
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void Intervals_cover_the_truth(Confounding confounding, int treatmentLevels, int outcomeLevels)
    {
        var study = new Study(confounding, treatmentLevels, outcomeLevels);
        var truth = study.TrueEffect();
        BnEffect[] effects = [.. Enumerable.Range(1, 200).Select(seed => Answer(RequestOf(study, 1000, seed) with { Threads = 1 })[^1])];
        var coverage = effects.Average(effect => effect.Lower <= truth && truth <= effect.Upper ? 1.0 : 0);
        var spread = MathNet.Numerics.Statistics.Statistics.StandardDeviation(effects.Select(effect => effect.Estimate.Value));
        output.WriteLine($"{study}: coverage {coverage}");
        Assert.InRange(coverage, 0.9, 1);
        Assert.InRange(effects.Average(effect => effect.StandardError.Value) / spread, 0.8, 1.4);
    }

    [Fact]
    public void The_order_of_rows_and_columns_and_the_threads_change_nothing()
    {
        var request = RequestOf(new Study(Confounding.Curved, 2, 0), 1500, 1);
        var mixed = new BnDataset(
            "study",
            request.Dataset.SelectRows([.. Enumerable.Range(0, 1500).Shuffle(new Random(1))]).Variables.Reverse()
        );
        var one = Answer(request with { Threads = 1 })[0];
        var other = Answer(request with { Dataset = mixed, Adjust = [.. Enumerable.Reverse(Study.Confounders)], Threads = 2 })[0];
        Assert.Equal((one.Estimate, one.Lower), (other.Estimate, other.Lower));
    }

    [Fact]
    public void Each_group_gets_its_own_effect()
    {
        var random = new Random(1);
        var z = Simulation.Column(6000, _ => random.NextNormal());
        var t = Array.ConvertAll(z, value => value + (2 * random.NextNormal()) > 0 ? 1 : 0);
        var y = Simulation.Column(6000, row => z[row] + (t[row] * (row % 2 == 0 ? 2 : -1)) + random.NextNormal());
        var data = new BnDataset(
            "groups",
            [Measured("Z", z), Labelled("T", t), Measured("Y", y), Labelled("G", t.Select((_, row) => row % 2))]
        );
        var effects = Answer(new EffectRequest(data, "T", "Y") { Adjust = ["Z"], By = "G" });
        Assert.Equal(["0", "1"], effects.Select(effect => effect.Group));
        Assert.Equal([2, -1], effects.Select(effect => effect.Estimate.Value), (a, b) => Math.Abs(a - b) < 0.12);
    }

    [Fact]
    public void A_graph_gives_the_set_and_says_when_there_is_no_path_or_no_set()
    {
        var request = new EffectRequest(Plain.Draw(1000, 1), "T", "Y");
        var effect = Assert.Single(Answer(request with { Graph = Dag("A>T", "A>Y", "T>B", "B>Y", "T>C", "Y>C") }));
        Assert.Equal(["A"], effect.AdjustedFor);
        Assert.Equal(1000, effect.RowCount);
        var none = Assert.Single(Answer(request with { Graph = Dag("A>T", "A>Y") }));
        Assert.Null(none.Estimate);
        Assert.Contains("no path", none.Note);
        var hidden = request with { Graph = Dag("U>T", "U>Y", "T>Y"), Unobserved = ["U"] };
        Assert.Contains("T <- U -> Y", Refuses("NoAdjustmentSet", () => Answer(hidden)).Message);
    }

    [Fact]
    public void An_undirected_edge_gives_a_row_for_each_answer()
    {
        var graph = new BnGraph("open", ["A", "T", "Y"], [new("A", "T", EdgeKind.Undirected), .. Dag("A>Y", "T>Y").Edges]);
        var effects = Answer(new EffectRequest(Plain.Draw(1000, 1), "T", "Y") { Graph = graph });
        Assert.Equal(["", "A"], effects.Select(effect => string.Concat(effect.AdjustedFor)).Order());
        Assert.Equal(["A -> T", "T -> A"], effects.Select(effect => effect.Assumes).Order());
    }

    [Fact]
    public void A_clean_study_gets_no_warning_and_gaps_and_poor_overlap_get_one_each()
    {
        static List<string> WarningsOf(EffectRequest request)
        {
            List<string> warnings = [];
            new EffectQuestion(request).Answer(warnings.Add, default);
            return warnings;
        }

        var request = RequestOf(Plain, 2000, 1);
        Assert.Empty(WarningsOf(request));
        Assert.StartsWith("Gaps in", Assert.Single(WarningsOf(request with { Dataset = WithGaps(request.Dataset, 0.05, 1) })));
        var random = new Random(1);
        var a = request.Dataset.Variables[0];
        var nearlyFixed = Labelled("T", a.Measurements.Select(value => value + (0.3 * random.NextNormal()) > 0 ? 1 : 0));
        var apart = new BnDataset("apart", [a, nearlyFixed, request.Dataset.Variables[^1]]);
        Assert.Contains("Overlap is poor", Assert.Single(WarningsOf(new EffectRequest(apart, "T", "Y") { Adjust = ["A"] })));
    }

    [PeerFact("Rscript", "-e", "library(stats)")]
    public void A_plain_study_gets_the_augmented_weighting_estimate_of_R()
    {
        var request = RequestOf(Plain, 3000, 1);
        var columns = request.Dataset.Variables;
        var file = Path.GetTempFileName();
        File.WriteAllLines(file, Enumerable.Range(0, 3000).Select(row => string.Join(' ', columns.Select(column => column.TextOf(row)))));
        const string Script =
            "d <- read.table(commandArgs(TRUE)); t <- d$V5; y <- d$V6; e <- fitted(glm(V5 ~ V1 + V2 + V3 + factor(V4), binomial, d)); "
            + "m <- function(k) predict(lm(V6 ~ V1 + V2 + V3 + factor(V4), d[t == k, ]), d); "
            + "s <- m(1) - m(0) + t * (y - m(1)) / e - (1 - t) * (y - m(0)) / (1 - e); cat(mean(s), sd(s) / sqrt(nrow(d)))";
        double[] theirs = [.. Peer.Run("Rscript", "-e", Script, file).Split(' ').Select(double.Parse)];
        File.Delete(file);
        var ours = Answer(request)[0];
        Assert.Equal(theirs[0], ours.Estimate.Value, 0.2 * theirs[1]);
        Assert.Equal(1, ours.StandardError.Value / theirs[1], 0.1);
    }

    private static EffectRequest RequestOf(Study study, int rows, int seed) =>
        new(study.Draw(rows, seed), "T", "Y") { Adjust = Study.Confounders, From = $"{study.From}", To = [$"{study.To}"] };

    private static BnEffect[] Answer(EffectRequest request) => new EffectQuestion(request).Answer(_ => { }, default);
}
