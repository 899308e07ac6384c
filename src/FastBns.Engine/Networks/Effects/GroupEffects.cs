using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Effects;

/// <summary>An answer for one change of the treatment in one group of rows: the estimates, or why there are none.</summary>
/// <param name="Estimates">For the measurement, or for each level of the outcome in the whole table.</param>
/// <param name="Refusal">Set if there are none.</param>
/// <param name="Doubt">What the user should hear, if anything.</param>
internal sealed record ChangeAnswer(EffectEstimate?[] Estimates, BnException? Refusal = null, EffectDoubt? Doubt = null);

/// <summary>A weak point of an estimate. Of each kind, only the worst is told.</summary>
internal sealed record EffectDoubt(string Kind, double Size, string Text);

/// <summary>The effects in one group of rows, for one adjustment set.</summary>
internal sealed class GroupEffects(BnVariable treatment, BnVariable outcome, BnVariable[] confounders, int[] rows, Workforce workforce)
{
    public const int FewestInArm = 5;

    private const int FewEvents = 5;

    // The shares of the rows without overlap that bring a warning for a level and for a dose, and that leave no answer.
    private const double PoorOverlap = 0.05,
        PoorDoseOverlap = 0.2,
        NoOverlap = 0.9;

    private const double LeastFreeShareOfDose = 1e-3;

    // The outcome, the treatment and the confounders, on the group's rows.
    private readonly BnVariable[] own = EffectRows.Select([outcome, treatment, .. confounders], rows);

    private EffectEstimator Estimator => field ??= new EffectEstimator(new EffectModels(own[1], own[0], own[2..], workforce));

    private string Name => Wording.Quote(treatment.Name);

    public ChangeAnswer Answer(TreatmentChange change, double confidence)
    {
        try
        {
            return Estimate(change, confidence);
        }
        catch (BnException refusal)
        {
            return new ChangeAnswer([], refusal);
        }
    }

    private ChangeAnswer Estimate(TreatmentChange change, double confidence)
    {
        if (rows.Length < 2 * FewestInArm)
        {
            throw new BnException("TooFewRows", $"There are too few rows without gaps: {rows.Length}. Adjust for less, or get more rows.");
        }

        TreatmentChange local = new(InGroup(change.From), InGroup(change.To));
        if (Array.Find(own[..2], variable => !EffectRows.Varies(variable)) is { } constant)
        {
            throw EffectQuestion.Constant(constant);
        }

        double lacking = Estimator.ShareWithoutOverlap(local);
        if (treatment.Measurements is null ? lacking > NoOverlap : Estimator.FreeShareOfDose < LeastFreeShareOfDose)
        {
            throw new BnException(
                "NoOverlap",
                $"{Name} is all but fixed by {Wording.Names(confounders.Select(each => each.Name), 5)}, so the data cannot tell its "
                    + "effect from theirs. Do not adjust for a column that only restates the treatment."
            );
        }

        EffectEstimate[] estimates = Estimator.Of(local, confidence);
        EffectEstimate?[] ofLevels =
            outcome.Measurements is null
                ? [.. outcome.Levels.Select(level => IndexOf(own[0], level) is >= 0 and int at ? estimates[at] : (EffectEstimate?)null)]
                : [estimates[0]];
        return new ChangeAnswer(ofLevels, null, DoubtOfRange(change) ?? DoubtOfOverlap(change, lacking) ?? DoubtOfEvents());
    }

    private static int IndexOf(BnVariable variable, string level) => variable.Levels.ToList().IndexOf(level);

    /// <summary>A group numbers only the levels that it has.</summary>
    private double InGroup(double value)
    {
        if (treatment.Measurements is not null)
        {
            return value;
        }

        int level = IndexOf(own[1], treatment.Levels[(int)value]),
            count = level < 0 ? 0 : own[1].Codes!.CodeCounts[level];
        if (count < FewestInArm)
        {
            throw new BnException(
                "TooFewRows",
                $"{Name} is {Wording.Quote(treatment.Levels[(int)value])} in only {Wording.Count(count, "row")}, and an estimate needs "
                    + $"{FewestInArm}. Compare other levels by -From and -To, or get more rows."
            );
        }

        return level;
    }

    private EffectDoubt? DoubtOfRange(TreatmentChange change)
    {
        if (own[1].FindRange() is not { } range || (range.Contains(change.From) && range.Contains(change.To)))
        {
            return null;
        }

        double dose = range.Contains(change.From) ? change.To : change.From;
        return new EffectDoubt(
            "Range",
            Math.Abs(dose - Math.Clamp(dose, range.Low, range.High)),
            $"No row has {Name} near {Wording.Rounded(dose)}: it runs from {Wording.Rounded(range.Low)} to {Wording.Rounded(range.High)}. "
                + "The curve is extrapolated, which the interval does not allow for. Choose -From and -To within that range."
        );
    }

    private EffectDoubt? DoubtOfOverlap(TreatmentChange change, double lacking)
    {
        if (lacking <= (treatment.Measurements is null ? PoorOverlap : PoorDoseOverlap))
        {
            return null;
        }

        string TextOf(double value) =>
            treatment.Measurements is null ? Wording.Quote(treatment.Levels[(int)value]) : Wording.Rounded(value);
        return new EffectDoubt(
            "Overlap",
            lacking,
            $"Overlap is poor: given {Wording.Names(confounders.Select(each => each.Name), 5)}, {Wording.Percent(lacking)} of the rows "
                + $"could hardly have had both {TextOf(change.From)} and {TextOf(change.To)} for {Name}. For them the estimate rests on "
                + "the fitted curves alone. Ask about rows that could have had either."
        );
    }

    private EffectDoubt? DoubtOfEvents()
    {
        if (outcome.Measurements is not null || own[0].Codes!.OffModeCount >= 2 * FewEvents)
        {
            return null;
        }

        return new EffectDoubt(
            "Events",
            -own[0].Codes!.OffModeCount,
            $"{Wording.Quote(outcome.Name)} differs from its commonest level in only {Wording.Count(own[0].Codes!.OffModeCount, "row")}, "
                + "so the interval is rough. It needs more rows."
        );
    }
}
