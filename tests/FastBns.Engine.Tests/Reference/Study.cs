namespace FastBns.Tests.Reference;

public enum Confounding
{
    Straight,
    Curved,

    /// <summary>Two confounders act together, and the effect differs among the rows.</summary>
    Joint,

    /// <summary>A confounder has a long tail and acts by its logarithm, another has a pile of zeros, and the noise is uneven.</summary>
    Skewed,
}

/// <summary>A simulated study of T on Y, with confounders A to D, whose true effect is known.</summary>
/// <param name="Confounding">How the confounders act.</param>
/// <param name="TreatmentLevels">Zero for a dose, which acts by a curve.</param>
/// <param name="OutcomeLevels">Zero for a measurement.</param>
internal sealed record Study(Confounding Confounding, int TreatmentLevels, int OutcomeLevels)
{
    public static readonly string[] Confounders = ["A", "B", "C", "D"];

    public double From => TreatmentLevels == 0 ? -0.5 : 0;

    public double To => TreatmentLevels == 0 ? 1 : TreatmentLevels - 1;

    /// <summary>On the mean, or on the probability of the last level.</summary>
    public double TrueEffect()
    {
        var random = new Random(-1);
        return Enumerable.Range(0, 200_000).Select(_ => DrawUnit(random)).Average(unit => MeanOf(unit, To) - MeanOf(unit, From));
    }

    public BnDataset Draw(int rows, int seed)
    {
        var random = new Random(seed);
        var units = Enumerable.Range(0, rows).Select(_ => DrawUnit(random)).ToArray();
        var treatment = Array.ConvertAll(units, unit =>
            TreatmentLevels == 0 ? (0.6 * unit.Pull) + random.NextNormal() : Pick(Softmax(0.7 * unit.Pull, TreatmentLevels), random)
        );
        double Noise(Unit unit) =>
            Confounding == Confounding.Skewed
                ? (0.5 + Math.Abs(unit.Values[1])) * (-Math.Log(random.NextDouble()) - 1)
                : random.NextNormal();
        var outcome = Simulation.Column(rows, row =>
            OutcomeLevels == 0
                ? SumOf(units[row], treatment[row]) + Noise(units[row])
                : Pick(Softmax(0.6 * SumOf(units[row], treatment[row]), OutcomeLevels), random)
        );
        BnVariable Column(string name, double[] values, bool isCategory) =>
            isCategory ? BnVariable.FromLabels(name, [.. values.Select(value => $"{value}")]) : Data.QuantileBins.Cut(name, values, 4);
        return new BnDataset(
            "study",
            [
                .. Confounders.Select((name, i) => Column(name, Array.ConvertAll(units, unit => unit.Values[i]), i == 3)),
                Column("T", treatment, TreatmentLevels > 0),
                Column("Y", outcome, OutcomeLevels > 0),
            ]
        );
    }

    private static double[] Softmax(double sum, int levels)
    {
        var odds = Simulation.Column(levels, level => Math.Exp(sum * level / (levels - 1)));
        return Array.ConvertAll(odds, each => each / odds.Sum());
    }

    private static double Pick(double[] chances, Random random)
    {
        var draw = random.NextDouble();
        return Math.Min(chances.Length - 1, chances.TakeWhile(chance => (draw -= chance) >= 0).Count());
    }

    private Unit DrawUnit(Random random)
    {
        var a = random.NextNormal();
        var b = (0.4 * a) + (0.9 * random.NextNormal());
        var c = random.NextNormal();
        var d = random.Next(3);
        var group = d == 1 ? 0.5 : -0.25;
        return Confounding switch
        {
            Confounding.Straight => new([a, b, c, d], (0.7 * a) - (0.4 * b) + (0.5 * c) + group, a + (0.5 * b) + c + group),
            Confounding.Curved => new(
                [a, b, c, d],
                (0.5 * ((a * a) - 1)) + Math.Sin(2 * b) + (0.5 * c) + group,
                (a * a) - 1 + (1.5 * Math.Sin(2 * b)) + Math.Abs(c) - 0.8 + group
            ),
            Confounding.Joint => new([a, b, c, d], (0.7 * a * c) + (0.5 * b) + (group * a), (a * c) + b + (group * a)),
            _ => new(
                [Math.Exp(a), b, c > 0 ? 50 * c : 0, d],
                (0.7 * a) + (c > 0 ? 0.5 : -0.5) + group,
                a + (c > 0 ? 0.7 : -0.7) + (0.3 * b) + group
            ),
        };
    }

    private double SumOf(Unit unit, double treatment)
    {
        var effect = TreatmentLevels == 0 ? Math.Tanh(treatment) + (0.15 * treatment * treatment) : treatment / (TreatmentLevels - 1);
        return unit.Push + effect + (Confounding == Confounding.Joint ? 0.5 * treatment * unit.Values[1] : 0);
    }

    private double MeanOf(Unit unit, double treatment) =>
        OutcomeLevels == 0 ? SumOf(unit, treatment) : Softmax(0.6 * SumOf(unit, treatment), OutcomeLevels)[^1];

    /// <summary>A row's confounders, and what they add to the treatment and to the outcome.</summary>
    private sealed record Unit(double[] Values, double Pull, double Push);
}
