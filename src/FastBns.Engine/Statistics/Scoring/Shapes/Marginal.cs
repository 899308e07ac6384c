using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>A measurement without parents, from which the gain of every family is counted.</summary>
internal sealed class Marginal
{
    public Marginal(Measurement measurement, int rows)
    {
        Scale On(bool isNormal)
        {
            double[] column = [.. measurement.Columns[measurement.Line(isNormal).First]];
            double[]? dither = Dither.Of(column, rows);
            if (dither is not null)
            {
                Lanes.Add(column, 1, dither);
            }

            return new Scale(new Negentropy(rows).Of(column), dither);
        }

        Own = Normal = On(isNormal: false);
        if (measurement.HasTwoScales)
        {
            // A smooth map follows a long tail more closely than a broken line does.
            Normal = On(isNormal: true);
            Own = Own with { Negentropy = Math.Max(Own.Negentropy, measurement.NormalGain + Normal.Negentropy) };
        }

        LogLikelihood = Own.Negentropy - (rows * (measurement.LogLength + (PortableMath.Log(2 * Math.PI * Math.E / rows) / 2)));
    }

    public Scale Own { get; }

    public Scale Normal { get; }

    public double LogLikelihood { get; }

    /// <summary>How much likelier it is on one scale than a normal, and what its residuals on that scale are dithered by.</summary>
    public sealed record Scale(double Negentropy, double[]? Dither);
}
