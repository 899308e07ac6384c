using FastBns.Data;

namespace FastBns.Inference;

/// <summary>One of several distributions, each with a probability.</summary>
internal sealed class MixedBelief : ValueBelief
{
    private readonly (double Weight, ValueBelief Belief)[] parts;

    /// <param name="parts">With weights that sum to one.</param>
    /// <param name="drawCount">The independent draws that the weights are worth, if they were sampled.</param>
    public MixedBelief(IEnumerable<(double Weight, ValueBelief Belief)> parts, double? drawCount = null)
    {
        this.parts = [.. parts.Where(part => part.Weight > 0)];
        double mean = Mean = this.parts.Sum(part => part.Weight * part.Belief.Mean);
        double between = this.parts.Sum(part => part.Weight * (part.Belief.Mean - mean) * (part.Belief.Mean - mean));
        Variance = between + this.parts.Sum(part => part.Weight * part.Belief.Variance);
        MeanError = drawCount is { } count ? Math.Sqrt(between / count) : null;
    }

    public override double ProbabilityOf(Interval range)
    {
        double sum = 0;
        foreach ((double weight, ValueBelief belief) in parts)
        {
            sum += weight * belief.ProbabilityOf(range);
        }

        return Math.Min(1, sum);
    }

    public override double QuantileOf(double share)
    {
        double[] own = [.. parts.Select(part => part.Belief.QuantileOf(share)).Order()];
        double found = Bisect(share, own[0], own[^1]);

        // A value that has a probability of its own is given as it is, and not as the last step of the search.
        double nearest = own.MinBy(value => Math.Abs(value - found));
        return Math.Abs(nearest - found) <= 1e-11 * (own[^1] - own[0]) ? nearest : found;
    }
}
