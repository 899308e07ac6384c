using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Effects;

/// <summary>
/// The two models behind an effect: of the treatment given the confounders, and of the outcome given both. Each confounder has a curve.
/// A further bend or an interaction that either model calls for goes into both, since leaving it out biases only if it acts in both.
/// </summary>
internal sealed class EffectModels
{
    /// <summary>The treatment's number among the inputs.</summary>
    public const int TreatmentInput = 0;

    private const int CurveWidth = 4,
        RowsPerCoefficient = 8,
        EventsPerCoefficient = 3,
        MostRounds = 4,
        TermsPerRound = 24;

    // The evidence that a term needs, as a normal score. To miss a term of the treatment's own biases the estimate directly.
    private const double TreatmentBar = 1.7,
        ConfounderBar = 3,
        ClearExcess = 2;

    private static readonly Knots CurveKnots = new(12, 0.01);

    private readonly ModelInput[] inputs;
    private readonly int rows;

    /// <summary>The variables have no gaps and no unused levels, and neither the treatment nor the outcome is constant.</summary>
    public EffectModels(BnVariable treatment, BnVariable outcome, BnVariable[] confounders, Workforce workforce)
    {
        rows = treatment.Length;
        ModelInput[] variables = workforce.Map([treatment, .. confounders], variable => ModelInput.Of(variable, CurveKnots));
        inputs = [.. variables, .. variables.Skip(1).Select(PileOf).OfType<ModelInput>()];
        int room = Math.Min(rows / RowsPerCoefficient, Math.Min(EventsOf(treatment), EventsOf(outcome)) / EventsPerCoefficient),
            width = CurveWidth;
        DesignTerm[] Curves() => [.. Enumerable.Range(1, confounders.Length).SelectMany(input => TermsOf(input, width))];
        while (width > 1 && Curves().Sum(term => term.FreedomIn(inputs)) > room)
        {
            width--;
        }

        Design ofTreatment = new(inputs, Curves(), rows, workforce),
            ofOutcome = ofTreatment.With(TermsOf(TreatmentInput, DoseWidth()));
        if (rows < (1.25 * ofOutcome.Freedom) + 5)
        {
            throw new BnException(
                "TooFewRows",
                $"{Wording.Count(rows, "row")} cannot fit {Wording.Count(ofOutcome.Freedom, "coefficient")}. "
                    + "Adjust for less, or get more rows."
            );
        }

        Treatment = Fit(ofTreatment, inputs[TreatmentInput].Measurement is null ? inputs[TreatmentInput] : null, AxisOfDose);
        double[] values = new double[Lanes.Padded(rows)];
        if (outcome.Measurements is { } measured)
        {
            measured.CopyTo(values, 0);
            Standard standard = Standard.Apply(values, rows);
            Lanes.Scale(values, Math.Sqrt(rows));
            OutcomeUnits = standard with { Factor = standard.Factor * Math.Sqrt(rows) };
        }

        Outcome = Fit(ofOutcome, outcome.Measurements is null ? ModelInput.Of(outcome.Codes!) : null, () => values);
        AddMissingTerms(variables);
        if (Treatment is MultinomialGlm && EventsOf(treatment) < 20 * Treatment.Design.Freedom)
        {
            // With few rows for each coefficient, a loose fit would tell the groups apart by chance.
            Treatment = Treatment.Refit(Treatment.Design, Treatment.Design.Penalties(Treatment.Penalties[0], Treatment.PenaltyFor));
        }
    }

    /// <summary>Of a dose, it fits the straight line on its axis, with a variance of one.</summary>
    public Glm Treatment { get; private set; }

    public Glm Outcome { get; private set; }

    /// <summary>What takes the outcome's own units to those of its model.</summary>
    public Standard OutcomeUnits { get; } = new(0, 1);

    /// <summary>The rows of a category that lack its commonest level.</summary>
    private static int EventsOf(BnVariable variable) => variable.Measurements is null ? variable.Codes!.OffModeCount : int.MaxValue;

    /// <summary>Whether each row is in a measurement's pile, since a zero often means something of its own.</summary>
    private static ModelInput? PileOf(ModelInput input) =>
        input.Measurement?.Ties?.Normal.TwoParts is (Category isInPile, _) ? new ModelInput(isInPile.Codes, 2) : null;

    private static Glm Fit(Design design, ModelInput? category, Func<double[]> valuesOf) =>
        category is null ? new NormalGlm(design, valuesOf()) : new MultinomialGlm(design, category, PenaltiesOf(design, isLogistic: true));

    /// <summary>Those of a logistic model only keep it finite where some level or range has no events.</summary>
    private static double[] PenaltiesOf(Design design, bool isLogistic)
    {
        static double OfLogistic(DesignTerm term) => term.Uses(TreatmentInput) ? 0.05 : term.IsInteraction || term.Column > 0 ? 1 : 0.25;
        return isLogistic ? design.Penalties(MultinomialGlm.InterceptPenalty, OfLogistic) : NormalGlm.LeastPenalties(design);
    }

    private static Glm Extend(Glm model, IEnumerable<DesignTerm> terms)
    {
        DesignTerm[] added = [.. terms.Where(term => !model.Design.Has(term))];
        if (added.Length == 0)
        {
            return model;
        }

        Design design = model.Design.With(added);
        return model.Refit(design, PenaltiesOf(design, model is MultinomialGlm));
    }

    private double[] AxisOfDose()
    {
        double[] axis = [.. inputs[TreatmentInput].Columns[0]];
        Lanes.Scale(axis, Math.Sqrt(rows));
        return axis;
    }

    /// <summary>It grows with the rows, so that what the curve misses stays within the interval.</summary>
    private int DoseWidth() => 2 + (int)(0.7 * Math.Sqrt(Math.Sqrt(rows)));

    private IEnumerable<DesignTerm> TermsOf(int input, int width)
    {
        if (inputs[input].Measurement is not { } measurement)
        {
            return inputs[input].IsConstant ? [] : [DesignTerm.OfLevels(input)];
        }

        return Enumerable
            .Range(0, measurement.Width)
            .Where(column => column < width || (column == measurement.CurveWidth && width > 1))
            .Select(column => DesignTerm.OfColumn(input, column));
    }

    private void AddMissingTerms(ModelInput[] variables)
    {
        DesignTerm[] candidates =
        [
            .. Enumerable.Range(0, inputs.Length).SelectMany(input => TermsOf(input, int.MaxValue)),
            .. DesignTerm.Interactions(variables),
        ];
        static double BarOf(DesignTerm term) => term.Uses(TreatmentInput) && term.IsInteraction ? TreatmentBar : ConfounderBar;
        static bool IsOfConfounders(DesignTerm term) => !term.Uses(TreatmentInput);
        for (int round = 0; round < MostRounds; round++)
        {
            List<(DesignTerm Term, double Excess)> found =
            [
                .. TermSearch.Missing(Outcome, candidates, BarOf).Take(TermsPerRound),
                .. TermSearch.Missing(Treatment, candidates.Where(IsOfConfounders), BarOf).Take(TermsPerRound),
            ];
            List<DesignTerm> added = [];
            long room = Math.Min(rows / 3, Design.MostCoefficients) - Outcome.Design.Freedom;
            foreach (DesignTerm term in found.Select(each => each.Term).Distinct())
            {
                if (term.FreedomIn(inputs) <= room)
                {
                    room -= term.FreedomIn(inputs);
                    added.Add(term);
                }
            }

            Outcome = Extend(Outcome, added);
            Treatment = Extend(Treatment, added.Where(IsOfConfounders));

            // Terms that barely passed hide no others.
            if (added.Count == 0 || found.TrueForAll(each => each.Excess < ClearExcess))
            {
                return;
            }
        }
    }
}
