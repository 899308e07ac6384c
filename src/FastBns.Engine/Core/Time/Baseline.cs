using System.Collections.ObjectModel;

namespace FastBns.Data;

/// <summary>The trend and cycles of one column.</summary>
/// <param name="Trend">With the column's level in it.</param>
/// <param name="Cycles">Each about zero.</param>
internal sealed record Baseline(TimeCurve Trend, TimeCurve[] Cycles)
{
    private readonly Dictionary<string, Baseline>? byAnyCase;

    /// <summary>Each series' own. One that is not here has the pooled trend, and one without cycles has the pooled cycles.</summary>
    public IReadOnlyDictionary<string, Baseline> BySeries
    {
        get;
        init
        {
            field = value;
            byAnyCase = value
                .GroupBy(series => series.Key, series => series.Value, StringComparer.OrdinalIgnoreCase)
                .Where(alike => alike.Count() == 1)
                .ToDictionary(alike => alike.Key, alike => alike.First(), StringComparer.OrdinalIgnoreCase);
        }
    } = ReadOnlyDictionary<string, Baseline>.Empty;

    /// <summary>Whether more than cycles is taken off.</summary>
    public bool HasTrend => Trend.Values.AsSpan().ContainsAnyExcept(0.0);

    /// <summary>What the trend and cycles came to on average, which stays in the column.</summary>
    public double Mean { get; init; }

    /// <summary>
    /// For a column that is nothing but its baseline: a rest up to this size is rounding, from which nothing may be learned.
    /// </summary>
    public double Rounding { get; init; }

    /// <summary>That of the series with this name, or else of the only one that differs in case alone.</summary>
    public Baseline? OfSeries(string? name) =>
        name is null ? null : BySeries.GetValueOrDefault(name) ?? byAnyCase?.GetValueOrDefault(name);

    /// <summary>What is taken off.</summary>
    public double At(string? series, double time)
    {
        Baseline own = OfSeries(series) ?? this;
        double sum = own.Trend.At(time) - Mean;
        foreach (TimeCurve cycle in own.Cycles.Length > 0 ? own.Cycles : Cycles)
        {
            sum += cycle.At(time);
        }

        return sum;
    }

    public double[] RemoveFrom(double[] values, Timeline timeline)
    {
        double[] rest = new double[values.Length];
        for (int row = 0; row < rest.Length; row++)
        {
            double value = values[row] - At(timeline.Series?[row], timeline.Times[row]);
            rest[row] = Math.Abs(value - Mean) <= Rounding ? Mean : value;
        }

        return rest;
    }

    public double[] AddTo(double[] rest, Timeline timeline)
    {
        double[] values = new double[rest.Length];
        for (int row = 0; row < values.Length; row++)
        {
            double baseline = At(timeline.Series?[row], timeline.Times[row]);
            values[row] = WithoutLastBits(rest[row] + baseline, Math.Abs(rest[row]) + Math.Abs(baseline));
        }

        return values;
    }

    /// <summary>So that a 5 comes back as 5, and is the same level or in the same bin as before.</summary>
    public static double WithoutLastBits(double value, double size)
    {
        int decimals = 15;
        for (double limit = 0.1; decimals > 0 && size >= limit; limit *= 10)
        {
            decimals--;
        }

        double rounded = Math.Round(value, decimals) + 0.0;
        return Math.Abs(rounded - value) <= 1e-15 * size ? rounded : value;
    }
}
