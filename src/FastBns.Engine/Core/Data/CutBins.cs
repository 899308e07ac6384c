namespace FastBns.Data;

/// <summary>Cuts measurements at points that the user chose. A value at a point goes to the bin above it.</summary>
internal static class CutBins
{
    /// <param name="name">The column's name.</param>
    /// <param name="values">The measurements.</param>
    /// <param name="points">Finite and ascending.</param>
    /// <param name="empty">The bins that no value is in, which are left out.</param>
    public static BnVariable Cut(string name, double[] values, double[] points, out string[] empty)
    {
        string[] labels = LabelsOf(points);
        int BinOf(int row) =>
            double.IsNaN(values[row]) ? labels.Length
            : Array.BinarySearch(points, values[row]) is int at && at < 0 ? ~at
            : at + 1;
        BnVariable binned = new(name, labels, DiscreteColumn.Create(values.Length, labels.Length, BinOf), values);
        binned = binned.WithoutUnusedLevels();
        empty = [.. labels.Except(binned.Levels)];
        return binned;
    }

    /// <summary>The bins below, between and above some points, which are finite and ascending.</summary>
    public static string[] LabelsOf(double[] points)
    {
        double[] limits = [double.NegativeInfinity, .. points, double.PositiveInfinity];
        return [.. limits.Zip(limits[1..], (low, high) => new Interval(low, high, double.IsFinite(low), false).ToString())];
    }
}
