namespace FastBns.Checks;

/// <summary>Columns that keep to no level, so that only their change in each step can be learned from.</summary>
internal static class Drifts
{
    // A counter may be reset now and then.
    private const int FewestStepsPerSeries = 20,
        StepsPerReset = 100;

    // A series' rows times (1 - memory) is under this for 99 walks in 100.
    private const double MostReturns = 20,
        LeastMemory = 0.9;

    // A smooth series passes that test too, but has forgotten its past after this part of its rows.
    private const int PartsOfSeries = 20;
    private const double LeastLongMemory = 0.35;

    private const int FewestRowsOfWalk = 50;

    /// <summary>Whether a column goes only one way within its series.</summary>
    public static bool IsCounter(double[] column, Range[] series)
    {
        long rises = 0,
            falls = 0;
        foreach (Range range in series)
        {
            double last = double.NaN;
            foreach (double value in column.AsSpan(range))
            {
                rises += value > last ? 1 : 0;
                falls += value < last ? 1 : 0;
                last = double.IsNaN(value) ? last : value;
            }
        }

        return Math.Max(rises, falls) >= Math.Max((long)FewestStepsPerSeries * series.Length, StepsPerReset * Math.Min(rises, falls));
    }

    /// <summary>Whether a series returns to its mean no more often than a random walk, by the test of Sargan and Bhargava.</summary>
    /// <param name="values">Without gaps, and not constant.</param>
    public static bool Wanders(double[] values)
    {
        if (values.Length < FewestRowsOfWalk)
        {
            return false;
        }

        double variance = TrendTest.VarianceOf(values);
        double MemoryOver(int lag)
        {
            double squares = 0;
            for (int i = lag; i < values.Length; i++)
            {
                squares += (values[i] - values[i - lag]) * (values[i] - values[i - lag]);
            }

            return 1 - (squares / (values.Length - lag) / (2 * variance));
        }

        return MemoryOver(1) > Math.Max(LeastMemory, 1 - (MostReturns / values.Length))
            && MemoryOver(values.Length / PartsOfSeries) > LeastLongMemory;
    }
}
