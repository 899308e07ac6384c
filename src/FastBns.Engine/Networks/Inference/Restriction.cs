using FastBns.Data;

namespace FastBns.Inference;

/// <summary>Evidence that leaves a variable several values: some of its levels, or ranges of numbers.</summary>
/// <param name="Text">As a message names it.</param>
/// <param name="Weights">For each level, the share of it that is allowed. Null for a measurement.</param>
/// <param name="Ranges">The numbers that are allowed, ascending and apart. Empty where only levels were named.</param>
internal sealed record Restriction(string Text, double[]? Weights, Interval[] Ranges)
{
    public bool CutsBins => Weights is not null && Array.Exists(Weights, weight => weight is > 0 and < 1);
}
