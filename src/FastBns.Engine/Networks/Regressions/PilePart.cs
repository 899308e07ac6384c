using FastBns.Data;

namespace FastBns.Networks;

/// <summary>A measurement's lowest value, where being at it has causes of its own, as having no costs at all has (Cragg, 1971).</summary>
/// <param name="Value">The value.</param>
/// <param name="Logit">The logarithm of the odds of it.</param>
internal sealed record PilePart(double Value, LinearPredictor Logit)
{
    // Neither part is ever ruled out.
    private const double MostLogit = 30;

    public double ShareAt(ParentValues parents) => 1 / (1 + PortableMath.Exp(-Math.Clamp(Logit.At(parents), -MostLogit, MostLogit)));
}
