using FastBns.Data;

namespace FastBns;

/// <summary>What a network expects of a measurement, in its own units, given the evidence and the interventions.</summary>
public sealed class BnDistribution
{
    internal const double UsualConfidence = 0.95;

    internal BnDistribution() { }

    /// <summary>The variable's name.</summary>
    public string Variable { get; internal init; } = "";

    /// <summary>Its expected value.</summary>
    public double Mean { get; internal init; }

    /// <summary>How far single cases lie from the mean.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>The value that half of the cases are below.</summary>
    public double Median { get; internal init; }

    /// <summary>The low end of the central range that holds the share <see cref="Confidence"/> of the cases.</summary>
    public double Lower { get; internal init; }

    /// <summary>The high end of that range.</summary>
    public double Upper { get; internal init; }

    /// <summary>The share of the cases between <see cref="Lower"/> and <see cref="Upper"/>.</summary>
    public double Confidence { get; internal init; }

    /// <summary>That of a sampled mean; null for an exact one. It is the error of the sampling alone, and not that of the fit.</summary>
    public double? StandardError { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => $"{Variable}: {Wording.Rounded(Mean)} ({Wording.Rounded(Lower)} to {Wording.Rounded(Upper)})";
}
