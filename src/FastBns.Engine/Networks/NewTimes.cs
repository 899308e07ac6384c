using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Tells the user where the times of new data do not suit a network's lags and trends.</summary>
internal static class NewTimes
{
    private const double MostStepRatio = 1.25;

    // As shares of the range that the column had without its trend. A trend that moved less is noise, and is rightly held level.
    private const double MostShortfall = 0.25,
        LeastRise = 0.5;

    public static void Check(BnNetwork network, BnDataset dataset, Action<string> warn)
    {
        if (network is not { UsesPast: true, Frame: { } trained } || dataset.RowCount == 1)
        {
            return;
        }

        if (trained.HasTimes && dataset.UnusedTimeColumn is { } unused)
        {
            warn($"The rows of '{dataset.Name}' are taken as they stand. Import it with -TimeColumn {Wording.Quote(unused)}.");
        }

        if (dataset.Timeline?.Frame is { } own
            && own.SharesScaleWith(trained)
            && Math.Max(own.Step / trained.Step, trained.Step / own.Step) > MostStepRatio)
        {
            warn(
                $"The rows of '{dataset.Name}' are {own.TextOfLength(own.Step)} apart, but the network's lags count steps of "
                    + $"{trained.TextOfLength(trained.Step)}. Import both with the same -TimeStep."
            );
        }
    }

    /// <summary>A trend is held level far from its rows, and a column that went on with it then looks unusual.</summary>
    public static void CheckTrends(BnNetwork network, BnDataset dataset, Action<string> warn)
    {
        if (network.Frame is not { Baselines.Count: > 0 } trained || dataset.Timeline is not { } timeline)
        {
            return;
        }

        int[] ends = [.. timeline.FindSeries().SelectMany(series => new[] { series.Start.Value, series.End.Value - 1 })];
        static bool IsPassed(TimeCurve trend, double time, double width) =>
            Math.Abs(trend.Values[^1] - trend.Values[0]) > LeastRise * width && trend.ShortfallAt(time) > MostShortfall * width;
        bool IsOutrun(BnNetworkNode node) =>
            trained.Baselines.GetValueOrDefault(node.Name) is { } baseline
            && node.TrainingRange is { } range
            && ends.Any(row => IsPassed((baseline.OfSeries(timeline.Series?[row]) ?? baseline).Trend, timeline.Times[row], range.Width));
        if (network.PresentNodes.Where(IsOutrun).Select(node => node.Name).ToArray() is [_, ..] names)
        {
            warn(
                $"'{dataset.Name}' is too far in time from training to know the trend of {Wording.Names(names, 3)}, which is held level. "
                    + "Fit to nearer rows, or import a column that keeps moving with -Difference."
            );
        }
    }
}
