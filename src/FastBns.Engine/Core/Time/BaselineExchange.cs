using System.Collections.ObjectModel;

namespace FastBns.Data;

/// <summary>Puts back the trends and cycles that were removed from a dataset, and removes those of a network's training instead.</summary>
internal static class BaselineExchange
{
    private const int Bins = 4;

    public static BnDataset Apply(BnDataset dataset, TimeFrame? frame)
    {
        Timeline? timeline = dataset.Timeline;
        IReadOnlyDictionary<string, Baseline> wanted = frame?.Baselines ?? ReadOnlyDictionary<string, Baseline>.Empty;
        if (wanted.Count > 0 && timeline?.Frame.SharesScaleWith(frame!) != true)
        {
            throw NoTimes(dataset, frame!);
        }

        if (timeline is null || wanted == timeline.Frame.Baselines || wanted.Count + timeline.Frame.Baselines.Count == 0)
        {
            return dataset;
        }

        Dictionary<string, Baseline> toAdd = ByColumn(timeline.Frame.Baselines, dataset),
            toRemove = ByColumn(wanted, dataset);
        BnVariable Exchange(BnVariable variable)
        {
            Baseline? old = toAdd.GetValueOrDefault(variable.Name),
                next = toRemove.GetValueOrDefault(variable.Name);
            if (old == next || variable.MissingCount == variable.Length)
            {
                return variable;
            }

            double[] values = variable.Measurements ?? NumbersIn(variable, dataset);
            values = old?.AddTo(values, timeline) ?? values;
            return WithValues(variable, next?.RemoveFrom(values, timeline) ?? values).With(variable.Style, null);
        }

        return new BnDataset(dataset.Name, dataset.Variables.Select(Exchange))
        {
            HasChosenBins = dataset.HasChosenBins,
            Breaks = dataset.Breaks,
            Timeline = timeline with { Frame = timeline.Frame with { Baselines = wanted } },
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
                $"{Wording.Quote(variable.Name)} in '{dataset.Name}' has {Wording.Quote(label)}, from which no trend or cycle can be "
                    + "removed. Correct it, or list it in Import-BnDataset -MissingValue if it marks a gap."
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
        return new BnException(
            "NoTimes",
            $"Trends or cycles were removed from the network's training data, and '{dataset.Name}' {cure} when you import it."
        );
    }
}
