using FastBns.Data;

namespace FastBns;

/// <summary>How much an outcome would change on average if a treatment were moved from one level or dose to another.</summary>
public sealed record BnEffect
{
    internal BnEffect() { }

    /// <summary>The cause.</summary>
    public string Treatment { get; internal init; } = "";

    /// <summary>What it acts on.</summary>
    public string Outcome { get; internal init; } = "";

    /// <summary>The level of the column that the rows were divided by; null for all rows.</summary>
    public string? Group { get; internal init; }

    /// <summary>The treatment's level as text, or its dose as a number, before the change.</summary>
    public object From { get; internal init; } = "";

    /// <summary>The same after the change.</summary>
    public object To { get; internal init; } = "";

    /// <summary>The level of the outcome whose probability changes; null if the outcome is a measurement.</summary>
    public string? Level { get; internal init; }

    /// <summary>The change in the outcome's mean, or in that probability. Null if it was not measured, and then a note says why.</summary>
    public double? Estimate { get; internal init; }

    /// <summary>The low end of the estimate's confidence interval.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The high end of that interval.</summary>
    public double? Upper { get; internal init; }

    /// <summary>That of the estimate.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The outcome's mean, or that probability, if every row had the treatment at <see cref="From"/>.</summary>
    public double? Baseline { get; internal init; }

    /// <summary>The variables that were held fixed, in ordinal order.</summary>
    public IReadOnlyList<string> AdjustedFor
    {
        get;
        internal init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<string>([]);

    /// <summary>The rows that were used.</summary>
    public int RowCount { get; internal init; }

    /// <summary>The directions that this answer gives to undirected edges; null if the graph leaves one answer.</summary>
    public string? Assumes { get; internal init; }

    /// <summary>Why there is no estimate; otherwise null.</summary>
    public string? Note { get; internal init; }

    /// <inheritdoc/>
    public override string ToString()
    {
        static string TextOf(object value) => value is double dose ? Wording.Rounded(dose) : $"{value}";
        string change = $"{Treatment} from {TextOf(From)} to {TextOf(To)}{(Group is null ? "" : $", in group {Group},")}",
            changed = Level is null ? Outcome : $"P({Outcome} = {Level})";
        return (Estimate, Lower, Upper) is (double estimate, double lower, double upper)
            ? $"{change} changes {changed} by {TextOf(estimate)} ({TextOf(lower)} to {TextOf(upper)})"
            : $"{change}: {Note}";
    }
}
