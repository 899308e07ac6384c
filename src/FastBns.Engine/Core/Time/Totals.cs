namespace FastBns.Data;

/// <summary>What a column held before it was replaced by its change in each step.</summary>
/// <param name="Values">Each row's value.</param>
/// <param name="Before">That of the step before; NaN at a break in time.</param>
internal sealed record Totals(double[] Values, double[] Before)
{
    public static Totals Of(double[] values, bool[]? breaks) =>
        new(values, [.. values.Select((_, row) => row == 0 || breaks?[row] == true ? double.NaN : values[row - 1])]);

    /// <summary>Without the digits that subtracting leaves, from which a steady counter would seem to vary.</summary>
    public double[] Changes() =>
        [.. Values.Zip(Before, (value, before) => Baseline.WithoutLastBits(value - before, Math.Abs(value) + Math.Abs(before)))];

    public Totals Select(int[] rows) => new(DiscreteColumn.Gather(Values, rows), DiscreteColumn.Gather(Before, rows));
}
