using System.Globalization;
using FastBns.Data;
using FastBns.Fitting;
using FastBns.Graphs;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.Tests.Reference;
using FastBns.Validation;

namespace FastBns.Tests;

public class LagNetworkTests
{
    private static readonly InferenceOptions Quiet = new() { Warn = Assert.Fail };
    private static readonly BnDataset Training = Series(1, 4000);
    private static readonly BnNetwork Network = Fit(Training);

    [Fact]
    public void The_network_has_a_node_for_each_past_that_is_a_cause()
    {
        Assert.Equal(["A", "B", "A[t-1]", "A[t-2]"], Network.Nodes.Select(node => node.Name));
        Assert.Equal([0, 0, 1, 2], Network.Nodes.Select(node => node.Lag));
        Assert.Equal("A[t-1] -> A, A -> B, A[t-2] -> B", string.Join(", ", Network.Edges));
        Assert.Equal(2, Network.Lag);
    }

    [Fact]
    public void A_forecast_has_the_true_mean_and_spread_and_sees_nothing_of_its_own_row()
    {
        var data = Series(2, 500);
        var a = data.Column("A").Values;
        var forecasts = Predict(data, Horizon.EachRow)[2..];
        Assert.All(forecasts, row =>
        {
            Assert.Equal((0.8 * a[row.Row - 2]) - (0.7 * a[row.Row - 3]), row.Mean.Value, 0.15);
            Assert.Equal(Math.Sqrt(2), row.StandardDeviation.Value, 0.06);
        });
        Assert.InRange(forecasts.Count(row => row.Lower < row.ActualNumber && row.ActualNumber < row.Upper), 460, 487);
        Assert.All(Predict(data, Horizon.SameRow)[2..], row => Assert.Equal(a[row.Row - 1] - (0.7 * a[row.Row - 3]), row.Mean.Value, 0.15));
    }

    [Fact]
    public void The_next_row_of_each_series_is_forecast_as_it_would_be_once_it_came()
    {
        var whole = Series(3, 40);
        var timeline = new Timeline(
            new TimeFrame("Time", 5) { IsNumeric = true, SeriesColumn = "Host" },
            Simulation.Column(40, row => 5 * (row % 20)),
            [.. Enumerable.Range(0, 40)],
            [.. Enumerable.Range(0, 40).Select(row => row < 20 ? "x" : "y")]
        );
        whole = new BnDataset("two", whole.Variables) { Timeline = timeline, Breaks = whole.BrokenEvery(20).Breaks };
        var next = Predict(whole.SelectRows([.. Enumerable.Range(0, 39).Where(row => row != 19)]), Horizon.NextRow);
        var later = Predict(whole, Horizon.EachRow);
        Assert.Equal(
            [(later[19].Mean, "x", 95.0), (later[39].Mean, "y", (object)95.0)],
            next.Select(row => (row.Mean, row.Series, row.Time))
        );
        Assert.All(next, row => Assert.Null(row.Actual));

        // The first row of a series knows nothing of the series before it.
        Assert.Equal(later[0].Mean, later[20].Mean);
    }

    [PeerFact("Rscript", "--version")]
    public void A_forecast_is_that_of_least_squares_in_R()
    {
        var values = RandomSeries.Autoregression(new Random(4), 300, 0.7);
        var data = Simulation.Numbers(values);
        var listed = string.Join(",", values.Select(value => value.ToString("0.00000", CultureInfo.InvariantCulture)));
        var peer = Peer.Run("Rscript", "-e", $"x <- c({listed}); cat(predict(ar.ols(x, aic = FALSE, order.max = 1))$pred)");
        var next = new Predictions(Fit(data), "A", data, Quiet, horizon: Horizon.NextRow).Rows().Single();
        Assert.Equal(double.Parse(peer, CultureInfo.InvariantCulture), next.Mean.Value, 1e-3);
    }

    [Fact]
    public void The_likelihood_of_a_table_is_that_of_each_row_given_the_one_before()
    {
        var data = Tables.Of("A:" + string.Concat(Enumerable.Repeat("aaaaaabbbb", 30)));
        var network = new FitRequest().Fit(ScoreSearch.Learn(data, new ScoreSettings { Lag = 1 }), data, Quiet);
        var fit = Likelihood.Measure(network, Tables.Of("A:aab"), Quiet);
        var first = (180 / 299.0 * 5 / 6) + (119 / 299.0 * 29 / 119);
        Assert.Equal(Math.Log(first * 5 / 6 / 6), fit.LogLikelihood, 1e-9);
        Assert.Equal((1, 2), (fit.VariableCount, fit.ParameterCount));
    }

    [Fact]
    public void A_sample_is_a_series_that_gives_the_graph_again()
    {
        var sample = Sampler.Draw(Network, 3000, 1);
        Assert.Equal(["A", "B"], sample.Names());
        Assert.Equal(string.Join(", ", Network.Edges), ScoreSearch.Learn(sample, new ScoreSettings { Lag = 3 }).EdgeText());
        Assert.Equal(sample.Column("B").Values[..10], Sampler.Draw(Network, 10, 1).Column("B").Values);
    }

    [Fact]
    public void A_gap_is_filled_from_the_rows_before()
    {
        var filled = Completion.Of(Simulation.Numbers([3, 5, double.NaN], [0, 0, double.NaN]), Network, Quiet);
        Assert.Equal(["A", "B"], filled.Names());
        Assert.Equal(4, filled.Column("A").Values[2], 0.15);
        Assert.Equal(4 - (0.7 * 3), filled.Column("B").Values[2], 0.2);
    }

    [Fact]
    public void A_question_that_lacks_the_past_is_warned_of()
    {
        List<string> warnings = [];
        double MeanGiven(params (string, string)[] given) =>
            Posterior
                .DistributionsOf(new Query(Network, ["A"], given, []), Sampling.WhereNeeded, 0.95, new() { Warn = warnings.Add })[0].Mean;
        Assert.Equal(4, MeanGiven(("A[t-1]", "5")), 0.15);
        Assert.Empty(warnings);
        Assert.Equal(0, MeanGiven(), 0.3);
        Assert.Contains("'A[t-1]'", Assert.Single(warnings));
    }

    [Fact]
    public void Folds_are_blocks_of_time_and_a_forecast_has_the_error_of_the_noise()
    {
        var score =
            new CrossValidation(Series(5, 1000), "B", 4, 1) { IsForecast = true }.Run(new StatedKnowledge([], [], []), Quiet, lag: 2);
        var expected = Enumerable.Range(0, 998).Select(place => (place + 3, 1 + (4 * place / 998)));
        Assert.Equal(expected, score.Predictions.Select(row => (row.Row, row.Fold)));
        Assert.Equal(Math.Sqrt(2), score.Rmse.Value, 0.07);
    }

    private static BnPrediction[] Predict(BnDataset data, Horizon horizon) =>
        [.. new Predictions(Network, "B", data, Quiet, horizon: horizon).Rows()];

    private static BnNetwork Fit(BnDataset data) =>
        new FitRequest { Model = NetworkModel.Regression }.Fit(ScoreSearch.Learn(data, new ScoreSettings { Lag = 2 }), data, Quiet);

    private static BnDataset Series(int seed, int rows)
    {
        var random = new Random(seed);
        var a = RandomSeries.Autoregression(random, rows, 0.8);
        return Simulation.Numbers(a, Simulation.Column(rows, row => a[row] - (0.7 * a[Math.Max(0, row - 2)]) + random.NextNormal()));
    }
}
