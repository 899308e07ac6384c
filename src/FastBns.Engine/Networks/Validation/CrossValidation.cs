using FastBns.Checks;
using FastBns.Data;
using FastBns.Fitting;
using FastBns.Graphs;
using FastBns.Inference;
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

    public CrossValidation(BnDataset data, string targetName, int folds, long seed)
    {
        this.folds = folds;
        this.seed = seed;

        // Whether the target is a measurement must be the same in every fold.
        string name = NameIndex.Of(data).Names[NameIndex.Of(data).Resolve(targetName)];
        target = NumberLabels.AsMeasurements(data).Variables.First(column => column.Name == name).WithoutUnusedLevels();
        dataset = data.With(data.Variables.Select(column => column.Name == name ? target : column));
    }

    /// <summary>Whether a row is predicted from the rows before it alone.</summary>
    public bool IsForecast { get; init; }

    /// <summary>Learns a graph in each fold, by the robust score search.</summary>
    public BnPredictionScore Run(StatedKnowledge knowledge, InferenceOptions options, int lag = 0)
    {
        ScoreSettings settings = new() { Robust = true, Threads = options.Threads, Knowledge = knowledge, Lag = lag };
        return Run(training => ScoreSearch.Learn(training, settings, options.Cancellation), lag, options);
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

        return Run(_ => graph, graph.Lag, options);
    }

    /// <summary>What the single folds would warn of is not passed on: the scores show what it costs.</summary>
    private BnPredictionScore Run(Func<BnDataset, BnGraph> graphOf, int lag, InferenceOptions options)
    {
        SettingRules.Check(!IsForecast || lag > 0, "A forecast needs lags. Pass -Lag, or a -Graph that has some.");

        // The other rows are always trained on.
        int[] scored = RowsToScore(lag),
            foldOfRow = lag > 0 || dataset.IsSeries ? CutBlocks(scored) : DealRows(scored);
        int[] RowsWhere(Func<int, bool> hasFold) => [.. Enumerable.Range(0, dataset.RowCount).Where(row => hasFold(foldOfRow[row]))];
        InferenceOptions quiet = options with { Warn = _ => { }, Progress = null };
        List<BnHeldOutRow> results = [];
        for (int fold = 1; fold <= folds; fold++)
        {
            options.Progress?.Invoke((fold - 1.0) / folds);
            int[] heldOut = RowsWhere(own => own == fold);
            BnDataset training = TrainingSetOf(RowsWhere(own => own != fold));
            BnNetwork network = new FitRequest { Robust = true }.Fit(graphOf(training), training, quiet);

            // A held-out row brings the rows before it, whichever fold they are in.
            int[] shown = [.. heldOut.SelectMany(row => Enumerable.Range(row - lag, lag + 1)).Where(row => row >= 0).Distinct()];
            Horizon horizon = IsForecast ? Horizon.EachRow : Horizon.SameRow;
            Sampling sampling = new(null, seed);
            Predictions predictions = new(network, target.Name, dataset.SelectRows(shown), quiet, sampling, horizon: horizon);
            if (predictions.Failure is { } failure)
            {
                throw failure;
            }

            BnPrediction[] made = [.. predictions.Rows()];
            BnHeldOutRow ResultAt(int place) => new(dataset.NumberOf(shown[place]), fold, made[place], IsForecast ? made[place - 1] : null);
            results.AddRange(Enumerable.Range(0, shown.Length).Where(place => foldOfRow[shown[place]] == fold).Select(ResultAt));
        }

        return PredictionScores.Of(target, [.. results.OrderBy(result => result.Row)], folds);
    }

    private static BnVariable ConstantLike(BnVariable column) =>
        column.IsContinuous
            ? new BnVariable(column.Name, new double[column.Length])
            : new BnVariable(column.Name, ["none"], DiscreteColumn.Create(column.Length, 1, _ => 0));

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
        BnDataset part = dataset.SelectRows(rows);
        return part.With(part.Variables.Select(Trained));
    }

    /// <summary>Those that have the target. A forecast also needs its past, and the last value for its baseline.</summary>
    private int[] RowsToScore(int lag)
    {
        int[] pasts = IsForecast ? LagWindow.PastsOf(dataset) : [];
        bool IsScored(int row) => !target.IsMissing(row) && (!IsForecast || (pasts[row] >= lag && !target.IsMissing(row - 1)));
        int[] rows = [.. Enumerable.Range(0, dataset.RowCount).Where(IsScored)];
        string name = Wording.Quote(target.Name),
            has = IsForecast ? "has a value and a past" : "has a value";
        if (rows.Length < folds || rows.Length - Math.Ceiling((double)rows.Length / folds) < FewestTrainingRows)
        {
            throw new BnException(
                "TooFewRows",
                $"{name} {has} in {Wording.Count(rows.Length, "row")}, too few for {folds} folds. Get more rows, or change -Folds."
            );
        }

        if (rows.Select(target.TextOf).Distinct().Take(2).Count() < 2)
        {
            throw new BnException("ConstantVariable", $"{name} has only one value, so there is nothing to predict. Choose another target.");
        }

        return rows;
    }

    /// <summary>Each row's fold, from 1, as one stretch of time. Neighbouring rows in two folds would give each other away.</summary>
    private int[] CutBlocks(int[] known)
    {
        int[] cut = new int[dataset.RowCount];
        foreach ((int place, int row) in known.OrderBy(row => dataset.Timeline?.Times[row]).Index())
        {
            cut[row] = (int)((long)place * folds / known.Length) + 1;
        }

        return cut;
    }

    /// <summary>Deals the rows in turn, each level's at random, so that every fold has its share of each level.</summary>
    private int[] DealRows(int[] known)
    {
        int[] rows = [.. known];
        new SeededRandom(seed, 0).Shuffle<int>(rows);
        int[] dealt = new int[dataset.RowCount];
        foreach ((int place, int row) in rows.OrderBy(row => target.Measurements is null ? target.Codes![row] : 0).Index())
        {
            dealt[row] = (place % folds) + 1;
        }

        return dealt;
    }
}
