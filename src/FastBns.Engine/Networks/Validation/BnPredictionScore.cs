using FastBns.Data;

namespace FastBns;

/// <summary>
/// How well networks predict a column in rows that they did not learn from. Each baseline is the score of a guess that ignores the other
/// columns. A figure that does not apply to the kind of the column is null.
/// </summary>
public sealed class BnPredictionScore
{
    internal BnPredictionScore() { }

    /// <summary>The column that was predicted.</summary>
    public string Target { get; internal init; } = "";

    /// <summary>The share of rows whose most probable level is the right one.</summary>
    public double? Accuracy { get; internal init; }

    /// <summary>That of always guessing the commonest level or, for a forecast, the last one.</summary>
    public double? BaselineAccuracy { get; internal init; }

    /// <summary>The area under the ROC curve. With more than two levels, its mean over each level against the rest.</summary>
    public double? Auc { get; internal init; }

    /// <summary>One half, which is the area of any guess that is the same for all rows.</summary>
    public double? BaselineAuc => Auc is null ? null : 0.5;

    /// <summary>The mean of minus the natural logarithm of the right level's probability. Lower is better.</summary>
    public double? LogLoss { get; internal init; }

    /// <summary>That of giving each level its share of the training rows or, for a forecast, of those after the same level.</summary>
    public double? BaselineLogLoss { get; internal init; }

    /// <summary>The root of the mean squared error, in the column's units.</summary>
    public double? Rmse { get; internal init; }

    /// <summary>That of always guessing the mean of the training rows or, for a forecast, the last value.</summary>
    public double? BaselineRmse { get; internal init; }

    /// <summary>The share of rows whose measurement is in its 95% interval.</summary>
    public double? Coverage { get; internal init; }

    /// <summary>The rows that were predicted, which are those that have the target and, for a forecast, a past.</summary>
    public int RowCount => Predictions.Count;

    /// <summary>The number of parts that the rows were divided into.</summary>
    public int Folds { get; internal init; }

    /// <summary>Each of those rows with its prediction, in the order of the dataset.</summary>
    public IReadOnlyList<BnHeldOutRow> Predictions { get; internal init; } = [];

    /// <inheritdoc/>
    public override string ToString() =>
        Rmse is { } error
            ? $"{Target}: RMSE {Wording.Rounded(error)}, against {Wording.Rounded(BaselineRmse!.Value)}"
            : FormattableString.Invariant($"{Target}: accuracy {Accuracy:0.000}, against {BaselineAccuracy:0.000}; AUC {Auc:0.000}");
}
