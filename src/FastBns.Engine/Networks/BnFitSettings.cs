namespace FastBns;

/// <summary>The settings that a network was fitted with.</summary>
public sealed record BnFitSettings
{
    internal BnFitSettings() { }

    /// <summary>The kind of its nodes.</summary>
    public NetworkModel Model { get; internal init; }

    /// <summary>Whether numbers with many values were taken as measurements, and wild values as gaps.</summary>
    public bool Robust { get; internal init; }

    /// <summary>The pseudo-count added to every cell of a table; null if tables were smoothed towards a simpler fit.</summary>
    public double? Prior { get; internal init; }

    /// <summary>Whether rows with gaps were used too.</summary>
    public bool EM { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Model}{(Robust ? ", robust" : "")}{(Prior is null ? "" : ", prior ")}{Prior}{(EM ? ", EM" : "")}");
}
