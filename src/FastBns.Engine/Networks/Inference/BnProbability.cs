namespace FastBns;

/// <summary>The probability of one level of a variable.</summary>
public sealed class BnProbability
{
    internal BnProbability() { }

    /// <summary>The variable's name.</summary>
    public string Variable { get; internal init; } = "";

    /// <summary>The level's label.</summary>
    public string Level { get; internal init; } = "";

    /// <summary>Its probability, given the evidence and the interventions.</summary>
    public double Probability { get; internal init; }

    /// <summary>That of a sampled answer; null for an exact one.</summary>
    public double? StandardError { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"P({Variable} = {BnVariable.ShortenLevel(Level)}) = {Probability:G4}");
}
