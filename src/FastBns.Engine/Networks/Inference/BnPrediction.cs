namespace FastBns;

/// <summary>The most probable level of a variable in one row, given the rest of the row.</summary>
public sealed class BnPrediction
{
    internal BnPrediction() { }

    /// <summary>The row's number, from 1.</summary>
    public int Row { get; internal init; }

    /// <summary>The level; null if the network rules the row out.</summary>
    public string? Predicted { get; internal init; }

    /// <summary>The probability of that level.</summary>
    public double? Probability { get; internal init; }

    /// <summary>What the row itself holds, in the network's terms where it can be; null for a gap.</summary>
    public string? Actual { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Row {Row}: {BnVariable.ShortenLevel(Predicted ?? "")} ({Probability:0.000})");
}
