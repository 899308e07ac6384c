using FastBns.Data;

namespace FastBns.Inference;

/// <summary>Evenly spread over an interval, or certain where that has no width.</summary>
internal sealed class EvenBelief : ValueBelief
{
    private readonly Interval extent;

    public EvenBelief(Interval extent)
    {
        this.extent = extent;
        Mean = extent.Width > 0 ? extent.Middle : extent.Low;
        Variance = extent.Width * extent.Width / 12;
    }

    public override double ProbabilityOf(Interval range) =>
        extent.Width > 0 ? Math.Max(0, Math.Min(extent.High, range.High) - Math.Max(extent.Low, range.Low)) / extent.Width
        : range.Contains(extent.Low) ? 1
        : 0;

    public override double QuantileOf(double share) => extent.Low + (share * extent.Width);
}
