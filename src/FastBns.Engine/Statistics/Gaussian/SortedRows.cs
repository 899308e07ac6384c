using FastBns.Data;

namespace FastBns.Gaussian;

/// <summary>Puts rows in ascending order, column by column and gaps first, so that no sum shows the order in which they came.</summary>
internal static class SortedRows
{
    public static double[][] Of(double[][] columns)
    {
        // The first column settles nearly every comparison, and plain numbers sort much faster than rows do.
        double[] keys = [.. columns[0]];
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        Comparison<int> byRow = (a, b) => Compare(columns, a, b);
        for (int start = 0, end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || !keys[end].Equals(keys[start]))
            {
                order.AsSpan(start..end).Sort(byRow);
                start = end;
            }
        }

        return Array.ConvertAll(columns, column => DiscreteColumn.Gather(column, order));
    }

    private static int Compare(double[][] columns, int a, int b)
    {
        foreach (double[] column in columns)
        {
            if (column[a].CompareTo(column[b]) is int order and not 0)
            {
                return order;
            }
        }

        return 0;
    }
}
