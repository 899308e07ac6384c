namespace FastBns.Data;

/// <summary>Fits the trend and cycles of columns, each in turn to what the others leave.</summary>
/// <param name="timeline">The rows' times.</param>
/// <param name="removesTrend">If not, a trend is still fitted, lest it bend the cycles, but it stays in the column.</param>
/// <param name="periods">Those of the cycles, ascending.</param>
internal sealed class BaselineFit(Timeline timeline, bool removesTrend, double[] periods)
{
    private const int Passes = 4,
        PooledPoints = 64;

    // A series has cycles of its own if it goes round the longest this often. A piece of a trend is longer than a round.
    private const double RoundsForOwnCycles = 3,
        RoundsPerPiece = 1.5;

    // Curves are stored to this share of the noise. Noise below the second share of the column's spread is rounding.
    private const double StoredShareOfNoise = 0.01,
        RoundingShare = 1e-7;

    private static readonly TimeCurve NoTrend = new([0], [0]);

    private readonly Range[] series = timeline.FindSeries();

    /// <summary>Null for a column that is constant within each series.</summary>
    public Baseline? Of(double[] values)
    {
        int[][] groups = Array.FindAll(Array.ConvertAll(series, range => PresentRows(values, range)), rows => rows.Length > 0);
        if (Array.TrueForAll(groups, rows => Array.TrueForAll(rows, row => values[row] == values[rows[0]])))
        {
            return null;
        }

        Fitted pooled = Fit(values, groups);
        Dictionary<string, Baseline> bySeries = [];
        for (int group = 0; group < groups.Length && timeline.Series is { } names; group++)
        {
            int[] rows = groups[group];
            double span = timeline.Times[rows[^1]] - timeline.Times[rows[0]] + timeline.Frame.Step;
            if (groups.Length > 1 && periods.Length > 0 && span >= RoundsForOwnCycles * periods[^1])
            {
                Fitted own = Fit(values, [rows]);
                bySeries[names[rows[0]]] = new Baseline(own.Trends[0], own.Cycles);
            }
            else
            {
                bySeries[names[rows[0]]] = new Baseline(pooled.Trends[group], []);
            }
        }

        Baseline baseline = new(Pool(pooled.Trends, groups), pooled.Cycles) { BySeries = bySeries, Rounding = pooled.Rounding };
        int[] present = [.. groups.SelectMany(rows => rows)];
        return baseline with { Mean = present.Average(row => baseline.At(timeline.Series?[row], timeline.Times[row])) };
    }

    public static int[] PresentRows(double[] values, Range range)
    {
        (int start, int count) = range.GetOffsetAndLength(values.Length);
        List<int> rows = new(count);
        for (int row = start; row < start + count; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    private static TimeCurve Pool(TimeCurve[] trends, int[][] groups)
    {
        if (trends.Length == 1)
        {
            return trends[0];
        }

        double start = trends.Min(trend => trend.Times[0]),
            end = trends.Max(trend => trend.Times[^1]),
            rows = groups.Sum(group => group.Length);
        double TimeOf(int point) => start + ((end - start) * point / PooledPoints);
        double MeanAt(double time) => trends.Select((trend, i) => trend.At(time) * groups[i].Length).Sum() / rows;
        double[] times = [.. Enumerable.Range(0, PooledPoints + 1).Select(TimeOf).Distinct()];
        return new TimeCurve(times, Array.ConvertAll(times, MeanAt));
    }

    private static void Evaluate(TimeCurve curve, ReadOnlySpan<double> times, Span<double> heights)
    {
        for (int row = 0; row < times.Length; row++)
        {
            heights[row] = curve.At(times[row]);
        }
    }

    /// <summary>The values less all parts but one.</summary>
    private static double[] LeftFor(int own, double[] values, double[][] parts)
    {
        double[] left = [.. values];
        for (int part = 0; part < parts.Length; part++)
        {
            for (int row = 0; row < left.Length && part != own; row++)
            {
                left[row] -= parts[part][row];
            }
        }

        return left;
    }

    /// <summary>A trend for each group of rows, and cycles that they share.</summary>
    private Fitted Fit(double[] column, int[][] groups)
    {
        int[] rows = [.. groups.SelectMany(group => group)];
        double[] times = DiscreteColumn.Gather(timeline.Times, rows),
            values = DiscreteColumn.Gather(column, rows);
        CycleFit[] cycleFits = Array.ConvertAll(periods, period => new CycleFit(times, period, timeline.Frame.Step));
        TimeCurve[] trends = new TimeCurve[groups.Length],
            cycles = new TimeCurve[periods.Length];

        // What each cycle comes to in each row, and last the trend.
        double[][] parts = [.. Enumerable.Range(0, cycles.Length + 1).Select(_ => new double[rows.Length])];
        for (int pass = 0; pass < Passes; pass++)
        {
            double[] left = LeftFor(cycles.Length, values, parts);
            for (int group = 0, start = 0; group < groups.Length; start += groups[group++].Length)
            {
                Range own = start..(start + groups[group].Length);
                Span<double> heights = parts[^1].AsSpan(own);
                double[] tame = Spikes.Clipped(left.AsSpan(own), pass == 0 ? Spikes.LevelOf(left.AsSpan(own)) : heights);
                trends[group] = TrendFit.Of(times.AsSpan(own), tame, RoundsPerPiece * periods.LastOrDefault());
                Evaluate(trends[group], times.AsSpan(own), heights);
            }

            for (int cycle = 0; cycle < cycles.Length; cycle++)
            {
                cycles[cycle] = cycleFits[cycle].Of(LeftFor(cycle, values, parts));
                Evaluate(cycles[cycle], times, parts[cycle]);
            }
        }

        double noise = Spikes.UsualDistance(LeftFor(cycles.Length, values, parts), parts[^1]),
            rounding = RoundingShare * Spikes.UsualDistance(values, Spikes.LevelOf(values)),
            tolerance = StoredShareOfNoise * Math.Max(noise, rounding);
        return new Fitted(
            Array.ConvertAll(trends, trend => removesTrend ? TrendFit.Extended(trend).Simplified(tolerance) : NoTrend),
            Array.ConvertAll(cycles, cycle => cycle.Simplified(tolerance)),
            removesTrend && noise < rounding ? 10 * rounding : 0
        );
    }

    private sealed record Fitted(TimeCurve[] Trends, TimeCurve[] Cycles, double Rounding);
}
