using FastBns.Data;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.Tests.Reference;
using MathNet.Numerics.Distributions;
using static FastBns.Tests.MixedNetworks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Queries to networks with regressions, held to closed forms and to plain sampling.</summary>
public sealed class HybridInferenceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_linear_network_gives_the_closed_form_exactly_and_near_it_when_sampled(int seed)
    {
        var random = new Random(seed);
        var truth = new NormalNetwork(random, 9);
        var row = Sampler.DrawValues(truth.Network, 1, seed, default);
        int[] order = [.. Enumerable.Range(0, 9).Shuffle(random)];
        var given = order.Take(seed % 4).ToDictionary(node => node, node => row[node][0]);
        var set = order.Skip(4).Take(seed % 3).ToDictionary(node => node, node => row[node][0] + 0.5);
        static IEnumerable<(string, string)> Texts(Dictionary<int, double> values) =>
            values.Select(each => ($"N{each.Key}", $"{each.Value}"));
        var query = new Query(truth.Network, order[6..].Select(node => $"N{node}"), Texts(given), Texts(set));
        var exact = Posterior.DistributionsOf(query, Sampling.WhereNeeded, 0.9, new());
        var sampled = Posterior.DistributionsOf(query, new(30_000, seed), 0.9, new());
        foreach (var (place, node) in order[6..].Index())
        {
            var (mean, variance) = truth.Posterior(node, given, set);
            Assert.Null(exact[place].StandardError);
            Assert.Equal(mean, exact[place].Mean, 1e-7);
            Assert.Equal(Math.Sqrt(variance), exact[place].StandardDeviation, 1e-7);
            Assert.Equal(Normal.InvCDF(mean, Math.Sqrt(variance), 0.95), exact[place].Upper, 1e-6);
            Assert.Equal(mean, sampled[place].Mean, 4.5 * sampled[place].StandardError.Value);
            Assert.Equal(exact[place].Lower, sampled[place].Lower, 12 * sampled[place].StandardError.Value);
        }

        var bins = Posterior.Of(query, Sampling.WhereNeeded, new());
        var below = Normal.CDF(exact[0].Mean, exact[0].StandardDeviation, Interval.Parse(bins[0].Level).Value.High);
        Assert.Equal(below, bins[0].Probability, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_likelihood_of_rows_with_gaps_is_the_normal_density_of_what_they_hold(int seed)
    {
        var truth = new NormalNetwork(new Random(seed), 12);
        var data = WithGaps(Sampler.Draw(truth.Network, 30, seed), 0.3, seed);
        Dictionary<int, double> Seen(int row) =>
            data
                .Variables.Index()
                .Where(each => !each.Item.IsMissing(row))
                .ToDictionary(each => each.Index, each => each.Item.Measurements[row]);
        var fit = Likelihood.Measure(truth.Network, data, new());
        Assert.Null(fit.StandardError);
        Assert.Equal(Enumerable.Range(0, 30).Sum(row => truth.LogDensity(Seen(row))), fit.LogLikelihood, 1e-6);
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(1e-4, 0.37)]
    [InlineData(1e-10, -1.23456)]
    [InlineData(0.01, 30)]
    public void Integration_finds_a_peak_however_narrow_or_far(double variance, double seen)
    {
        var network = LinearNode.ToNetwork("pair", [new("x", [], 0, [], 1), new("y", ["x"], 0, [1], variance)], default);

        // The range rules nothing out, but leaves no closed form.
        var answer = DistributionOf(network, "x", ("y", $"{seen}"), ("x", ">-100"));
        var spread = Math.Sqrt(variance / (1 + variance));
        Assert.Null(answer.StandardError);
        Assert.Equal(seen / (1 + variance), answer.Mean, 1e-4 * spread);
        Assert.Equal(spread, answer.StandardDeviation, 1e-4 * spread);
        Assert.Equal(Normal.InvCDF(answer.Mean, spread, 0.025), answer.Lower, 1e-3 * spread);
    }

    [Fact]
    public void A_range_gives_the_truncated_normal()
    {
        var network = LinearNode.ToNetwork("pair", [new("x", [], 0, [], 1), new("y", ["x"], 3, [2], 1)], default);
        var mean = (Normal.PDF(0, 1, 1) - Normal.PDF(0, 1, 2.5)) / (Normal.CDF(0, 1, 2.5) - Normal.CDF(0, 1, 1));
        Assert.Equal(mean, DistributionOf(network, "x", ("x", "1..2.5")).Mean, 1e-6);
        var child = DistributionOf(network, "y", ("x", "[1, 2.5)"));
        Assert.Equal(3 + (2 * mean), child.Mean, 4 * child.StandardError.Value);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("flag", "yes")]
    [InlineData("bent", ">2")]
    [InlineData("rain", "0")]
    [InlineData("rain", ">0")]
    [InlineData("count", "40..43")]
    [InlineData("kind", "<=1")]
    [InlineData("cost", "0")]
    [InlineData("cost", "<15")]
    [InlineData("visits", "0")]
    [InlineData("visits", ">3")]
    public void Every_answer_is_that_of_the_draws_which_agree_with_the_evidence(string name, string value)
    {
        var draws = Sampler.Draw(Varied, 100_000, 7);
        var range = RestrictionReader.ParseRange(value) ?? RestrictionReader.ParseRange($"{value}..{value}");
        var column = draws.Variables.FirstOrDefault(each => each.Name == name);
        var numbers = range is null ? null : Observations.NumbersOf(column);
        bool Agrees(int row) => column is null || (range?.Contains(numbers[row]) ?? column.TextOf(row) == value);
        var kept = draws.SelectRows([.. Enumerable.Range(0, draws.RowCount).Where(Agrees)]);
        var query = new Query(Varied, null, column is null ? [] : [(name, value)], []);
        var answers = Posterior.Solve(query, Sampling.WhereNeeded, new());
        foreach (var answer in answers.Probabilities())
        {
            var node = Varied.Resolve(answer.Variable);
            var levels = Observations.Recode(kept.Variables[node], Varied.Nodes[node]);
            var share = (double)levels.CodeCounts[Varied.Nodes[node].LevelIndex.FindLabel(answer.Level)] / kept.RowCount;
            Assert.Equal(share, answer.Probability, (2.2 / Math.Sqrt(kept.RowCount)) + (4 * (answer.StandardError ?? 0)));
        }

        foreach (var node in Enumerable.Range(0, Varied.Nodes.Count).Where(node => Varied.Nodes[node].IsContinuous))
        {
            var answer = answers.DistributionOf(node, 0.95);
            var slack = (4.5 * answer.StandardDeviation / Math.Sqrt(kept.RowCount)) + (4 * (answer.StandardError ?? 0)) + 0.01;

            // Draws of whole numbers are rounded and their mean is not, which shows in a small count.
            slack += Varied.Nodes[node].Name == "visits" ? 0.05 : 0;
            Assert.Equal(kept.Variables[node].Measurements.Average(), answer.Mean, slack);
        }
    }

    [Theory]
    [InlineData("cost", "visits", "2")]
    [InlineData("cost", "visits", "0")]
    [InlineData("visits", "cost", "0")]
    public void Integration_over_a_pile_or_a_bounded_count_is_what_sampling_gives(string target, string other, string value)
    {
        var query = new Query(Varied, [target], [("x", "0.3"), (other, value)], []);
        var exact = Posterior.DistributionsOf(query, Sampling.WhereNeeded, 0.95, new())[0];
        var sampled = Posterior.DistributionsOf(query, new(400_000, 1), 0.95, new())[0];
        Assert.Null(exact.StandardError);
        Assert.Equal(sampled.Mean, exact.Mean, 4 * sampled.StandardError.Value);
        Assert.Equal(1, exact.Upper / sampled.Upper, 0.03);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Exact_answers_are_those_of_likelihood_weighting(int seed)
    {
        var random = new Random(seed);
        var row = VariedData(50, seed).SelectRows([0]).Variables;
        var hidden = row.Where(each => each.Measurements is null).Shuffle(random).Take(1 + (seed % 3)).ToList();
        hidden.Add(row.Where(each => each.Measurements is not null).Shuffle(random).First());
        var given = row.Except(hidden).Select(each => (each.Name, each.TextOf(0)));
        var query = new Query(Varied, hidden.Select(each => each.Name), given, []);
        var exact = Posterior.Of(query, Sampling.WhereNeeded, new());
        var sampled = Posterior.Of(query, new(40_000, seed), new());
        Assert.All(exact, each => Assert.Null(each.StandardError));
        Assert.All(exact, (each, i) => Assert.Equal(each.Probability, sampled[i].Probability, (5 * sampled[i].StandardError.Value) + 1e-3));
        Assert.Equal(
            sampled.Select(each => each.Probability),
            Posterior.Of(query, new(40_000, seed), new() { Threads = 1 }).Select(each => each.Probability)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Many_hidden_categories_get_the_sums_over_their_joint_levels(int seed)
    {
        var random = new Random(seed);
        var network = RandomData.Network(random, random.Next(5, 10), zeros: 0);
        int[] levels = [.. network.Nodes.Select(node => random.Next(5) == 0 ? random.Next(node.Levels.Count) : -1)];
        var given = network.Nodes.Select((node, i) => (node.Name, $"v{levels[i]}")).Where((_, i) => levels[i] >= 0);
        var query = new Query(network, null, given, []);
        var weights = PlainInference.Weights(network, levels);
        foreach (var (node, belief) in HybridPosterior.Of(query, query.OpenTargets, Sampling.WhereNeeded, new()))
        {
            var expected = weights[node].Select(weight => weight / weights[node].Sum());
            Assert.Equal(expected, ((LevelBelief)belief).Probabilities, (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Fact]
    public void Standard_errors_are_the_spread_of_the_answers_over_seeds()
    {
        var query = new Query(Varied, ["x", "group"], [("bent", "2"), ("rain", ">1")], []);
        Answers[] runs = [.. Enumerable.Range(1, 200).Select(seed => Posterior.Solve(query, new(1500, seed), new()))];
        static double RatioOf((double Value, double? Error)[] each) =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(each.Select(run => run.Value)) / each.Average(run => run.Error.Value);
        var means = runs.Select(run => run.DistributionOf(query.Targets[0], 0.95));
        Assert.InRange(RatioOf([.. means.Select(each => (each.Mean, each.StandardError))]), 0.85, 1.15);
        var shares = runs.Select(run => run.Probabilities()[^1]);
        Assert.InRange(RatioOf([.. shares.Select(each => (each.Probability, each.StandardError))]), 0.85, 1.15);
    }

    [Fact]
    public void Evidence_that_few_draws_reach_gets_a_warning_and_evidence_that_none_can_an_error()
    {
        List<string> warnings = [];
        Posterior.Of(new Query(Varied, ["x"], [("count", "75")], []), new(2000, 1), new() { Warn = warnings.Add });
        Assert.Contains(warnings, warning => warning.Contains("-SampleCount"));
        Refuses("ZeroProbability", () => DistributionOf(Varied, "x", ("rain", "<0")));
        Refuses("ZeroProbability", () => DistributionOf(Varied, "x", ("rain", "<0"), ("flag", "no")));
        Refuses("QueryTooLarge", () => Posterior.Of(new Query(Varied, null, [], []), new(int.MaxValue, 1), new()));
    }

    [Theory]
    [InlineData("x")]
    [InlineData("flag")]
    public void A_row_gets_the_answer_of_the_same_query_wherever_it_stands(string target)
    {
        var data = WithGaps(VariedData(60, 3), 0.25, 3);
        BnPrediction[] Predict(BnDataset rows, int threads) =>
            [.. new Predictions(Varied, target, rows, new() { Threads = threads }).Rows()];
        static double FigureOf(BnPrediction each) => each.Mean ?? each.Probabilities["yes"];
        var predictions = Predict(data, 2);
        var reversed = Predict(data.SelectRows([.. Enumerable.Range(0, 60).Reverse()]), 1);
        Assert.Equal(predictions.Select(FigureOf), reversed.Reverse().Select(FigureOf));
        Assert.InRange(predictions.Count(each => each.StandardError is not null), 1, 40);
        foreach (var (row, prediction) in predictions.Index())
        {
            var known = data.Variables.Where(each => each.Name != target && !each.IsMissing(row));
            var query = new Query(Varied, [target], known.Select(each => (each.Name, each.TextOf(row))), []);
            var answers = Posterior.Solve(query, Sampling.WhereNeeded, new());
            var expected = target == "x"
                ? answers.DistributionOf(query.Targets[0], 0.95).Mean
                : answers.Probabilities().Single(each => each.Level == "yes").Probability;
            Assert.Equal(expected, FigureOf(prediction), 1e-9 + (5 * (prediction.StandardError ?? 0)));
        }
    }

    [Fact]
    public void Filling_keeps_what_is_known_and_comes_nearer_than_a_columns_mean()
    {
        var whole = VariedData(600, 5);
        var punched = WithGaps(whole, 0.2, 5);
        var filled = Completion.Of(punched, Varied, new());
        foreach (var (before, after, truth) in punched.Variables.Zip(filled.Variables, whole.Variables))
        {
            int[] gaps = [.. Enumerable.Range(0, 600).Where(before.IsMissing)];
            Assert.Equal(0, after.MissingCount);
            Assert.All(Enumerable.Range(0, 600).Except(gaps), row => Assert.Equal(before.TextOf(row), after.TextOf(row)));
            if (truth.Measurements is { } values)
            {
                var plain = gaps.Sum(row => Math.Pow(values[row] - values.Average(), 2));
                Assert.InRange(gaps.Sum(row => Math.Pow(values[row] - after.Measurements[row], 2)) / plain, 0.05, 0.95);
            }
            else
            {
                Assert.InRange(gaps.Count(row => truth.TextOf(row) == after.TextOf(row)), 0.6 * gaps.Length, gaps.Length);
            }
        }

        Assert.All(filled.Variables[^1].Measurements, count => Assert.True(double.IsInteger(count)));
    }

    [Theory]
    [InlineData("x", "bent", true)]
    [InlineData("bent", "x", true)]
    [InlineData("kind", "count", false)]
    public void An_intervention_that_rests_on_an_arrow_directed_by_shape_says_so(string set, string target, bool warns)
    {
        var network = new BnNetwork("shaped", Varied.Nodes) { ShapeEdges = [new BnEdge("x", "bent", EdgeKind.Directed)] };
        List<string> warnings = [];
        Posterior.Of(new Query(network, [target], [], [(set, "1")]), new(1000, 1), new() { Warn = warnings.Add });
        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("x -> bent")));
    }

    private static BnDistribution DistributionOf(BnNetwork network, string target, params (string, string)[] given) =>
        Posterior.DistributionsOf(new Query(network, [target], given, []), Sampling.WhereNeeded, 0.95, new())[0];
}
