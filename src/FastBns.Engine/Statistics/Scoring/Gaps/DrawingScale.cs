using FastBns.Regression;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// A measurement that is far from normal, on the scale where its gaps are drawn. A draw comes back as the nearest observed value, so a
/// long tail, a bound or a pile keeps its shape.
/// </summary>
internal sealed class DrawingScale
{
    // What the normal scale must gain, in nats a row. Below that, straight lines are likelier to hold on the measurement's own scale.
    private const double LeastGain = 0.15;

    private readonly BnVariable variable;
    private readonly double[] sorted;
    private readonly double[] sortedScores;

    private DrawingScale(BnVariable variable, Measurement measurement)
    {
        this.variable = variable;
        Scores = measurement.NormalScoresOf(variable);
        sorted = [.. variable.Values!.Where(value => !double.IsNaN(value)).Order()];
        sortedScores = Array.ConvertAll(sorted, value => measurement.OnScale(isNormal: true, value));
    }

    public BnVariable Scores { get; }

    /// <summary>Null for a category, or a measurement that is drawn as it is.</summary>
    public static DrawingScale? Of(BnVariable variable) =>
        Measurement.OfObserved(variable) is { } observed && observed.NormalGain > LeastGain * (variable.Length - variable.MissingCount)
            ? new DrawingScale(variable, observed)
            : null;

    /// <summary>The measurement with its gaps filled from scores.</summary>
    public BnVariable Restore(BnVariable filledScores) =>
        new(variable.Name, [.. variable.Values!.Zip(filledScores.Values!, (value, score) => double.IsNaN(value) ? Nearest(score) : value)]);

    private double Nearest(double score)
    {
        int found = Array.BinarySearch(sortedScores, score),
            above = Math.Min(found < 0 ? ~found : found, sorted.Length - 1);
        return sorted[above > 0 && score - sortedScores[above - 1] < sortedScores[above] - score ? above - 1 : above];
    }
}
