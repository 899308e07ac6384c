using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Networks;

/// <summary>A measurement's distribution given its parents, as a rising function of a standard normal score.</summary>
internal readonly struct ConditionalValue(MeasurementRegression model, double mean, double spread)
{
    public double ValueAt(double score)
    {
        double noise = model.Noise?.ValueAt(score) ?? score;
        return Math.Clamp(model.Scale.ValueAt(mean + (spread * noise)), model.Floor, model.Ceiling);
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
        if (model.Floor == model.Ceiling)
        {
            return 0;
        }

        double score = ScoreAt(Math.Clamp(value, model.Floor, model.Ceiling), out double slope);
        return value <= model.Floor ? StandardNormal.LogBelow(score)
            : value >= model.Ceiling ? StandardNormal.LogBelow(-score)
            : StandardNormal.LogDensity(score) + PortableMath.Log(Math.Max(slope, 1e-300));
    }

    /// <summary>The scores that give a value in a range. The first is not below the second if there are none.</summary>
    public (double Low, double High) ScoresOf(Interval range)
    {
        if (range.IsBelow(model.Floor) || range.IsAbove(model.Ceiling))
        {
            return (0, 0);
        }

        return (
            range.IsAbove(model.Floor) && double.IsFinite(range.Low) ? ScoreAt(range.Low, out _) : double.NegativeInfinity,
            range.IsBelow(model.Ceiling) && double.IsFinite(range.High) ? ScoreAt(range.High, out _) : double.PositiveInfinity
        );
    }

    public double ProbabilityOf(Interval range)
    {
        (double low, double high) = ScoresOf(range);
        return StandardNormal.Between(low, high);
    }
}
