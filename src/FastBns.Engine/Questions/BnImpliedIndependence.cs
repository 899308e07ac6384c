using FastBns.Independence;

namespace FastBns;

/// <summary>An independence that a graph claims, with its test on data.</summary>
public sealed class BnImpliedIndependence
{
    private readonly TestResult result;

    internal BnImpliedIndependence(string x, string y, IReadOnlyList<string> given, TestResult result)
    {
        X = x;
        Y = y;
        Given = given;
        this.result = result;
    }

    /// <summary>The variable that comes first among the causes.</summary>
    public string X { get; }

    /// <summary>The other.</summary>
    public string Y { get; }

    /// <summary>The set that should make them independent.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>That of this test alone; 1 when there was nothing to test.</summary>
    public double PValue => result.PValue;

    /// <summary>The p-value corrected for the number of tests, by Holm's method.</summary>
    public double AdjustedPValue { get; internal init; }

    /// <summary>Whether the data do not refute it, which is when the adjusted p-value is above alpha.</summary>
    public bool Holds { get; internal init; }

    /// <summary>Whether it holds only for want of degrees of freedom or of rows.</summary>
    public bool LacksEvidence => result.Verdict == Verdict.Untestable;

    /// <summary>Whether only straight lines were tested, so that a curved relation can hide behind <see cref="Holds"/>.</summary>
    public bool IsLinear { get; internal init; }

    /// <summary>G², Pearson's statistic or z.</summary>
    public double Statistic => result.Statistic;

    /// <summary>See <see cref="BnTestResult.DegreesOfFreedom"/>.</summary>
    public double DegreesOfFreedom => result.DegreesOfFreedom;

    /// <summary>The rows that have a value in every variable of the test.</summary>
    public int RowCount => result.RowCount;

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{X} and {Y} given {{{Given}}}: {(Holds ? "holds" : "fails")} (adjusted p = {AdjustedPValue:G3})");
}
