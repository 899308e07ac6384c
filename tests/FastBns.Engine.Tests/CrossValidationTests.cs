using FastBns.Graphs;
using FastBns.Tests.Reference;
using FastBns.Validation;
using static FastBns.Tests.MixedNetworks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class CrossValidationTests
{
    private static readonly StatedKnowledge Nothing = new([], [], []);

    [Theory]
    [InlineData("flag")]
    [InlineData("wide")]
    public void A_rows_prediction_owes_nothing_to_the_other_rows_of_its_fold(string target)
    {
        var data = VariedData(400, 1);
        BnHeldOutRow[] FirstFoldOf(BnDataset rows) =>
            [.. new CrossValidation(rows, target, 4, 1).Run(Nothing, new()).Predictions.Where(row => row.Fold == 1)];
        var before = FirstFoldOf(data);
        HashSet<int> spoiled = [.. before.Skip(10).Select(row => row.Row - 1)];
        BnVariable Spoiled(BnVariable column) =>
            column.Measurements is { } values
                ? Measured(column.Name, values.Select((value, row) => spoiled.Contains(row) ? 7 - (3 * value) : value))
            : column.Name == target ? column
            : Labelled(column.Name, Enumerable.Range(0, 400).Select(row => spoiled.Contains(row) ? "new" : column.TextOf(row)));
        var after = FirstFoldOf(new BnDataset("spoiled", data.Variables.Select(Spoiled)));
        static string TextOf(BnHeldOutRow row) => $"{row.Row} {row.Predicted} {row.Lower} {row.Probabilities?["yes"]}";
        Assert.Equal(before.Take(10).Select(TextOf), after.Take(10).Select(TextOf));
        Assert.NotEqual(before.Skip(10).Select(TextOf), after.Skip(10).Select(TextOf));
    }

    [Fact]
    public void The_error_is_that_of_the_noise_and_the_baseline_that_of_the_column()
    {
        var data = VariedData(2000, 2);
        var score = new CrossValidation(new BnDataset("two", data.Variables.Skip(1).Take(2)), "bent", 5, 1).Run(Nothing, new());
        Assert.Equal(0.5, score.Rmse.Value, 0.03);
        Assert.Equal(
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(data.Variables[2].Measurements),
            score.BaselineRmse.Value,
            0.01
        );
        Assert.Equal(0.95, score.Coverage.Value, 0.015);
        Assert.Null(score.Auc);
    }

    [Fact]
    public void Columns_of_noise_predict_no_better_than_the_baseline()
    {
        var random = new Random(1);
        var noise = Enumerable.Range(0, 30).Select(i => Measured($"n{i}", Simulation.Column(300, _ => random.NextNormal())));
        var data = new BnDataset("noise", [.. noise, Labelled("y", Enumerable.Range(0, 300).Select(row => row % 3 == 0 ? "a" : "b"))]);
        var score = new CrossValidation(data, "y", 5, 1).Run(Nothing, new());
        Assert.Equal(2.0 / 3, score.BaselineAccuracy.Value, 1e-12);
        Assert.InRange(score.Auc.Value, 0.4, 0.56);
        Assert.InRange(score.LogLoss.Value - score.BaselineLogLoss.Value, -0.005, 0.03);
        Assert.All(score.Predictions.GroupBy(row => row.Fold), fold => Assert.Equal(20, fold.Count(row => row.Actual is "a")));
    }

    [Fact]
    public void Gaps_a_level_of_one_row_and_a_column_of_one_value_are_borne()
    {
        var data = WithGaps(VariedData(200, 3), 0.1, 3);
        var rare = BnVariable.FromLabels(
            "y",
            [
                .. Enumerable
                    .Range(0, 200)
                    .Select(row =>
                        row == 0 ? "rare"
                        : row < 8 ? null
                        : $"v{row % 2}"
                    ),
            ]
        );
        var lone = Measured("lone", Simulation.Column(200, row => row == 50 ? 1.5 : double.NaN));
        var score = new CrossValidation(new BnDataset("odd", [.. data.Variables, rare, lone]), "y", 3, 1).Run(Nothing, new());
        Assert.Equal(193, score.RowCount);
        Assert.InRange(score.LogLoss.Value, 0.6, 0.9);
        Refuses("TooFewRows", () => new CrossValidation(data.FirstRows(8), "x", 5, 1).Run(Nothing, new()));
    }

    [Fact]
    public void The_area_is_the_share_of_pairs_in_the_right_order()
    {
        var random = new Random(1);
        (double Score, bool IsCase)[] rows =
        [
            .. Enumerable.Range(0, 200).Select(row => ((double)random.Next(8) + (row % 3), row % 3 == 2)),
        ];
        var pairs =
            from one in rows
            from other in rows
            where one.IsCase && !other.IsCase
            select (1 + Math.Sign(one.Score - other.Score)) / 2.0;
        Assert.Equal(pairs.Average(), PredictionScores.AucOf([rows]), 1e-12);

        // A guess that is constant within each fold ranks nothing, and folds of one row are taken together.
        Assert.Equal(0.5, PredictionScores.AucOf([[(0.1, true), (0.1, true), (0.1, false)], [(0.2, true), (0.2, false), (0.2, false)]]));
        Assert.Equal(pairs.Average(), PredictionScores.AucOf([.. rows.Chunk(1)]), 1e-12);
    }
}
