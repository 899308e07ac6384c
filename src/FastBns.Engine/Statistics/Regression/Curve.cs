namespace FastBns.Regression;

/// <summary>A function of a measurement: its place on an axis, which a spline may then bend.</summary>
internal sealed record Curve(NormalScale Axis, Spline? Spline)
{
    // A normal scale is steep beside a sharp edge of the data, so it is followed only this share of its length beyond either end.
    private const double Reach = 0.15;

    private readonly double least = Axis.IsStraight ? double.NegativeInfinity : Axis.Scores[0] - MarginOf(Axis);
    private readonly double most = Axis.IsStraight ? double.PositiveInfinity : Axis.Scores[^1] + MarginOf(Axis);

    public bool IsStraight => Axis.IsStraight && Spline is null;

    public double At(double value)
    {
        double place = Math.Clamp(Axis.At(value, out _), least, most);
        return Spline is null ? place : Spline.At(place);
    }

    private static double MarginOf(NormalScale axis) => Reach * (axis.Scores[^1] - axis.Scores[0]);
}
