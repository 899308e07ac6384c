using System.Collections.ObjectModel;

namespace FastBns.Data;

/// <summary>Undoes the trends, cycles and differences of a dataset's import, and applies those of a network's training instead.</summary>
internal static class BaselineExchange
{
    private const int Bins = 4;

    public static BnDataset Apply(BnDataset dataset, TimeFrame? frame)
    {
        Timeline? timeline = dataset.Timeline;
        IReadOnlyDictionary<string, Baseline> wanted = frame?.Baselines ?? ReadOnlyDictionary<string, Baseline>.Empty;
        IReadOnlyList<string> differenced = frame?.Differenced ?? [];
        if ((wanted.Count > 0 && timeline?.Frame.SharesScaleWith(frame!) != true) || (differenced.Count > 0 && timeline is null))
        {
            throw NoTimes(dataset, frame!);
        }

        bool HasSameBaselines(TimeFrame own) => wanted == own.Baselines || wanted.Count + own.Baselines.Count == 0;
        if (timeline is null || (HasSameBaselines(timeline.Frame) && differenced.SequenceEqual(timeline.Frame.Differenced)))
        {
            return dataset;
        }

        Dictionary<string, Baseline> toAdd = ByColumn(timeline.Frame.Baselines, dataset),
            toRemove = ByColumn(wanted, dataset);
        NameIndex names = NameIndex.Of(dataset);
        HashSet<string> asChanges = [.. differenced.Select(names.Find).Where(column => column >= 0).Select(column => names[column])];
        Dictionary<string, Totals> totals = timeline.Totals.Where(column => asChanges.Contains(column.Key)).ToDictionary();
        BnVariable Exchange(BnVariable variable)
        {
            Baseline? old = toAdd.GetValueOrDefault(variable.Name),
                next = toRemove.GetValueOrDefault(variable.Name);
            Totals? own = timeline.Totals.GetValueOrDefault(variable.Name);
            bool wantsChanges = asChanges.Contains(variable.Name),
                isOfSameKind = wantsChanges == own is not null;
            if (isOfSameKind && (old == next || variable.MissingCount == variable.Length))
            {
                return variable;
            }

            double[] values = variable.Measurements ?? NumbersIn(variable, dataset);
            values = old?.AddTo(values, timeline) ?? values;
            if (!isOfSameKind)
            {
                values = own?.Values ?? (totals[variable.Name] = Totals.Of(values, dataset.Breaks)).Changes();
            }

            return WithValues(variable, next?.RemoveFrom(values, timeline) ?? values).With(variable.Style, null);
        }

        BnVariable[] exchanged = [.. dataset.Variables.Select(Exchange)];
        return new BnDataset(dataset.Name, exchanged)
        {
            HasChosenBins = dataset.HasChosenBins,
            Breaks = dataset.Breaks,
            Timeline = timeline with { Frame = timeline.Frame with { Baselines = wanted, Differenced = differenced }, Totals = totals },
        };
    }

    /// <summary>Names are matched as a network matches them.</summary>
    private static Dictionary<string, Baseline> ByColumn(IReadOnlyDictionary<string, Baseline> baselines, BnDataset dataset)
    {
        NameIndex names = NameIndex.Of(dataset);
        Dictionary<string, Baseline> found = [];
        foreach ((string name, Baseline baseline) in baselines)
        {
            if (names.Find(name) is >= 0 and int column && (names[column] == name || !baselines.ContainsKey(names[column])))
            {
                found[names[column]] = baseline;
            }
        }

        return found;
    }

    /// <summary>A few rows of numbers are imported as labels.</summary>
    private static double[] NumbersIn(BnVariable variable, BnDataset dataset)
    {
        double NumberIn(string label) =>
            Number.Parse(label)?.Under(variable.Style.DecimalMark)
            ?? throw new BnException(
                "NotANumber",
                $"{Wording.Quote(variable.Name)} in '{dataset.Name}' has {Wording.Quote(label)}, which is no number. "
                    + "Correct it, or list it in Import-BnDataset -MissingValue if it marks a gap."
            );
        double[] valueOfCode = [.. variable.Levels.Select(NumberIn), double.NaN];
        return [.. Enumerable.Range(0, variable.Length).Select(row => valueOfCode[variable.Codes![row]])];
    }

    private static BnVariable WithValues(BnVariable variable, double[] values)
    {
        if (variable.IsContinuous)
        {
            return new BnVariable(variable.Name, values);
        }

        if (Array.TrueForAll(values, double.IsNaN))
        {
            int gap = variable.Levels.Count;
            return new BnVariable(variable.Name, variable.Levels, DiscreteColumn.Create(values.Length, gap, _ => gap), values);
        }

        // Only the bins at a user's cut points are open at the top.
        if (variable.IsBinned && variable.Levels[0].EndsWith(')'))
        {
            IEnumerable<Interval> bins = variable.Levels.Select(Interval.Parse).OfType<Interval>();
            IEnumerable<double> limits = bins.SelectMany(bin => new[] { bin.Low, bin.High });
            return CutBins.Cut(variable.Name, values, [.. limits.Where(double.IsFinite).Distinct()], out _);
        }

        return QuantileBins.Cut(variable.Name, values, variable.IsBinned && variable.Levels.Count > 1 ? variable.Levels.Count : Bins);
    }

    private static BnException NoTimes(BnDataset dataset, TimeFrame frame)
    {
        string times =
            frame.IsNumeric ? "times as numbers"
            : frame.HasDates ? "dates"
            : "times without dates";
        string cure = frame.HasTimes
            ? $"has no {times} to find them by. Give it the column {Wording.Quote(frame.TimeColumn)}, and name it in -TimeColumn"
            : $"has no series like its own. Give it the column {Wording.Quote(frame.SeriesColumn ?? "")}, and name it in -SeriesColumn";
        string done = frame.Baselines.Count > 0 ? "Trends or cycles were removed from" : "Changes in each step were taken of";
        return new BnException("NoTimes", $"{done} the network's training data, and '{dataset.Name}' {cure} when you import it.");
    }
}
