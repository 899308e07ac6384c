using System.Collections.ObjectModel;
using System.Globalization;

namespace FastBns.Data;

/// <summary>When each row of a dataset was taken. The rows are in order of their series, and then of their times.</summary>
/// <param name="Frame">What the times mean.</param>
/// <param name="Times">Each row's time. Local times step back where the clock did.</param>
/// <param name="SourceRows">Each row's place in the file or the pipeline that it came from, from zero.</param>
/// <param name="Series">Each row's series; null without a column for that.</param>
internal sealed record Timeline(TimeFrame Frame, double[] Times, int[] SourceRows, string[]? Series)
{
    /// <summary>Those of each column that is now its change in each step.</summary>
    public IReadOnlyDictionary<string, Totals> Totals { get; init; } = ReadOnlyDictionary<string, Totals>.Empty;

    public object TimeOf(int row) => Frame.ValueOf(Times[row]);

    /// <summary>What was taken off a column as its trend and cycles, in one row.</summary>
    public double BaselineOf(string column, int row) => Frame.BaselineOf(column, Series?[row], Times[row]);

    /// <summary>An observed value with that put back, and without the digits that taking it off and on has left.</summary>
    public double Restored(string column, int row, double value)
    {
        double baseline = BaselineOf(column, row),
            sum = value + baseline;
        return baseline == 0 ? value
            : Math.Abs(sum) < 1e-12 * Math.Abs(baseline) ? 0
            : double.Parse(sum.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>The rows of each series.</summary>
    public Range[] FindSeries()
    {
        List<Range> ranges = [];
        int start = 0;
        for (int row = 1; row < Series?.Length; row++)
        {
            if (Series[row] != Series[start])
            {
                ranges.Add(start..row);
                start = row;
            }
        }

        return [.. ranges, start..Times.Length];
    }

    public Timeline Select(int[] rows) =>
        this with
        {
            Times = DiscreteColumn.Gather(Times, rows),
            SourceRows = DiscreteColumn.Gather(SourceRows, rows),
            Series = Series is null ? null : DiscreteColumn.Gather(Series, rows),
            Totals = Totals.ToDictionary(column => column.Key, column => column.Value.Select(rows)),
        };
}
