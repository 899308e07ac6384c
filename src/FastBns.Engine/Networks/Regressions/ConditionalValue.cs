using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Networks;

/// <summary>
/// A measurement's distribution given its parents. Some share of it may be at a pile. The rest is a rising function of a standard normal
/// score.
/// </summary>
internal readonly struct ConditionalValue(MeasurementRegression model, double mean, double spread, double pileShare)
{
    public double PileShare => pileShare;

    /// <summary>Whether a draw falls on the pile. It takes no random number if there is none.</summary>
    public bool DrawsPile(SeededRandom random) => pileShare > 0 && random.NextDouble() < pileShare;

    public double Draw(SeededRandom random) => DrawsPile(random) ? model.Pile!.Value : ValueAt(random.NextNormal());

    /// <summary>The range must have some probability.</summary>
    public double DrawWithin(Interval range, SeededRandom random)
    {
        if (PileShareIn(range) > 0 && random.NextDouble() * ProbabilityOf(range) <= pileShare)
        {
            return model.Pile!.Value;
        }

        (double low, double high) = ScoresOf(range);
        return ValueAt(StandardNormal.ScoreWithin(low, high, random.NextDouble()));
    }

    public double ValueAt(double score)
    {
        double noise = model.Noise?.ValueAt(score) ?? score,
            value = model.Scale.ValueAt(mean + (spread * noise));
        return value <= model.FloorEdge ? model.Floor
            : value >= model.CeilingEdge ? model.Ceiling
            : value;
    }

    /// <summary>As if there were no bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ScoreAt(double value, out double slope)
    {
        double noise = (model.Scale.At(value, out slope) - mean) / spread;
        slope /= spread;
        if (model.Noise is null)
        {
            return noise;
        }

        double score = model.Noise.At(noise, out double noiseSlope);
        slope *= noiseSlope;
        return score;
    }

    /// <summary>Of its density, or at a bound of its probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihood(double value)
    {
        if (model.Pile is not { } pile)
        {
            return LogLikelihoodOfRest(value);
        }

        return value <= pile.Value
            ? PortableMath.Log(ProbabilityOf(model.Unrounded(new Interval(pile.Value, pile.Value))))
            : PortableMath.Log(1 - pileShare) + LogLikelihoodOfRest(value);
    }

    /// <summary>The scores that give a value in a range. The first is not below the second if there are none.</summary>
    public (double Low, double High) ScoresOf(Interval range)
    {
        if (range.IsBelow(model.Floor) || range.IsAbove(model.Ceiling))
        {
            return (0, 0);
        }

        return (
            range.IsAbove(model.Floor) && double.IsFinite(range.Low) ? ScoreWithinEdges(range.Low) : double.NegativeInfinity,
            range.IsBelow(model.Ceiling) && double.IsFinite(range.High) ? ScoreWithinEdges(range.High) : double.PositiveInfinity
        );
    }

    public double ProbabilityOf(Interval range)
    {
        (double low, double high) = ScoresOf(range);
        return PileShareIn(range) + ((1 - pileShare) * StandardNormal.Between(low, high));
    }

    public double PileShareIn(Interval range) => pileShare > 0 && range.Contains(model.Pile!.Value) ? pileShare : 0;

    private double ScoreWithinEdges(double value) => ScoreAt(Math.Clamp(value, model.FloorEdge, model.CeilingEdge), out _);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogLikelihoodOfRest(double value)
    {
        if (model.Floor == model.Ceiling)
        {
            return 0;
        }

        double score = ScoreAt(Math.Clamp(value, model.FloorEdge, model.CeilingEdge), out double slope);
        return value <= model.Floor ? StandardNormal.LogBelow(score)
            : value >= model.Ceiling ? StandardNormal.LogBelow(-score)
            : StandardNormal.LogDensity(score) + PortableMath.Log(Math.Max(slope, 1e-300));
    }
}
