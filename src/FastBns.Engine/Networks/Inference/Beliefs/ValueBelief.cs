using FastBns.Data;

namespace FastBns.Inference;

/// <summary>A distribution over numbers.</summary>
internal abstract class ValueBelief : Belief
{
    public double Mean { get; protected init; }

    public double Variance { get; protected init; }

    /// <summary>Null unless it was sampled.</summary>
    public double? MeanError { get; protected init; }

    public override bool IsSampled => MeanError is not null;

    public abstract double ProbabilityOf(Interval range);

    /// <summary>The least value with that share of the distribution at or below it.</summary>
    public abstract double QuantileOf(double share);

    public override LevelBelief OverLevelsOf(BnNetworkNode node)
    {
        Interval[] ranges =
        [
            .. Enumerable.Range(0, node.LevelCount).Select(level => node.Measurement!.Unrounded(node.LevelIndex.Bins![level])),
        ];
        return new LevelBelief(Array.ConvertAll(ranges, ProbabilityOf), IsSampled ? Array.ConvertAll(ranges, ErrorOf) : null);
    }

    public BnDistribution Summarize(BnNetworkNode node, double confidence)
    {
        double ValueAt(double share) => node.Measurement?.Rounded(QuantileOf(share)) ?? QuantileOf(share);
        return new BnDistribution
        {
            Variable = node.Name,
            Mean = Mean,
            StandardDeviation = Math.Sqrt(Variance),
            Median = ValueAt(0.5),
            Lower = ValueAt((1 - confidence) / 2),
            Upper = ValueAt((1 + confidence) / 2),
            Confidence = confidence,
            StandardError = MeanError,
        };
    }

    protected virtual double ErrorOf(Interval range) => 0;

    /// <summary>A quantile that is known to lie between two values.</summary>
    protected double Bisect(double share, double low, double high)
    {
        bool IsReachedAt(double value) => ProbabilityOf(new Interval(double.NegativeInfinity, value, IncludesLow: false)) >= share;
        if (IsReachedAt(low))
        {
            return low;
        }

        for (int step = 0; step < 44; step++)
        {
            double middle = (low / 2) + (high / 2);
            if (IsReachedAt(middle))
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return high;
    }
}
