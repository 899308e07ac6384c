using FastBns.Checks;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Lags;

/// <summary>A column as the screen of lags takes it: a few features on all rows, each of mean zero and length one.</summary>
/// <param name="Features">The features.</param>
/// <param name="Widths">As a cause it enters by its first features: any of these numbers of them, ascending.</param>
/// <param name="Targets">As an effect it is each of these ranges of its features in turn.</param>
internal sealed record ScreenedColumn(Regressor Features, int[] Widths, Range[] Targets)
{
    private const int Bends = 3;

    public int Width => Features.Width;

    public static ScreenedColumn Of(BnVariable variable, BnDataset dataset, MeasurementView view)
    {
        if (variable.Codes is not null && (variable.Measurements is null || view == MeasurementView.AsImported))
        {
            return Whole(Category.Of(variable.Codes.Select(StandInsFor(variable, [])), 0));
        }

        if (variable.MissingCount == variable.Length)
        {
            return Whole(new StoredFeatures([]));
        }

        HashSet<int> slips = view == MeasurementView.Curves ? [.. Slips.RowsOf(variable, dataset.Variables)] : [];
        double[] values = DiscreteColumn.Gather(variable.Measurements!, StandInsFor(variable, slips));
        if (view == MeasurementView.Curves)
        {
            return OfCurve(new Measurement(values, 0, Knots.Few));
        }

        Array.Resize(ref values, Lanes.Padded(variable.Length));
        return Whole(new StoredFeatures(Standard.Apply(values, variable.Length).Factor == 0 ? [] : [values]));
    }

    private static ScreenedColumn Whole(Regressor features) =>
        features.Width == 0 ? new(features, [], []) : new(features, [features.Width], [0..features.Width]);

    /// <summary>A straight line on each scale, and then the first bends.</summary>
    private static ScreenedColumn OfCurve(Measurement measurement)
    {
        if (measurement.Width == 0)
        {
            return Whole(measurement);
        }

        double[][] all = measurement.Columns,
            lines = measurement.HasTwoScales ? [all[0], all[^1]] : [all[0]],
            kept = [.. lines, .. all[1..Math.Min(1 + Bends, measurement.CurveWidth)]];
        int[] widths = [1, lines.Length, kept.Length];
        return new ScreenedColumn(new StoredFeatures(kept), [.. widths.Distinct()], measurement.HasTwoScales ? [0..1, 1..2] : [0..1]);
    }

    /// <summary>Each row, or for a gap the last row with a value. In a series that is far nearer to the truth than the mean is.</summary>
    private static int[] StandInsFor(BnVariable variable, HashSet<int> slips)
    {
        bool HasValue(int row) => !variable.IsMissing(row) && !slips.Contains(row);
        int[] rows = new int[variable.Length];
        int last = Enumerable.Range(0, rows.Length).FirstOrDefault(HasValue);
        for (int row = 0; row < rows.Length; row++)
        {
            last = HasValue(row) ? row : last;
            rows[row] = last;
        }

        return rows;
    }
}
