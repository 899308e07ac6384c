using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Fitting;

/// <summary>A regression in which a value at a bound stands for any value beyond it (Tobin, 1958), fitted by EM.</summary>
/// <param name="response">The padded values.</param>
/// <param name="sides">For each row, -1 at the lower bound, 1 at the upper, and otherwise 0.</param>
internal sealed class Tobit(double[] response, int[] sides)
{
    private const int MostSteps = 60;

    // In standard deviations of the noise.
    private const double LeastMove = 1e-3;

    /// <summary>The noise's standard deviation in the last fit.</summary>
    public double Spread { get; private set; }

    /// <summary>Returns the same terms fitted to the values that the rows at the bounds are expected to hide.</summary>
    public NormalGlm Fit(NormalGlm model)
    {
        Spread = Spread > 0 ? Spread : Math.Sqrt(model.Dispersion);
        for (int step = 0; step < MostSteps; step++)
        {
            double[] expected = [.. response],
                before = model.Means[0];
            double unknown = 0;
            for (int row = 0; row < sides.Length; row++)
            {
                if (sides[row] != 0)
                {
                    double score = sides[row] * (before[row] - response[row]) / Spread,
                        hazard = HazardOf(score);
                    expected[row] = before[row] + (sides[row] * Spread * hazard);
                    unknown += Spread * Spread * Math.Max(0, 1 - (hazard * (hazard + score)));
                }
            }

            model = model.With(expected);
            Spread = Math.Sqrt(model.Dispersion + (unknown / model.SpareRows));
            double[] move = [.. model.Means[0]];
            Lanes.Add(move, -1, before);
            if (Math.Sqrt(Lanes.Dot(move, move) / sides.Length) < LeastMove * Spread)
            {
                break;
            }
        }

        return model;
    }

    /// <summary>The density over the probability below, which is the inverse Mills ratio.</summary>
    private static double HazardOf(double score) =>
        1 / PortableMath.Exp(Math.Min(700, StandardNormal.LogBelow(score) - StandardNormal.LogDensity(score)));
}
