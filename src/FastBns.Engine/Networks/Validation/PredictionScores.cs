using FastBns.Data;

namespace FastBns.Validation;

/// <summary>Scores the held-out predictions of all folds together.</summary>
internal static class PredictionScores
{
    // Keeps the loss finite where a probability was rounded to zero.
    private const double LeastProbability = 1e-15;

    /// <param name="target">The column.</param>
    /// <param name="rows">Every row that has it.</param>
    /// <param name="folds">Their number.</param>
    public static BnPredictionScore Of(BnVariable target, BnHeldOutRow[] rows, int folds) =>
        target.Measurements is not null ? OfMeasurement(target, rows, folds) : OfCategory(target, rows, folds);

    /// <summary>
    /// The chance that a case outranks a control of its own fold, with a tie as a half. Across folds, a fold with more cases has fewer in
    /// training, so even a constant guess would score below a half. Folds too small for such pairs are taken together.
    /// </summary>
    public static double AucOf(IEnumerable<(double Score, bool IsCase)>[] folds)
    {
        (double Wins, double Pairs)[] counts = Array.ConvertAll(folds, CountWins);
        if (counts.Sum(each => each.Pairs) == 0)
        {
            counts = [CountWins(folds.SelectMany(rows => rows))];
        }

        return counts.Sum(each => each.Wins) / counts.Sum(each => each.Pairs);
    }

    private static (double Wins, double Pairs) CountWins(IEnumerable<(double Score, bool IsCase)> rows)
    {
        double controlsBelow = 0,
            cases = 0,
            wins = 0;
        foreach (IGrouping<double, bool> tied in rows.GroupBy(row => row.Score, row => row.IsCase).OrderBy(tied => tied.Key))
        {
            int ownCases = tied.Count(isCase => isCase),
                ownControls = tied.Count() - ownCases;
            wins += ownCases * (controlsBelow + (ownControls / 2.0));
            cases += ownCases;
            controlsBelow += ownControls;
        }

        return (wins, cases * controlsBelow);
    }

    private static BnPredictionScore OfMeasurement(BnVariable target, BnHeldOutRow[] rows, int folds)
    {
        double[] means = ForEachTrainingSet(rows, folds, training => training.Average(row => (double)row.Actual));
        double RmseOf(Func<BnHeldOutRow, double> guess) => Math.Sqrt(rows.Average(row => Math.Pow(guess(row) - (double)row.Actual, 2)));
        return new BnPredictionScore
        {
            Target = target.Name,
            Rmse = RmseOf(row => (double)row.Predicted),
            BaselineRmse = RmseOf(row => (double?)row.Last ?? means[row.Fold - 1]),
            Coverage = ShareOf(rows, row => row.Lower <= (double)row.Actual && (double)row.Actual <= row.Upper),
            Folds = folds,
            Predictions = ReadableList.Of(rows),
        };
    }

    private static BnPredictionScore OfCategory(BnVariable target, BnHeldOutRow[] rows, int folds)
    {
        // Half a row for each level gives one that training lacks a probability.
        Dictionary<string, double> SharesIn(BnHeldOutRow[] training)
        {
            Dictionary<string, int> counts = training.CountBy(row => (string)row.Actual).ToDictionary();
            double total = training.Length + (target.Levels.Count / 2.0);
            return target.Levels.ToDictionary(level => level, level => (counts.GetValueOrDefault(level) + 0.5) / total);
        }

        Dictionary<string, double>[] shares = ForEachTrainingSet(rows, folds, SharesIn);
        string[] commonest = Array.ConvertAll(shares, own => target.Levels.MaxBy(level => own[level])!);
        Dictionary<(int, object?), Dictionary<string, double>> after = [];
        Dictionary<string, double> SharesAfter(BnHeldOutRow row) =>
            after.GetValueOrDefault((row.Fold, row.Last))
            ?? (after[(row.Fold, row.Last)] = SharesIn(Array.FindAll(rows, own => own.Fold != row.Fold && own.Last!.Equals(row.Last))));
        double LossOf(Func<BnHeldOutRow, IReadOnlyDictionary<string, double>> guess) =>
            rows.Average(row => -Math.Log(Math.Max(LeastProbability, guess(row)[(string)row.Actual])));
        return new BnPredictionScore
        {
            Target = target.Name,
            Accuracy = ShareOf(rows, row => row.Actual.Equals(row.Predicted)),
            BaselineAccuracy = ShareOf(rows, row => row.Actual.Equals(row.Last ?? commonest[row.Fold - 1])),
            Auc = target.Levels.Average(level =>
                AucOf([.. rows.GroupBy(row => row.Fold, row => (row.Probabilities![level], row.Actual.Equals(level)))])
            ),
            LogLoss = LossOf(row => row.Probabilities!),
            BaselineLogLoss = LossOf(row => row.Last is null ? shares[row.Fold - 1] : SharesAfter(row)),
            Folds = folds,
            Predictions = ReadableList.Of(rows),
        };
    }

    private static T[] ForEachTrainingSet<T>(BnHeldOutRow[] rows, int folds, Func<BnHeldOutRow[], T> summarize) =>
        [.. Enumerable.Range(1, folds).Select(fold => summarize(Array.FindAll(rows, row => row.Fold != fold)))];

    private static double ShareOf(BnHeldOutRow[] rows, Func<BnHeldOutRow, bool> counts) => (double)rows.Count(counts) / rows.Length;
}
