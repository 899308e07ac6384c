using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Anomalies;

/// <summary>What a measurement may be, given parents that can lie outside the range of training.</summary>
/// <param name="Model">Its regression.</param>
/// <param name="AtEdge">Its distribution with such parents held at the edge of their range.</param>
/// <param name="Median">The median of that.</param>
/// <param name="Shift">The best guess at what those parents add by going further.</param>
/// <param name="Shifts">All that they can plausibly add.</param>
internal readonly record struct Forecast(MeasurementRegression Model, ConditionalValue AtEdge, double Median, double Shift, Interval Shifts)
{
    // Even the ends of the plausible shifts are unsure, by this share of their width.
    private const double ShiftDoubt = 0.25;

    // A pile changes a deviation beyond this by too little to matter.
    private const double FarFromPile = 6;

    // The most that a tail is taken to widen from one step to the next.
    private const double MostWidening = 3;

    public double Expected => Bounded(Median + Shift);

    /// <summary>The value that has a share of the distribution below it.</summary>
    public double QuantileAt(double share) => Bounded(QuantileOf(Model, AtEdge, share) + Shift);

    /// <summary>From the nearest value that the parents can plausibly have led to. Doubt about that adds to the noise.</summary>
    /// <param name="value">The measurement.</param>
    /// <param name="parentExcess">How far the most unusual parent is beyond the familiar. It counts as so many spreads of doubt.</param>
    public double DeviationOf(double value, double parentExcess)
    {
        double shifted = Bounded(value - Math.Clamp(value - Median, Shifts.Low, Shifts.High)),
            deviation = DeviationAtEdge(shifted);
        if (deviation == 0 || shifted == Median || (Shifts.Width == 0 && parentExcess == 0))
        {
            return deviation;
        }

        // In a long tail a unit of deviation is far wider than the noise's middle, and the same doubt counts for less.
        double unit = Math.Abs((shifted - Median) / deviation),
            low = AtEdge.ValueAt(-1),
            high = AtEdge.ValueAt(1),
            spread = low > Model.Floor && high < Model.Ceiling ? (high - low) / 2 : unit,
            ofShift = Surprise.Finite(ShiftDoubt * Shifts.Width / unit),
            ofParent = Surprise.Finite(parentExcess * spread / unit);
        return deviation / Math.Sqrt(1 + (ofShift * ofShift) + (ofParent * ofParent));
    }

    /// <summary>From the best guess, as if that were sure.</summary>
    public double StrictDeviationOf(double value) => DeviationAtEdge(Bounded(value - Shift));

    public static double QuantileOf(MeasurementRegression model, ConditionalValue given, double share)
    {
        if (share <= given.PileShare)
        {
            return model.Pile!.Value;
        }

        double ofRest = (share - given.PileShare) / (1 - given.PileShare);
        return given.ValueAt(ofRest == 0.5 ? 0 : StandardNormal.ScoreOf(ofRest));
    }

    private double Bounded(double value) => Math.Clamp(value, Model.Least, Model.Ceiling);

    /// <summary>A value that stands for a range, as a bound or a whole number does, counts by the end that is nearer the median.</summary>
    private double DeviationAtEdge(double value)
    {
        if (Model.Least == Model.Ceiling)
        {
            return 0;
        }

        if (value <= Model.Pile?.Value)
        {
            return Math.Min(0, StandardNormal.ScoreOf(AtEdge.PileShare));
        }

        double half = Model.IsWhole ? 0.5 : 0,
            low = value <= Model.Floor ? double.NegativeInfinity : ScoreAt(Math.Min(value - half, Model.CeilingEdge)),
            high = value >= Model.Ceiling ? double.PositiveInfinity : ScoreAt(Math.Max(value + half, Model.FloorEdge));
        return Surprise.Finite(low > 0 ? low : Math.Min(0, high));
    }

    private double ScoreAt(double value)
    {
        double score = AtEdge.ScoreAt(value, out _);
        if (Math.Abs(score) > Surprise.Familiar && (Model.Noise is not null || !Model.Scale.IsStraight))
        {
            score = Math.Sign(score) * Math.Min(Math.Abs(score), SizeInWideTail(value, Math.Sign(score)));
        }

        return AtEdge.PileShare == 0 || score > FarFromPile
            ? score
            : -StandardNormal.ScoreOf((1 - AtEdge.PileShare) * StandardNormal.Below(-score));
    }

    /// <summary>
    /// The ends of a fitted shape rest on a few rows. So a tail that widens is taken to widen once more, and a sharp edge to be no
    /// steeper than the middle.
    /// </summary>
    private double SizeInWideTail(double value, int side)
    {
        const double Step = Surprise.Familiar / 2;
        double halfway = AtEdge.ValueAt(side * Step),
            last = AtEdge.ValueAt(side * Surprise.Familiar),
            inner = Math.Abs(halfway - AtEdge.ValueAt(0)),
            outer = Math.Abs(last - halfway),
            middle = Math.Abs(halfway - AtEdge.ValueAt(-side * Step)) / 2,
            width = Math.Max(middle, outer * (inner > 0 ? Math.Clamp(outer / inner, 1, MostWidening) : 1));
        return width > 0 ? Surprise.Familiar + (Step * Math.Abs(value - last) / width) : double.PositiveInfinity;
    }
}
