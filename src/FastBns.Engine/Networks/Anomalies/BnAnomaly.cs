namespace FastBns;

/// <summary>How far one variable in one row is from what its causes call for.</summary>
public sealed class BnAnomaly
{
    internal BnAnomaly(int row, string variable, object value, object expected)
    {
        Row = row;
        Variable = variable;
        Value = value;
        Expected = expected;
    }

    /// <summary>The row's number in its source, from 1.</summary>
    public int Row { get; }

    /// <summary>The row's time; null if the data has no column of times.</summary>
    public object? Time { get; internal init; }

    /// <summary>The series that the row belongs to; null if the data has no column for that.</summary>
    public string? Series { get; internal init; }

    /// <summary>The variable's name.</summary>
    public string Variable { get; }

    /// <summary>What the row holds: a number for a measurement, and a label for a category.</summary>
    public object Value { get; }

    /// <summary>What the variable's causes called for, in the same terms.</summary>
    public object Expected { get; }

    /// <summary><see cref="OwnScore"/>, lowered as far as the anomaly did not reach the target, if there is one.</summary>
    public double Score { get; internal init; }

    /// <summary>Minus the decimal logarithm of the chance of such a deviation, given the causes. So 3 is one in a thousand.</summary>
    public double OwnScore { get; internal init; }

    /// <summary>Whether it is beyond what chance gives among all the cells examined, and made the target unusual, if any.</summary>
    public bool IsSignificant { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"Row {Row}: {Variable} is {BnVariable.ShortenNumber(Value)}, expected {BnVariable.ShortenNumber(Expected)} (score {Score:0.0})"
        );
}
