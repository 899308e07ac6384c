using FastBns.Data;

namespace FastBns.Checks;

/// <summary>What lags cost where the series are short.</summary>
internal static class ShortSeries
{
    // The bias of a lag is about two over a series' rows. Many series make even a small one significant.
    private const int FewestRows = 30,
        FewestRowsAmongMany = 100;

    /// <summary>Whether a series' own level is so unsure that taking it off ties each row to the others, as Nickell showed.</summary>
    public static bool Are(Timeline? timeline) =>
        timeline?.FindSeries().Length is > 1 and int count
        && timeline.Times.Length / count < Math.Clamp(count, FewestRows, FewestRowsAmongMany);

    /// <summary>Null unless such series had their levels removed.</summary>
    public static string? DescribeBias(BnDataset dataset) =>
        dataset.Timeline is { } timeline && timeline.Frame.Baselines.Values.Any(baseline => baseline.HasTrend) && Are(timeline)
            ? $"-RemoveTrend on series of about {Wording.Count(dataset.RowCount / timeline.FindSeries().Length, "row")} invents lagged "
                + "edges and biases their effects. Import the data without it, or get longer series."
            : null;

    /// <summary>Null unless most rows have too few before them.</summary>
    public static string? DescribeLoss(BnDataset dataset, int lag) =>
        LagWindow.PastsOf(dataset).Count(past => past >= lag) is int kept && 2 * kept < dataset.RowCount
            ? $"-Lag {lag} leaves {Wording.Number(kept)} of {Wording.Count(dataset.RowCount, "row")} to learn from, since each needs "
                + $"{Wording.Count(lag, "row")} before it without a break. Use a smaller -Lag, or get longer series."
            : null;
}
