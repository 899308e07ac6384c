using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Tells the user where the times of a table are not what lags, or a network, take them to be.</summary>
internal static class TimeWarnings
{
    // Holidays and a few outages are no cause for a warning.
    private const double MostUnevenShare = 0.1,
        ShareWithinSuggestion = 0.98;

    private const int FewestUneven = 3;

    private static readonly double[] RoundSeconds =
        [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400, 604_800];

    public static void OfSteps(TimeSteps steps, TimeFrame frame, TableSource source)
    {
        string usual = frame.TextOfLength(steps.Usual),
            name = Wording.Quote(frame.TimeColumn);
        bool isMostlyUneven = steps.Uneven > steps.Sorted.Length / 2;
        if (source.Options.Network is not null && isMostlyUneven && steps.Median is { } own && !TimeSteps.IsNear(own, steps.Usual))
        {
            source.Warn(
                $"its rows are {frame.TextOfLength(own)} apart in {name}, but a step of the network is {usual}. "
                    + "Give it rows as far apart as in training, or train with Import-BnDataset -TimeStep."
            );
        }
        else if (steps.Uneven >= FewestUneven && steps.Uneven > MostUnevenShare * steps.Sorted.Length)
        {
            double longer = steps.Sorted[(int)(ShareWithinSuggestion * (steps.Sorted.Length - 1))];
            source.WarnOfTime(
                $"the steps in {name} are uneven: {Wording.Number(steps.Uneven)} of {Wording.Number(steps.Sorted.Length)} "
                    + $"are far from {usual}"
                    + (steps.Breaks > 0 ? ", and no lag reaches across a longer one" : "")
                    + $". Pass -TimeStep {frame.TextOfLength(RoundedUp(longer, frame))}, for example, to average the rows of each step."
            );
        }
    }

    /// <summary>Where a network's trends and cycles may not be those of the new rows.</summary>
    public static void OfBaselines(TimeFrame training, TimeFrame frame, SeriesRows[] series, TableSource source)
    {
        if (training.Baselines.Count == 0)
        {
            return;
        }

        if (training.HasDates && frame.HasDates && training.Kind != frame.Kind)
        {
            source.Warn(
                "of its times and those of training, only one has an offset from UTC, so cycles may be hours out. Write them alike."
            );
        }

        bool IsKnown(string? name) => training.Baselines.Values.Any(baseline => baseline.OfSeries(name) is not null);
        string?[] unknown = [.. series.Select(own => own.Name).Where(name => !IsKnown(name))];
        if (training.SeriesColumn is { } column && unknown.Length > 0)
        {
            string rows = unknown[0] is null ? $"rows without {Wording.Quote(column)}" : Wording.Names(unknown!, 5),
                get = unknown is [not null] ? "gets" : "get";
            source.Warn($"{rows} {get} the trend and cycles of all the series of training together. Train on a series to give it its own.");
        }
    }

    private static double RoundedUp(double step, TimeFrame frame)
    {
        if (!frame.IsNumeric && step > 0.5 && step <= RoundSeconds[^1])
        {
            return Array.Find(RoundSeconds, round => round >= step);
        }

        double unit = !frame.IsNumeric && step > Seconds.Day ? Seconds.Day : 1e-6;
        while (10 * unit < step)
        {
            unit *= 10;
        }

        return unit * Math.Max(1, Math.Ceiling(step / unit));
    }
}
