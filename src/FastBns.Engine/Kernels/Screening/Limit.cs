namespace FastBns.Screening;

/// <summary>What counting a test among many others gives.</summary>
/// <param name="Statistic">No more than the test's own.</param>
/// <param name="AdjustedDf">No less than the test's own.</param>
internal readonly record struct Limit(double Statistic, long AdjustedDf)
{
    /// <summary>Twice the share of a number that rounding it to a float can lose.</summary>
    public const float FloatStep = 1.2e-7f;
}
