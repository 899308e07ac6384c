using FastBns.Data;
using FastBns.Inference;

namespace FastBns;

/// <summary>What a network expects of a variable in one row, given the rest of the row.</summary>
public sealed class BnPrediction
{
    private readonly IReadOnlyList<string>? labels;
    private readonly LevelBelief? levels;
    private readonly BnDistribution? distribution;

    // The trend and cycles that were taken off the column, and that the network knows nothing of.
    private readonly double baseline;

    internal BnPrediction(int row, IReadOnlyList<string> labels, LevelBelief? levels, string? actual)
    {
        Row = row;
        Actual = actual;
        this.labels = labels;
        this.levels = levels;
    }

    internal BnPrediction(int row, BnDistribution? distribution, string? actual, double actualNumber, double baseline)
    {
        Row = row;
        ActualNumber = double.IsNaN(actualNumber) ? null : actualNumber;
        Actual = baseline != 0 && ActualNumber is { } number ? Interval.TextOf(number) : actual;
        this.baseline = baseline;
        this.distribution = distribution;
    }

    /// <summary>The row's number, from 1.</summary>
    public int Row { get; internal set; }

    /// <summary>The row's time, as a date or a number; null if the data has no column of times.</summary>
    public object? Time { get; internal set; }

    /// <summary>The row's series; null if the data has no column for that.</summary>
    public string? Series { get; internal set; }

    /// <summary>The most probable level, or the text of a measurement's mean; null if the network rules the row out.</summary>
    public string? Predicted => Mean is { } mean ? Interval.TextOf(mean) : levels is null ? null : labels![levels.MostProbable];

    /// <summary>The probability of that level; null for a measurement.</summary>
    public double? Probability => levels?.Probabilities[levels.MostProbable];

    /// <summary>What the row itself holds, in the network's terms where it can be; null for a gap.</summary>
    public string? Actual { get; }

    /// <summary>The probability of every level, by its label; null for a measurement.</summary>
    public IReadOnlyDictionary<string, double>? Probabilities =>
        levels is null ? null : field ??= new LevelProbabilities(labels!, levels.Probabilities);

    /// <summary>The expected value of a measurement; null for a category.</summary>
    public double? Mean => distribution?.Mean + baseline;

    /// <summary>How far the measurement is expected to lie from that.</summary>
    public double? StandardDeviation => distribution?.StandardDeviation;

    /// <summary>The low end of the interval that should hold the row's measurement.</summary>
    public double? Lower => distribution?.Lower + baseline;

    /// <summary>The high end of that interval.</summary>
    public double? Upper => distribution?.Upper + baseline;

    /// <summary>That of the probability or the mean, if the row's gaps were sampled; else null.</summary>
    public double? StandardError => distribution?.StandardError ?? levels?.Errors?[levels.MostProbable];

    internal bool IsOfMeasurement => labels is null;

    internal double? ActualNumber { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        (Mean, Lower, Upper) is (double mean, double lower, double upper)
            ? $"Row {Row}: {Wording.Rounded(mean)} ({Wording.Rounded(lower)} to {Wording.Rounded(upper)})"
            : FormattableString.Invariant($"Row {Row}: {BnVariable.ShortenLevel(Predicted ?? "")} ({Probability:0.000})");
}
