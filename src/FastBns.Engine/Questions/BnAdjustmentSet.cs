using FastBns.Data;

namespace FastBns;

/// <summary>Variables which, held fixed, leave only the effect of a treatment in its relation with an outcome.</summary>
public sealed class BnAdjustmentSet
{
    internal BnAdjustmentSet(string treatment, string outcome, string[] variables)
    {
        Treatment = treatment;
        Outcome = outcome;
        Variables = ReadableList.Of(variables);
    }

    /// <summary>The cause.</summary>
    public string Treatment { get; }

    /// <summary>What it acts on.</summary>
    public string Outcome { get; }

    /// <summary>What to adjust for, in ordinal order; empty if nothing need be.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{{{Variables}}}";
}
