using FastBns.Checks;
using FastBns.Data;
using FastBns.Questions;
using FastBns.Regression;
using FastBns.Scheduling;

namespace FastBns.Effects;

/// <summary>Answers "what is the effect?": for each reading of the graph, each group of rows and each change of the treatment.</summary>
internal sealed class EffectQuestion
{
    private const int MostLevels = 50;

    private readonly EffectRequest request;
    private readonly LaggedEffect? lagged;
    private readonly BnVariable[] variables;
    private readonly NameIndex names;
    private readonly BnVariable treatment;
    private readonly BnVariable outcome;
    private readonly BnVariable? by;
    private readonly TreatmentChange[] changes;
    private readonly List<EffectDoubt> doubts = [];
    private readonly List<BnException> refusals = [];

    /// <summary>Refuses a bad request before any work.</summary>
    public EffectQuestion(EffectRequest request)
    {
        lagged = LaggedEffect.Of(request);
        request = lagged?.Request ?? request;
        this.request = request;
        BnDataset table = lagged?.Table ?? NumberLabels.AsMeasurements(request.Dataset);
        variables = table.VariablesByName();
        names = NameIndex.Of(table);
        treatment = ColumnOf(request.Treatment);
        outcome = ColumnOf(request.Outcome);
        by = request.By is null ? null : ColumnOf(request.By);
        by = by is { IsContinuous: true } ? QuantileBins.Cut(by.Name, by.Values!, 4) : by;
        if (request is { Graph: null, Adjust: null })
        {
            throw new BnException(
                "InvalidSetting",
                "Nothing says what to adjust for. Pipe in a graph, or name the common causes in -Adjust; "
                    + "-Adjust @() says that there are none."
            );
        }

        string[] others = [.. (request.Adjust ?? []).Select(name => ColumnOf(name).Name), .. by is null ? [] : (string[])[by.Name]];
        if (treatment == outcome || others.Contains(treatment.Name) || others.Contains(outcome.Name))
        {
            throw new BnException(
                "RepeatedVariable",
                "The treatment and the outcome must be two columns, and neither may be in -Adjust or -By. Name each once."
            );
        }

        CheckLevels(treatment);
        CheckLevels(outcome);
        changes = TreatmentChanges.Of(treatment, request);
    }

    /// <summary>The share of the estimates that are done. Any thread may ask.</summary>
    public double Progress { get; private set; }

    private string NoEffect => AdjustmentQuestion.NoEffect(request.Graph!, treatment.Name, outcome.Name);

    public static BnException Constant(BnVariable variable) =>
        new(
            "ConstantVariable",
            $"{Wording.Quote(variable.Name)} does not vary in these rows, so they show no effect. Use rows where it does."
        );

    /// <summary>A row that cannot be estimated has a note. If none can, the first reason is an error.</summary>
    public BnEffect[] Answer(Action<string> warn, CancellationToken cancellation)
    {
        HashSet<string> told = [];
        void WarnOnce(string message)
        {
            if (told.Add(message))
            {
                warn(message);
            }
        }

        List<GraphReading> readings = FindReadings(warn, cancellation);
        using WorkerCrew crew = new(WorkerCrew.SizeFor(request.Threads), cancellation);
        List<BnEffect> effects = [];
        foreach ((int number, GraphReading reading) in readings.Index())
        {
            BnEffect blank = new() { Treatment = treatment.Name, Outcome = outcome.Name, Assumes = reading.Assumes };
            void Report(double share) => Progress = (number + share) / readings.Count;
            effects.AddRange(reading.Adjusted is { } set ? Estimate(set, blank, new Workforce(crew), WarnOnce, Report) : Unmeasured(blank));
        }

        if (refusals.Count > 0 && effects.TrueForAll(effect => effect.Estimate is null))
        {
            throw refusals[0];
        }

        if (refusals.Count > 0)
        {
            warn($"Some rows have no estimate, and their Note says why. {refusals[0].Message}");
        }

        foreach (IGrouping<string, EffectDoubt> alike in doubts.GroupBy(doubt => doubt.Kind))
        {
            warn(alike.MaxBy(doubt => doubt.Size)!.Text);
        }

        return [.. effects];
    }

    private static void CheckLevels(BnVariable variable)
    {
        if (!EffectRows.Varies(variable))
        {
            throw Constant(variable);
        }

        if (variable.Measurements is null && variable.Levels.Count > MostLevels)
        {
            throw new BnException(
                "TooManyLevels",
                $"{Wording.Quote(variable.Name)} has {Wording.Count(variable.Levels.Count, "level")}, and a treatment or an outcome "
                    + $"may have {MostLevels}. Merge them, or make it a measurement with Import-BnDataset -Continuous."
            );
        }
    }

    private BnVariable ColumnOf(string name) => variables[names.Resolve(name)];

    /// <summary>From zero, in the order of the file.</summary>
    private int SourceRowOf(string column, int row) => request.Dataset.NumberOf(lagged?.RowOf(column, row) ?? row) - 1;

    private List<GraphReading> FindReadings(Action<string> warn, CancellationToken cancellation)
    {
        lagged?.CheckLevels(warn);
        if (request.Adjust is { } stated)
        {
            bool hasBoth = request.Graph?.Names.Find(request.Treatment) >= 0 && request.Graph.Names.Find(request.Outcome) >= 0;
            if (hasBoth && request.Graph!.PagRefusal(GraphReadings.Asker) is { } refusal)
            {
                warn($"-Adjust was not checked against the graph. {refusal.Message}");
            }
            else if (hasBoth)
            {
                new GraphReadings(request.Graph!, request).Check(stated, warn);
            }

            lagged?.CheckOwnPast(warn);
            return [new GraphReading([.. stated])];
        }

        List<GraphReading> readings = new GraphReadings(request.Graph!, request).Find(warn, cancellation);
        if (readings is [{ Adjusted: null }])
        {
            // An arrow added to a PAG would pass for unconfounded.
            string cure = request.Graph!.IsPag
                ? "If you know the common causes, give -Adjust."
                : "To measure it, add the arrow or give -Adjust.";
            warn($"{NoEffect} Nothing was measured. {cure}");
        }
        else if (by is not null && request.Graph!.Names.Find(by.Name) < 0)
        {
            warn($"The graph lacks {Wording.Quote(by.Name)}, so it is taken to come before the treatment. Add it with Edit-BnGraph.");
        }

        if (request.Graph!.IsPag && WeakWitnesses.WarningFor(request.Graph, request.Treatment, request.Outcome) is { } ofWitnesses)
        {
            warn(ofWitnesses);
        }

        return readings;
    }

    private IEnumerable<BnEffect> Unmeasured(BnEffect blank) =>
        changes.SelectMany(change => RowsOf(blank with { Note = NoEffect }, change, []));

    private List<BnEffect> Estimate(string[] set, BnEffect blank, Workforce workforce, Action<string> warn, Action<double> report)
    {
        // Within a bin, a measurement that divides the rows still varies.
        BnVariable[] adjusted =
            [.. set.Append(by?.Name).OfType<string>().Select(names.Resolve).Distinct().Order().Select(i => variables[i])],
            confounders = Array.FindAll(adjusted, variable => variable.Name != by?.Name || variable.Measurements is not null);
        Design.CheckLevels(confounders, "The columns to adjust for");
        int[] usable = EffectRows.Usable(outcome, [treatment, .. adjusted], SourceRowOf, warn);
        ILookup<int, int>? rowsOfGroup = by is null ? null : usable.ToLookup(row => by.Codes![row]);
        List<BnEffect> effects = [];
        for (int group = 0, count = by?.Levels.Count ?? 1; group < count; group++)
        {
            int[] rows = rowsOfGroup is null ? usable : [.. rowsOfGroup[group]];
            string? label = by?.Levels[group],
                place = label is null ? "" : $"Where {Wording.Quote(by!.Name)} is {Wording.Quote(Interval.Shorten(label))}: ";
            BnEffect ofGroup = blank with
            {
                Group = label,
                AdjustedFor = [.. confounders.Select(each => each.Name)],
                RowCount = rows.Length,
            };
            GroupEffects estimates = new(treatment, outcome, confounders, rows, workforce);
            foreach (TreatmentChange change in changes)
            {
                ChangeAnswer answer = estimates.Answer(change, request.Confidence);
                if (answer.Refusal is { } refusal)
                {
                    refusals.Add(new BnException(refusal.ErrorId, place + refusal.Message));
                }

                if (answer.Doubt is { } doubt)
                {
                    doubts.Add(doubt with { Text = place + doubt.Text });
                }

                effects.AddRange(RowsOf(ofGroup with { Note = answer.Refusal?.Message }, change, answer.Estimates));
            }

            report((group + 1.0) / count);
        }

        return effects;
    }

    /// <summary>One for a measurement, and one for each level of a category.</summary>
    private IEnumerable<BnEffect> RowsOf(BnEffect blank, TreatmentChange change, EffectEstimate?[] estimates)
    {
        bool isCategory = outcome.Measurements is null;
        double limit = isCategory ? 1 : double.PositiveInfinity;
        for (int level = 0; level < (isCategory ? outcome.Levels.Count : 1); level++)
        {
            BnEffect row = blank with
            {
                From = TreatmentChanges.Shown(treatment, change.From),
                To = TreatmentChanges.Shown(treatment, change.To),
                Level = isCategory ? outcome.Levels[level] : null,
            };
            yield return estimates.ElementAtOrDefault(level) is { } estimate
                ? row with
                {
                    Estimate = Math.Clamp(estimate.Change, -limit, limit),
                    Lower = Math.Clamp(estimate.Change - estimate.HalfWidth, -limit, limit),
                    Upper = Math.Clamp(estimate.Change + estimate.HalfWidth, -limit, limit),
                    StandardError = estimate.StandardError,
                    Baseline = isCategory ? Math.Clamp(estimate.Baseline, 0, 1) : estimate.Baseline,
                }
                : row with { Note = row.Note ?? "None of the rows that were used has this level." };
        }
    }
}
