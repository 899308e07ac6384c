using System.Runtime.CompilerServices;
using FastBns.Regression;
using MathNet.Numerics;

namespace FastBns.Effects;

/// <summary>An effect on one outcome, in the outcome's own units.</summary>
internal readonly record struct EffectEstimate(double Baseline, double Change, double StandardError, double HalfWidth);

/// <summary>
/// Estimates the mean outcome with every row at one level or dose of the treatment. For a dose that is the mean of the outcome's model.
/// For a level, the residuals of the rows that have it are added, weighted by their inverse propensity, which makes the estimate doubly
/// robust (Robins, Rotnitzky and Zhao, 1994). The standard error is the sandwich of each row's influence, through the outcome's model too,
/// so it grows where that model must extrapolate.
/// </summary>
internal sealed class EffectEstimator(EffectModels models)
{
    // A row lacks a level if its propensity is below the level's share times this.
    private const double LeastOverlap = 0.05;

    // A row lacks a dose if that would take a residual further out than this share of them.
    private const double RareResiduals = 0.002;

    private readonly Glm outcome = models.Outcome;
    private readonly int rows = models.Outcome.Design.RowCount;
    private readonly ModelInput treatment = models.Outcome.Design.Inputs[EffectModels.TreatmentInput];
    private readonly Dictionary<double, Arm> arms = [];

    /// <summary>What the confounders leave of the variance of a dose; one for a category.</summary>
    public double FreeShareOfDose => models.Treatment.Dispersion;

    /// <summary>A residual that helped to fit its own row is too small. This makes it what it would be had the row been left out.</summary>
    private double[] Inflation => field ??= Array.ConvertAll(outcome.Leverages(), leverage => 1 / (1 - leverage));

    private double[] SortedDoseResiduals => field ??= [.. models.Treatment.Residuals[0][..rows].Order()];

    /// <summary>For the measurement, or for each level of the outcome.</summary>
    public EffectEstimate[] Of(TreatmentChange change, double confidence)
    {
        Arm from = ArmAt(change.From),
            to = ArmAt(change.To);
        double unit = 1 / models.OutcomeUnits.Factor;
        EffectEstimate EstimateOf(int level)
        {
            double[] influence = [.. to.Influences[level]];
            Lanes.Add(influence, -1, from.Influences[level]);
            double[] squares = Glm.Product(influence, influence);
            double variance = Lanes.Sum(squares),
                freedom = Math.Clamp(3 * variance * variance / (Lanes.Dot(squares, squares) + double.Epsilon), 2, rows);

            // One more event in each arm, so that an arm without any does not pass for certain.
            variance += outcome is MultinomialGlm ? (from.RowShare * from.RowShare) + (to.RowShare * to.RowShare) : 0;
            double error = Math.Sqrt(variance) * unit;
            return new EffectEstimate(
                models.OutcomeUnits.Mean + (from.Means[level] * unit),
                (to.Means[level] - from.Means[level]) * unit,
                error,
                error * StudentQuantile(confidence, freedom)
            );
        }

        return [.. Enumerable.Range(0, from.Means.Length).Select(EstimateOf)];
    }

    /// <summary>The share of the rows that, by their confounders, could hardly have had one end of the change.</summary>
    public double ShareWithoutOverlap(TreatmentChange change)
    {
        Func<int, bool> lacksFrom = LackOf(change.From),
            lacksTo = LackOf(change.To);
        return (double)Enumerable.Range(0, rows).Count(row => lacksFrom(row) || lacksTo(row)) / rows;
    }

    /// <summary>The t beyond which, on either side, lies what the confidence leaves.</summary>
    private static double StudentQuantile(double confidence, double freedom)
    {
        double low = 0,
            high = 1;
        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            bool isWithin = SpecialFunctions.BetaRegularized(0.5, freedom / 2, middle) < confidence;
            low = isWithin ? middle : low;
            high = isWithin ? high : middle;
        }

        return Math.Sqrt(freedom * low / (1 - low));
    }

    private Func<int, bool> LackOf(double value)
    {
        if (treatment.Measurement is not { } dose)
        {
            double[] propensities = models.Treatment.Means[(int)value];
            double least = LeastOverlap * Lanes.Sum(propensities) / rows;
            return row => propensities[row] < least;
        }

        // A dose at the edge of the data is rare in itself, which the interval shows. Only what the confounders add counts here.
        int rare = (int)(RareResiduals * rows);
        double[] fitted = models.Treatment.Means[0];
        double lowest = SortedDoseResiduals[rare],
            highest = SortedDoseResiduals[^(rare + 1)],
            margin = Math.Sqrt(FreeShareOfDose) / 2,
            place = Math.Clamp(dose.CurveOf(0).At(value) * Math.Sqrt(rows), -1, 1);
        return row => place - fitted[row] < lowest - margin || place - fitted[row] > highest + margin;
    }

    private Arm ArmAt(double value)
    {
        if (arms.TryGetValue(value, out Arm? known))
        {
            return known;
        }

        Design design = outcome.Design.SetTo(EffectModels.TreatmentInput, value);
        double[][] fitted = outcome.MeansAt(design),
            influences = new double[fitted.Length][];
        double[] ones = design.Columns[0],
            weights = treatment.Measurement is null ? InversePropensities((int)value) : new double[ones.Length],
            reliance = Design.ColumnOf(1.0 / rows, rows),
            means = new double[fitted.Length];
        Lanes.Add(reliance, -1, weights);
        for (int level = 0; level < fitted.Length; level++)
        {
            double[] residuals = outcome.ResidualsOf(level),
                influence = Glm.Product(weights, residuals);
            double modelled = Lanes.Sum(fitted[level]) / rows,
                correction = Lanes.Sum(influence);
            Lanes.Add(influence, -correction, weights);
            double[][] pulls = outcome.Design.Times(outcome.Solve(design.Cross(outcome.SlopesOf(fitted, level, reliance))));
            for (int equation = 0; equation < pulls.Length; equation++)
            {
                Lanes.Add(influence, 1, Glm.Product(pulls[equation], outcome.Residuals[equation]));
            }

            Lanes.Multiply(influence, Inflation, influence);
            Lanes.Add(influence, 1.0 / rows, fitted[level]);
            Lanes.Add(influence, -modelled / rows, ones);
            means[level] = modelled + correction;
            influences[level] = influence;
        }

        return arms[value] = new Arm(means, influences, Math.Max(2.0 / rows, Lanes.Dot(weights, weights)));
    }

    /// <summary>They sum to one over the rows that have the level. A propensity is bounded as by Gruber and others (2022).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] InversePropensities(int level)
    {
        double[] propensities = models.Treatment.Means[level],
            weights = new double[propensities.Length];
        double share = Math.Min(1, 2 * Lanes.Sum(propensities) / rows),
            least = share * 5 / (Math.Sqrt(rows) * Data.PortableMath.Log(rows));
        int[] codes = treatment.Codes!;
        for (int row = 0; row < codes.Length; row++)
        {
            weights[row] = codes[row] == level ? 1 / Math.Max(least, propensities[row]) : 0;
        }

        Lanes.Scale(weights, 1 / Lanes.Sum(weights));
        return weights;
    }

    /// <param name="Means">The mean of each outcome.</param>
    /// <param name="Influences">What each row adds to the error of each mean.</param>
    /// <param name="RowShare">About how much one of its rows counts.</param>
    private sealed record Arm(double[] Means, double[][] Influences, double RowShare);
}
