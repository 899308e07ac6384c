namespace FastBns;

/// <summary>The prediction for one row, by the network that was learned without its fold.</summary>
public sealed class BnHeldOutRow
{
    internal BnHeldOutRow(int row, int fold, BnPrediction prediction, BnPrediction? before = null)
    {
        Row = row;
        Fold = fold;
        Predicted = prediction.Mean ?? (object)prediction.Predicted!;
        Actual = prediction.ActualNumber ?? (object)prediction.Actual!;
        Probabilities = prediction.Probabilities;
        Lower = prediction.Lower;
        Upper = prediction.Upper;
        Last = before?.ActualNumber ?? (object?)before?.Actual;
    }

    /// <summary>The row's number in the dataset, from 1.</summary>
    public int Row { get; }

    /// <summary>The number of its fold, from 1.</summary>
    public int Fold { get; }

    /// <summary>The label of the most probable level, or the mean of a measurement as a number.</summary>
    public object Predicted { get; }

    /// <summary>What the row holds, likewise.</summary>
    public object Actual { get; }

    /// <summary>The probability of every level, by its label; null for a measurement.</summary>
    public IReadOnlyDictionary<string, double>? Probabilities { get; }

    /// <summary>The low end of a measurement's 95% interval; null for a category.</summary>
    public double? Lower { get; }

    /// <summary>The high end of that interval.</summary>
    public double? Upper { get; }

    /// <summary>For a forecast, what the row before holds.</summary>
    internal object? Last { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"Row {Row}: {Predicted:G5} for {Actual}");
}
