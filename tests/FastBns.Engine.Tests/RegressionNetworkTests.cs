using FastBns.Fitting;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.Tests.Reference;
using static FastBns.Tests.MixedNetworks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Fitting networks of regressions to simulations whose truth is known.</summary>
public sealed class RegressionNetworkTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_linear_network_is_found_again_and_stays_exact(int seed)
    {
        var truth = new NormalNetwork(new Random(seed), 8);
        var fitted = Fit(
            new BnGraph("dag", truth.Network.Nodes.Select(node => node.Name), truth.Network.Edges),
            Sampler.Draw(truth.Network, 5000, seed)
        );
        var start = truth.Posterior(0, [], []).Mean + 1;
        var query = new Query(fitted, fitted.Nodes.Skip(1).Select(node => node.Name), [], [("N0", $"{start}")]);
        foreach (var (place, answer) in Posterior.DistributionsOf(query, Sampling.WhereNeeded, 0.95, new()).Index())
        {
            var (mean, variance) = truth.Posterior(place + 1, [], new() { [0] = start });
            Assert.Null(answer.StandardError);
            Assert.Equal(mean, answer.Mean, 0.08 * Math.Sqrt(variance));
            Assert.Equal(1, answer.StandardDeviation / Math.Sqrt(variance), 0.05);
        }
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(0)]
    [InlineData(1.5)]
    public void Curves_uneven_spread_and_skew_are_those_of_the_truth(double x)
    {
        var answers = Posterior.DistributionsOf(
            new Query(Varied, ["bent", "wide"], [("x", $"{x}")], []),
            Sampling.WhereNeeded,
            0.95,
            new()
        );
        var spread = Math.Exp(0.3 * x);
        Assert.Equal(x * x / 2, answers[0].Mean, 0.1);
        Assert.Equal(0.5, answers[0].StandardDeviation, 0.05);
        Assert.Equal(x, answers[1].Mean, 0.12 * spread);
        Assert.Equal(1, answers[1].StandardDeviation / spread, 0.15);
        Assert.Equal(x + (spread * (Math.Log(2) - 1)), answers[1].Median, 0.12 * spread);
    }

    [Fact]
    public void A_pile_at_a_floor_and_a_logistic_node_are_those_of_the_truth()
    {
        var dry = Sampler.Draw(Varied, 20_000, 1);
        var rain = Enumerable.Range(0, 20_000).Where(row => dry.Variables[Varied.Resolve("flag")].TextOf(row) == "no");
        Assert.Equal(0.599, rain.Average(row => dry.Variables[Varied.Resolve("rain")].Measurements[row] == 0 ? 1.0 : 0), 0.03);
        var flag = Posterior.Of(new Query(Varied, ["flag"], [("x", "1"), ("bent", "1")], []), Sampling.WhereNeeded, new());
        Assert.Equal(1 / (1 + Math.Exp(-0.5)), flag.Single(each => each.Level == "yes").Probability, 0.04);
        Assert.Null(Varied.Nodes[Varied.Resolve("kind")].Formula);
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(0)]
    [InlineData(1.5)]
    public void A_cause_may_make_an_amount_rarer_and_larger(double x)
    {
        var answer = Posterior.DistributionsOf(new Query(Varied, ["cost"], [("x", $"{x}")], []), Sampling.WhereNeeded, 0.95, new())[0];
        Assert.Equal(1, answer.Mean / (Math.Exp(3.125 + (x / 2)) / (1 + Math.Exp(x))), 0.15);
        Assert.Null(Varied.Nodes[Varied.Resolve("rain")].Measurement.Pile);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(1.5)]
    public void A_count_has_its_mean_its_zeros_and_a_spread_that_grows(double at)
    {
        var random = new Random(1);
        var x = Simulation.Column(4000, _ => random.NextNormal());
        static double MeanAt(double value) => Math.Exp((0.9 * value) - 0.5);
        var y = Measured("y", x.Select(value => Poisson(MeanAt(value), random.NextDouble)));
        var query = new Query(Fit(Dag("x>y"), new BnDataset("counts", [Measured("x", x), y])), ["y"], [("x", $"{at}")], []);
        var answer = Posterior.DistributionsOf(query, Sampling.WhereNeeded, 0.95, new())[0];
        Assert.Equal(1, answer.Mean / MeanAt(at), 0.15);
        Assert.Equal(1, answer.StandardDeviation / Math.Sqrt(MeanAt(at)), 0.2);
        Assert.Equal(Math.Exp(-MeanAt(at)), Posterior.Of(query, Sampling.WhereNeeded, new())[0].Probability, 0.04);
    }

    [Fact]
    public void Few_gaps_that_depend_on_a_column_turn_on_em_or_a_warning()
    {
        var random = new Random(1);
        var x = Simulation.Column(3000, _ => random.NextNormal());
        var y = Array.ConvertAll(x, value => value + (0.5 * random.NextNormal()));
        BnDataset Lacking(Func<int, bool> isGap) =>
            new("gaps", [Measured("x", x.Select((value, row) => isGap(row) ? double.NaN : value)), Measured("y", y)]);
        bool UsesEm(BnDataset data) =>
            new FitRequest { Robust = true }
                .Fit(Dag("x>y"), data, new())
                .Settings.EM;
        Assert.True(UsesEm(Lacking(row => y[row] > 1.5)));
        Assert.False(UsesEm(Lacking(row => row % 10 == 0)));
        List<string> warnings = [];
        Fit(Dag("x>y"), Lacking(row => y[row] > 1.5), warn: warnings.Add);
        Assert.Matches("'y'.*-EM", Assert.Single(warnings));
    }

    [Fact]
    public void Evidence_beyond_a_bound_or_far_from_training_is_told()
    {
        Refuses("ZeroProbability", () => new Query(Varied, ["x"], [("rain", "<0")], []));
        foreach (var given in new[] { ("rain", "-0.5"), ("x", ">9") })
        {
            List<string> warnings = [];
            new Query(Varied, ["group"], [given], []).Numbers.Report(warnings.Add);
            Assert.Contains("extrapolated", Assert.Single(warnings));
        }
    }

    [Theory]
    [InlineData("x")]
    [InlineData("bent")]
    [InlineData("wide")]
    public void Intervals_hold_their_share_of_new_rows(string target)
    {
        BnPrediction[] rows = [.. new Predictions(Varied, target, VariedData(3000, 2), new(), confidence: 0.9).Rows()];
        Assert.Equal(0.9, rows.Average(row => row.Lower <= row.ActualNumber && row.ActualNumber <= row.Upper ? 1.0 : 0), 0.025);
    }

    [Fact]
    public void A_category_with_more_combinations_than_rows_keeps_every_parent()
    {
        var random = new Random(1);
        int[][] causes = [.. Enumerable.Range(0, 24).Select(_ => Enumerable.Range(0, 3000).Select(_ => random.Next(2)).ToArray())];
        double ChanceOf(int count) => 1 / (1 + Math.Exp(6 - (0.5 * count)));
        var outcome = Enumerable.Range(0, 3000).Select(row => random.NextDouble() < ChanceOf(causes.Sum(cause => cause[row])) ? 1 : 0);
        var data = new BnDataset("wide", [.. causes.Select((cause, i) => Labelled($"c{i}", cause)), Labelled("y", outcome)]);
        var network = Fit(Dag([.. causes.Select((_, i) => $"c{i}>y")]), data);
        Assert.Equal((24, 0), (network.Edges.Count, network.DroppedEdges.Count));
        var query = new Query(network, ["y"], [], causes.Select((_, i) => ($"c{i}", i < 14 ? "1" : "0")));
        Assert.Equal(ChanceOf(14), Posterior.Of(query, Sampling.WhereNeeded, new()).Single(each => each.Level == "1").Probability, 0.08);
    }

    [Fact]
    public void The_order_of_rows_and_columns_and_the_threads_change_no_answer()
    {
        var data = WithGaps(VariedData(800, 4), 0.2, 4);
        var mixed = new BnDataset("mixed", data.SelectRows([.. Enumerable.Range(0, 800).Shuffle(new Random(1))]).Variables.Reverse());
        double ScoreOf(BnDataset rows, int threads)
        {
            var network = new FitRequest { Robust = true, EM = true }.Fit(VariedDag(), rows, new() { Threads = threads });
            return Likelihood.Measure(network, VariedData(200, 9), new()).LogLikelihood;
        }

        Assert.Equal(ScoreOf(data, 1), ScoreOf(mixed, 2));
    }

    [Theory]
    [InlineData(NetworkModel.Table)]
    [InlineData(NetworkModel.Regression)]
    public void Em_reports_its_progress_and_stops_at_a_time_limit_with_a_warning(NetworkModel model)
    {
        var data = WithGaps(VariedData(800, 4), 0.2, 4);
        var request = new FitRequest { Model = model, EM = true };
        List<string> warnings = [];
        System.Collections.Concurrent.ConcurrentBag<double> shares = [];
        double ScoreOf(TimeSpan? limit, int threads)
        {
            InferenceOptions options = new() { Threads = threads, Warn = warnings.Add, Progress = shares.Add };
            return Likelihood.Measure((request with { TimeLimit = limit }).Fit(VariedDag(), data, options), data, new()).LogLikelihood;
        }

        Assert.Equal(ScoreOf(null, 1), ScoreOf(TimeSpan.FromHours(1), 2));
        Assert.True(shares.Distinct().Count() > 3 && shares.All(share => share is >= 0 and <= 1));
        Assert.DoesNotContain(warnings, warning => warning.Contains("-TimeLimit"));
        Assert.True(double.IsFinite(ScoreOf(TimeSpan.FromTicks(1), 2)));
        Assert.Single(warnings, warning => warning.Contains("after 0 steps"));
    }

    [Fact]
    public void Em_mends_gaps_that_depend_on_another_column()
    {
        var random = new Random(1);
        var x = Simulation.Column(4000, _ => random.NextNormal());
        var y = Array.ConvertAll(x, value => value + (0.5 * random.NextNormal()));
        var data = new BnDataset(
            "gaps",
            [Measured("x", x.Select((value, row) => y[row] > 0 && row % 4 > 0 ? double.NaN : value)), Measured("y", y)]
        );
        double MeanOf(bool em)
        {
            var network = new FitRequest { Model = NetworkModel.Regression, EM = em }.Fit(Dag("x>y"), data, new());
            return Posterior.DistributionsOf(new Query(network, ["x"], [], []), Sampling.WhereNeeded, 0.95, new())[0].Mean;
        }

        Assert.InRange(MeanOf(em: false), -1, -0.35);
        Assert.Equal(0, MeanOf(em: true), 0.08);
    }

    [PeerFact("Rscript", "-e", "library(stats)")]
    public void Plain_nodes_predict_as_the_linear_and_logistic_models_of_R_do()
    {
        var random = new Random(1);
        var group = Simulation.Column(2000, _ => random.Next(3));
        var x = Simulation.Column(2000, _ => 50 + (10 * random.NextNormal()));
        var y = Simulation.Column(2000, row => (0.3 * x[row]) + (2 * group[row]) + random.NextNormal());
        var flag = Simulation.Column(2000, row => random.NextDouble() < 1 / (1 + Math.Exp(6 - (x[row] / 10) - group[row])) ? 1 : 0);
        var data = new BnDataset("plain", [Labelled("g", group), Measured("x", x), Measured("y", y), Labelled("f", flag)]);
        var network = Fit(Dag("g>y", "x>y", "g>f", "x>f"), data);
        var file = Path.GetTempFileName();
        File.WriteAllLines(file, ["g x y f", .. x.Select((_, row) => $"{group[row]} {x[row]} {y[row]} {flag[row]}")]);
        const string Script =
            "d <- read.table(commandArgs(TRUE), header = TRUE); m <- lm(y ~ x + factor(g), d); "
            + "cat(sigma(m), fitted(m)[1:20], fitted(glm(f ~ x + factor(g), binomial, d))[1:20])";
        double[] theirs = [.. Peer.Run("Rscript", "-e", Script, file).Split(' ').Select(double.Parse)];
        File.Delete(file);
        BnPrediction[] Predict(string target) => [.. new Predictions(network, target, data.FirstRows(20), new()).Rows()];
        Assert.Equal(theirs[0], Predict("y")[0].StandardDeviation.Value, 0.002);
        Assert.Equal(theirs[1..21], Predict("y").Select(row => row.Mean.Value), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal(theirs[21..], Predict("f").Select(row => row.Probabilities["1"]), (a, b) => Math.Abs(a - b) < 0.01);
    }
}
