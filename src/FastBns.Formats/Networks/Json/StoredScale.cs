using FastBns.Regression;

namespace FastBns.Formats.Networks;

/// <summary>A <see cref="NormalScale"/> as JSON holds it.</summary>
internal sealed record StoredScale(double[] Values, double[] Scores, double[] Slopes)
{
    public static StoredScale Of(NormalScale scale) => new([.. scale.Values], [.. scale.Scores], [.. scale.Slopes]);

    public NormalScale Build()
    {
        static bool Rise(double[] numbers) => numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        Damage.UnlessFinite([.. Values, .. Scores, .. Slopes]);
        Damage.Unless(Values.Length > 0 && Scores.Length == Values.Length && Slopes.Length == Values.Length, "a scale is incomplete");
        Damage.Unless(Rise(Values) && Rise(Scores) && Slopes.Min() > 0, "a scale does not rise");
        return new NormalScale(Values, Scores, Slopes);
    }
}
