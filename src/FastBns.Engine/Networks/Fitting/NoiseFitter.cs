using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Fitting;

/// <summary>Gives a regression its real spread: one that follows the parents, and noise that is not normal, each where it pays.</summary>
internal static class NoiseFitter
{
    private const int FewestRows = 50,
        SpreadWidth = 3,
        SpreadSteps = 10,
        KnotsPerParameter = 2;

    // The spread varies by at most the exponential of this.
    private const double WidestLogRatio = 5;

    // Residuals are rounded to this share of their spread, so that near ties do not pass for a peak.
    private const double Grain = 1.0 / 64;

    public static MeasurementRegression Improve(MeasurementRegression plain, NormalGlm model, FamilyTerms terms)
    {
        int rows = model.Design.RowCount;
        if (rows < FewestRows || model.Dispersion < 100 * LeastSquares.Noise)
        {
            return plain;
        }

        double[] noise = [.. model.Residuals[0]];
        MeasurementRegression improved = WithSpread(plain, noise, terms);
        improved = improved with { Spread = Math.Sqrt(Lanes.Dot(noise, noise) / model.SpareRows) };
        Lanes.Scale(noise, Math.Sqrt(rows / Lanes.Dot(noise, noise)));
        return WithShape(improved, noise[..rows], terms.CoefficientCost);
    }

    /// <summary>The logarithm of the residuals' mean size is fitted as in a gamma regression. They are then divided by that size.</summary>
    private static MeasurementRegression WithSpread(MeasurementRegression plain, double[] residuals, FamilyTerms terms)
    {
        Design constant = terms.DesignOf(Array.Empty<DesignTerm>());
        int rows = constant.RowCount;
        double[] sizes = Array.ConvertAll(residuals, Math.Abs);
        Lanes.Scale(sizes, rows / Lanes.Sum(sizes));
        DesignTerm[] candidates = [.. terms.Inputs.SelectMany(CandidatesOf)];
        static double[] PenaltiesOf(Design design) => design.Penalties(0, _ => 2);
        NormalGlm model = (NormalGlm)FamilyTerms.Grow(new NormalGlm(constant, sizes), candidates, PenaltiesOf);
        if (model.Design.Terms.Length == 0)
        {
            return plain;
        }

        double[] logs = new double[sizes.Length];
        for (int step = 0; step < SpreadSteps; step++)
        {
            double[] working = new double[sizes.Length];
            for (int row = 0; row < rows; row++)
            {
                // A step up is damped, since a size can be any multiple of too small a fit.
                working[row] = logs[row] + Math.Min(8, (sizes[row] * PortableMath.Exp(-logs[row])) - 1);
            }

            model = model.With(working);
            logs = model.Means[0];
        }

        double most = logs.Take(rows).Max(),
            least = Math.Max(logs.Take(rows).Min() - most, -WidestLogRatio);
        for (int row = 0; row < rows; row++)
        {
            residuals[row] /= PortableMath.Exp(Math.Max(logs[row] - most, least));
        }

        LinearPredictor logSpread = LinearPredictor.Of(model.Design, model.Coefficients[0]);
        return plain with
        {
            LogSpread = logSpread with { Intercept = logSpread.Intercept - most },
            LeastLogSpread = least,
            ParameterCount = plain.ParameterCount + model.Design.Freedom - 1,
        };
    }

    private static IEnumerable<DesignTerm> CandidatesOf(ModelInput input, int number) =>
        input.Measurement is { } measurement
            ? Enumerable.Range(0, Math.Min(SpreadWidth, measurement.CurveWidth)).Select(column => DesignTerm.OfColumn(number, column))
            : input.IsConstant ? []
            : [DesignTerm.OfLevels(number)];

    /// <param name="normal">The regression with normal noise.</param>
    /// <param name="noise">Its residuals, of variance one.</param>
    /// <param name="coefficientCost">In nats.</param>
    private static MeasurementRegression WithShape(MeasurementRegression normal, double[] noise, double coefficientCost)
    {
        double[] sorted = Array.ConvertAll(noise, value => Math.Round(value / Grain) * Grain);
        Array.Sort(sorted);
        if (sorted[0] == sorted[^1])
        {
            return normal;
        }

        NormalScale shape = Centered(NormalScale.Of(sorted));
        int parameters = shape.Values.Length / KnotsPerParameter;
        double gain = 0;
        foreach (double value in noise)
        {
            double score = shape.At(value, out double slope);
            gain += StandardNormal.LogDensity(score) + PortableMath.Log(Math.Max(slope, 1e-300)) - StandardNormal.LogDensity(value);
        }

        return gain > coefficientCost * parameters
            ? normal with
            {
                Noise = shape,
                ParameterCount = normal.ParameterCount + parameters,
            }
            : normal;
    }

    /// <summary>The same shape with a mean of exactly zero, so that it does not move the regression's.</summary>
    private static NormalScale Centered(NormalScale shape)
    {
        const int StepsPerUnit = 50,
            Reach = 7;
        double mean = 0;
        for (int step = -Reach * StepsPerUnit; step <= Reach * StepsPerUnit; step++)
        {
            double score = (double)step / StepsPerUnit;
            mean += shape.ValueAt(score) * PortableMath.Exp(StandardNormal.LogDensity(score)) / StepsPerUnit;
        }

        return shape.Between(new Standard(-mean, 1), new Standard(0, 1));
    }
}
