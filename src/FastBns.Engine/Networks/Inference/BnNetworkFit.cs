using FastBns.Data;

namespace FastBns;

/// <summary>How well a network accounts for a dataset. Logarithms are natural, and higher is better.</summary>
public sealed class BnNetworkFit
{
    internal BnNetworkFit() { }

    /// <summary>The name of the network that was measured.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The network's variables that the dataset has. Only results over the same variables and rows can be compared.</summary>
    public int VariableCount { get; internal init; }

    /// <summary>The logarithm of the probability, or the density, of all that the rows observe. Gaps are summed out.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>That of the log-likelihood, if some gaps were sampled; else null.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The log-likelihood for each row on average.</summary>
    public double PerRow => LogLikelihood / RowCount;

    /// <summary>The log-likelihood less half the parameters times ln(rows).</summary>
    public double Bic => LogLikelihood - (ParameterCount * Math.Log(RowCount) / 2);

    /// <summary>The network's free probabilities and coefficients.</summary>
    public long ParameterCount { get; internal init; }

    /// <summary>The rows of the dataset.</summary>
    public int RowCount { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"Log-likelihood {LogLikelihood:0.0}, {PerRow:0.0000} per row, for {Name} on {Wording.Count(VariableCount, "variable")}"
        );
}
