namespace FastBns.Data;

/// <summary>Cuts measurements into bins of about equal size. Equal values always share a bin.</summary>
internal static class QuantileBins
{
    public static BnVariable Cut(string name, double[] values, int bins)
    {
        double[] sorted = Array.FindAll(values, value => !double.IsNaN(value));
        Array.Sort(sorted);
        List<string> labels = [];
        List<double> highest = [];
        for (int start = 0; start < sorted.Length;)
        {
            // The rows left are shared among the bins left, so a value that fills several bins costs only one.
            int target = start + Math.Max(1, (sorted.Length - start) / (bins - labels.Count)),
                before = target - 1,
                after = target;
            while (before > start && sorted[before - 1] == sorted[target - 1])
            {
                before--;
            }

            while (after < sorted.Length && sorted[after] == sorted[target - 1])
            {
                after++;
            }

            int end = before > start && target - before < after - target ? before : after;
            labels.Add(FormattableString.Invariant($"[{sorted[start]}, {sorted[end - 1]}]"));
            highest.Add(sorted[end - 1]);
            start = end;
        }

        int BinOf(int row) =>
            double.IsNaN(values[row]) ? labels.Count
            : highest.BinarySearch(values[row]) is int at && at < 0 ? ~at
            : at;
        return new BnVariable(name, labels, DiscreteColumn.Create(values.Length, labels.Count, BinOf), values);
    }
}
