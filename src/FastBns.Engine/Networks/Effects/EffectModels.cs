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
        StepBar = 4,
        LinkBar = 2.5,
        ClearExcess = 2;

    private static readonly Knots DoseKnots = new(12, 0.01),
        ConfounderKnots = new(9, 0.01);

    private readonly int rows;
    private readonly Workforce workforce;

    // The variables, and then what is derived from them.
    private ModelInput[] inputs;

    /// <summary>The variables have no gaps and no unused levels, and neither the treatment nor the outcome is constant.</summary>
    public EffectModels(BnVariable treatment, BnVariable outcome, BnVariable[] confounders, Workforce workforce)
    {
        rows = treatment.Length;
        this.workforce = workforce;
        ModelInput[] variables = workforce.Map([treatment, .. confounders], variable =>
            ModelInput.Of(variable, variable == treatment ? DoseKnots : ConfounderKnots)
        );
        inputs =
        [
            .. variables,
            .. variables.Skip(1).Select(DerivedInputs.PileOf).OfType<ModelInput>(),
            .. DerivedInputs.JointLevelsOf(variables.Skip(1)),
        ];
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
        if (outcome.FindRange()?.Low >= 0)
        {
            TryLogLink(outcome.Measurements!);
        }

        AddMissingTerms(variables);
        AddSteps(variables.Length);
        if (treatment.Measurements is not null && confounders.Length > 1)
        {
            AddExpectedDose();
        }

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
    public Standard OutcomeUnits { get; private set; } = new(0, 1);

    /// <summary>The rows of a category that lack its commonest level.</summary>
    private static int EventsOf(BnVariable variable) => variable.Measurements is null ? variable.Codes!.OffModeCount : int.MaxValue;

    private static Glm Fit(Design design, ModelInput? category, Func<double[]> valuesOf) =>
        category is null ? new NormalGlm(design, valuesOf()) : new MultinomialGlm(design, category, PenaltiesOf(design, hasLink: true));

    /// <summary>Those of a model with a link only keep it finite where some level or range has no events.</summary>
    private static double[] PenaltiesOf(Design design, bool hasLink)
    {
        static double OfTerm(DesignTerm term) => term.Uses(TreatmentInput) ? 0.05 : term.IsInteraction || term.Column > 0 ? 1 : 0.25;
        return hasLink ? design.Penalties(MultinomialGlm.InterceptPenalty, OfTerm) : NormalGlm.LeastPenalties(design);
    }

    private Glm Extend(Glm model, IEnumerable<DesignTerm> terms)
    {
        DesignTerm[] added = [.. terms.Where(term => !model.Design.Has(term))];
        if (added.Length == 0)
        {
            return model;
        }

        Design design = new(inputs, [.. model.Design.Terms, .. added], rows, workforce);
        return model.Refit(design, PenaltiesOf(design, model is not NormalGlm));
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

    /// <summary>The causes of an amount often multiply. Its residuals then follow the square of its linear fit (Ramsey, 1969).</summary>
    private void TryLogLink(double[] amounts)
    {
        double[] square = Glm.Product(Outcome.Means[0], Outcome.Means[0]);
        Standard.Apply(square, rows);
        if (Outcome.ScoresOf([square])[0] < LinkBar * LinkBar)
        {
            return;
        }

        Standard units = new(0, 1 / OutcomeUnits.Mean);
        double[] response = new double[Lanes.Padded(rows)],
            linearResiduals = [.. Outcome.Residuals[0]];
        amounts.CopyTo(response, 0);
        Lanes.Scale(response, units.Factor);
        Lanes.Scale(linearResiduals, units.Factor / OutcomeUnits.Factor);
        PoissonGlm multiplied = new(Outcome.Design, response, PenaltiesOf(Outcome.Design, hasLink: true));
        if (multiplied.PearsonOf(multiplied.Residuals[0]) < multiplied.PearsonOf(linearResiduals))
        {
            Outcome = multiplied;
            OutcomeUnits = units;
        }
    }

    /// <summary>A measurement whose curve needed further bends may act by a threshold, as an age of retirement does.</summary>
    private void AddSteps(int variableCount)
    {
        bool IsBent(int input) =>
            input == TreatmentInput || Outcome.Design.Terms.Any(term => term.Uses(input) && term.Column >= CurveWidth);
        int[] bent = [.. Enumerable.Range(0, variableCount).Where(input => inputs[input].Measurement is not null && IsBent(input))];
        ModelInput[] steps =
        [
            .. workforce.Map(bent, input => DerivedInputs.StepOf(inputs, input, Outcome.Residuals[0], rows)).OfType<ModelInput>(),
        ];
        double[] statistics = Outcome.ScoresOf(Array.ConvertAll(steps, ColumnOf));
        int first = inputs.Length;
        inputs = [.. inputs, .. steps.Where((_, i) => statistics[i] > StepBar * StepBar)];
        List<DesignTerm> added = Affordable(Enumerable.Range(first, inputs.Length - first).Select(DesignTerm.OfLevels));
        Outcome = Extend(Outcome, added);
        Treatment = Extend(Treatment, added.Where(term => inputs[term.Categories[0]].Step!.Value.Input != TreatmentInput));
    }

    private double[] ColumnOf(ModelInput step)
    {
        double[] column = new double[Lanes.Padded(rows)];
        Array.ConvertAll(step.Codes!, code => (double)code).CopyTo(column, 0);
        Standard.Apply(column, rows);
        return column;
    }

    /// <summary>
    /// Each term of the dose gets a twin in the dose that the confounders predict (Imai and van Dyk, 2004). Otherwise the dose's bends
    /// would stand in for what the model misses of the confounders.
    /// </summary>
    private void AddExpectedDose()
    {
        int expected = inputs.Length;
        inputs = [.. inputs, new ModelInput(new Measurement(Treatment.Means[0][..rows], 0, DoseKnots))];
        if (inputs[expected].IsConstant)
        {
            return;
        }

        IEnumerable<DesignTerm> twins = Outcome
            .Design.Terms.Where(term => term.Uses(TreatmentInput) && term.IsInteraction)
            .Select(term =>
                term with
                {
                    Measurements = Array.ConvertAll(term.Measurements, input => input == TreatmentInput ? expected : input),
                }
            );
        Outcome = Extend(Outcome, Affordable(TermsOf(expected, DoseWidth()).Concat(twins)));
    }

    /// <summary>Those of some terms that the rows bear, the first ones first.</summary>
    private List<DesignTerm> Affordable(IEnumerable<DesignTerm> terms)
    {
        List<DesignTerm> taken = [];
        long room = Math.Min(rows / 3, Design.MostCoefficients) - Outcome.Design.Freedom;
        foreach (DesignTerm term in terms)
        {
            if (term.FreedomIn(inputs) <= room)
            {
                room -= term.FreedomIn(inputs);
                taken.Add(term);
            }
        }

        return taken;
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
            List<DesignTerm> added = Affordable(found.Select(each => each.Term).Distinct());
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
