namespace FastBns.Learning;

/// <summary>Tests and scores of measurements cannot see every relation, so "none found" must say what was sought.</summary>
internal static class StraightLines
{
    /// <summary>A sentence that says what was left untested, or null if the pair's whole table was counted.</summary>
    /// <param name="x">One variable.</param>
    /// <param name="y">The other.</param>
    /// <param name="usesBinnedValues">Whether binned columns were taken as the measurements that they hold.</param>
    public static string? LimitFor(BnVariable x, BnVariable y, bool usesBinnedValues)
    {
        bool IsMeasurement(BnVariable variable) => variable.IsContinuous || (usesBinnedValues && variable.IsBinned);
        return (IsMeasurement(x), IsMeasurement(y)) switch
        {
            (true, true) => "Only straight lines were tested, so a curve is not ruled out.",
            (false, false) => null,
            _ => "Only straight lines and shifts of the mean were tested, so a curve or a change of spread is not ruled out.",
        };
    }
}
