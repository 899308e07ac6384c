using FastBns.Networks;

namespace FastBns.Formats.Networks;

/// <summary>A <see cref="MeasurementRegression"/> as JSON holds it.</summary>
internal sealed record StoredMeasurement(StoredScale Scale, StoredPredictor Mean, double Spread)
{
    public StoredPredictor? LogSpread { get; init; }

    public double? LeastLogSpread { get; init; }

    public StoredScale? Noise { get; init; }

    public double? Floor { get; init; }

    public double? Ceiling { get; init; }

    public bool IsWhole { get; init; }

    public StoredPile? Pile { get; init; }

    public static StoredMeasurement Of(MeasurementRegression model, IReadOnlyList<string> parents) =>
        new(StoredScale.Of(model.Scale), StoredPredictor.Of(model.Mean, parents), model.Spread)
        {
            LogSpread = model.LogSpread is null ? null : StoredPredictor.Of(model.LogSpread, parents),
            LeastLogSpread = model.LogSpread is null ? null : model.LeastLogSpread,
            Noise = model.Noise is null ? null : StoredScale.Of(model.Noise),
            Floor = double.IsFinite(model.Floor) ? model.Floor : null,
            Ceiling = double.IsFinite(model.Ceiling) ? model.Ceiling : null,
            IsWhole = model.IsWhole,
            Pile = model.Pile is { } pile ? new StoredPile(pile.Value, StoredPredictor.Of(pile.Logit, parents)) : null,
        };

    public MeasurementRegression Build(Func<StoredPredictor, LinearPredictor> predictorOf, int parameterCount)
    {
        Damage.UnlessFinite(Spread, LeastLogSpread ?? 0, Floor ?? 0, Ceiling ?? 0, Pile?.Value ?? 0);
        Damage.Unless(Spread > 0 && LeastLogSpread is null or (<= 0 and > -700), "the spread is not above zero");
        Damage.Unless(!(Floor > Ceiling), "the floor is above the ceiling");
        Damage.Unless(Pile is null || Pile.Value <= Floor, "a pile needs a floor that is not below it");
        return new MeasurementRegression(Scale.Build(), predictorOf(Mean), Spread, parameterCount)
        {
            LogSpread = LogSpread is null ? null : predictorOf(LogSpread),
            LeastLogSpread = LeastLogSpread ?? 0,
            Noise = Noise?.Build(),
            Floor = Floor ?? double.NegativeInfinity,
            Ceiling = Ceiling ?? double.PositiveInfinity,
            IsWhole = IsWhole,
            Pile = Pile is null ? null : new PilePart(Pile.Value, predictorOf(Pile.Logit)),
        };
    }

    internal sealed record StoredPile(double Value, StoredPredictor Logit);
}
