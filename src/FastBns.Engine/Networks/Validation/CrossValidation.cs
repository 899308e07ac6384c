using FastBns.Checks;
using FastBns.Data;
using FastBns.Fitting;
using FastBns.Graphs;
using FastBns.Inference;
using FastBns.Learning;
using FastBns.Networks;

namespace FastBns.Validation;

/// <summary>Predicts a column in each fold of the rows, by a regression network that is learned from the other folds alone.</summary>
internal sealed class CrossValidation
{
    public const int UsualFolds = 5;

    private const int FewestTrainingRows = 10;

    private readonly BnDataset dataset;
    private readonly BnVariable target;
    private readonly int folds;
    private readonly long seed;

    // From 1, with 0 for a row that lacks the target, which is always trained on.
    private readonly int[] foldOfRow;

    public CrossValidation(BnDataset data, string targetName, int folds, long seed)
    {
        this.folds = folds;
        this.seed = seed;

        // Whether the target is a measurement must be the same in every fold.
        string name = NameIndex.Of(data).Names[NameIndex.Of(data).Resolve(targetName)];
        target = NumberLabels.AsMeasurements(data).Variables.First(column => column.Name == name).WithoutUnusedLevels();
        dataset = new BnDataset(data.Name, data.Variables.Select(column => column.Name == name ? target : column));
        foldOfRow = DealRows();
    }

    /// <summary>Learns a graph in each fold, by the robust score search.</summary>
    public BnPredictionScore Run(StatedKnowledge knowledge, InferenceOptions options)
    {
        ScoreSettings settings = new()
        {
            Robust = true,
            Threads = options.Threads,
            Required = knowledge.Required,
            Forbidden = knowledge.Forbidden,
            Tier = knowledge.Tiers,
        };
        return Run(training => new ScoreRun(training, settings, new RunOptions { Cancellation = options.Cancellation }).Learn(), options);
    }

    public BnPredictionScore Run(BnGraph graph, InferenceOptions options)
    {
        if (graph.Dataset is { } learnedFrom && learnedFrom.Name == dataset.Name && learnedFrom.RowCount == dataset.RowCount)
        {
            options.Warn(
                "The graph was learned from these rows, the held-out ones too, so the scores may be too good. "
                    + "Leave out -Graph to learn one in each fold."
            );
        }

        return Run(_ => graph, options);
    }

    /// <summary>What the single folds would warn of is not passed on: the scores show what it costs.</summary>
    private BnPredictionScore Run(Func<BnDataset, BnGraph> graphOf, InferenceOptions options)
    {
        InferenceOptions quiet = options with { Warn = _ => { }, Progress = null };
        List<BnHeldOutRow> results = [];
        for (int fold = 1; fold <= folds; fold++)
        {
            options.Progress?.Invoke((fold - 1.0) / folds);
            int[] heldOut = RowsWhere(own => own == fold);
            BnDataset training = TrainingSetOf(RowsWhere(own => own != fold));
            BnNetwork network = new FitRequest { Robust = true }.Fit(graphOf(training), training, quiet);
            Predictions predictions = new(network, target.Name, dataset.SelectRows(heldOut), quiet, new Sampling(null, seed));
            if (predictions.Failure is { } failure)
            {
                throw failure;
            }

            results.AddRange(predictions.Rows().Select(prediction => new BnHeldOutRow(heldOut[prediction.Row - 1] + 1, fold, prediction)));
        }

        return PredictionScores.Of(target, [.. results.OrderBy(result => result.Row)], folds);
    }

    private static BnVariable ConstantLike(BnVariable column) =>
        column.IsContinuous
            ? new BnVariable(column.Name, new double[column.Length])
            : new BnVariable(column.Name, ["none"], DiscreteColumn.Create(column.Length, 1, _ => 0));

    private int[] RowsWhere(Func<int, bool> hasFold) => [.. Enumerable.Range(0, dataset.RowCount).Where(row => hasFold(foldOfRow[row]))];

    /// <summary>
    /// Bins were cut with all rows in sight, so they are cut again. The target keeps all its levels, so that each has a probability.
    /// A column that is left without values becomes a constant.
    /// </summary>
    private BnDataset TrainingSetOf(int[] rows)
    {
        BnVariable Trained(BnVariable column) =>
            column.MissingCount == column.Length ? ConstantLike(column)
            : column.IsBinned ? QuantileBins.Cut(column.Name, column.Measurements!, MeasurementBins.UsualCount).With(column.Style, null)
            : column.Name == target.Name ? column
            : column.WithoutUnusedLevels();
        return new BnDataset(dataset.Name, dataset.SelectRows(rows).Variables.Select(Trained));
    }

    /// <summary>Deals the rows in turn, each level's at random, so that every fold has its share of each level.</summary>
    private int[] DealRows()
    {
        int[] rows = [.. Enumerable.Range(0, dataset.RowCount).Where(row => !target.IsMissing(row))];
        string name = Wording.Quote(target.Name);
        if (rows.Length < folds || rows.Length - Math.Ceiling((double)rows.Length / folds) < FewestTrainingRows)
        {
            throw new BnException(
                "TooFewRows",
                $"{name} has a value in {Wording.Count(rows.Length, "row")}, too few for {folds} folds. Get more rows, or change -Folds."
            );
        }

        if (rows.Select(target.TextOf).Distinct().Take(2).Count() < 2)
        {
            throw new BnException("ConstantVariable", $"{name} has only one value, so there is nothing to predict. Choose another target.");
        }

        new SeededRandom(seed, 0).Shuffle<int>(rows);
        int[] dealt = new int[dataset.RowCount];
        foreach ((int place, int row) in rows.OrderBy(row => target.Measurements is null ? target.Codes![row] : 0).Index())
        {
            dealt[row] = (place % folds) + 1;
        }

        return dealt;
    }
}
