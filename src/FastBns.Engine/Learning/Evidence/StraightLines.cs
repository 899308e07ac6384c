using FastBns.Data;

namespace FastBns.Learning;

/// <summary>Tests and scores of measurements cannot see every relation, so "none found" must say what was sought.</summary>
internal static class StraightLines
{
    /// <summary>Whether a test or a score took the pair to be related by a straight line or not at all.</summary>
    public static bool AreAssumed(BnVariable x, BnVariable y, MeasurementView view) =>
        view != MeasurementView.Curves && (IsMeasurement(x, view) || IsMeasurement(y, view));

    /// <summary>A sentence that says what was left untested, or null if the pair's whole table was counted.</summary>
    /// <param name="x">One variable.</param>
    /// <param name="y">The other.</param>
    /// <param name="view">How measurements were taken.</param>
    /// <param name="cure">The parameter that looks for curves.</param>
    public static string? LimitFor(BnVariable x, BnVariable y, MeasurementView view, string cure = "-Test Flexible") =>
        (IsMeasurement(x, view), IsMeasurement(y, view)) switch
        {
            (false, false) => null,
            _ when view == MeasurementView.Curves => "Straight lines and smooth curves were tested.",
            (true, true) => $"Only straight lines were tested, so a curve is not ruled out. {cure} sees curves.",
            _ => "Only straight lines and shifts of the mean were tested, so a curve or a change of spread is not ruled out. "
                + $"{cure} sees curves.",
        };

    private static bool IsMeasurement(BnVariable variable, MeasurementView view) =>
        variable.IsContinuous || (view != MeasurementView.AsImported && variable.IsBinned);
}
