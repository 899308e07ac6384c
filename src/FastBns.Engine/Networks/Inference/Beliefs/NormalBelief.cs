using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Inference;

internal sealed class NormalBelief : ValueBelief
{
    private readonly double spread;

    public NormalBelief(double mean, double variance)
    {
        Mean = mean;
        Variance = variance;
        spread = Math.Sqrt(variance);
    }

    public override double ProbabilityOf(Interval range) =>
        StandardNormal.Between((range.Low - Mean) / spread, (range.High - Mean) / spread);

    public override double QuantileOf(double share) => Mean + (spread * StandardNormal.ScoreOf(share));
}
