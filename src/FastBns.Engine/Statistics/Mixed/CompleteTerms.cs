using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Gaussian;

namespace FastBns.Mixed;

/// <summary>One worker's copies of some columns, cut down to the rows in which none of them has a gap.</summary>
internal sealed class CompleteTerms
{
    private readonly List<(double[] Values, int[] Codes)> buffers = [];
    private int[] rows = [];
    private int used;

    public int RowCount { get; private set; }

    /// <summary>Starts again from all rows. The terms made so far are no longer valid.</summary>
    public void Reset(int rowCount)
    {
        Span<int> all = Buffers.Reserve(ref rows, rowCount);
        for (int row = 0; row < all.Length; row++)
        {
            all[row] = row;
        }

        RowCount = rowCount;
        used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropGapsOf(MixedColumn column)
    {
        if (!column.HasGaps)
        {
            return;
        }

        double[]? values = column.Values;
        int[]? codes = column.Whole.Codes;
        int kept = 0;
        foreach (int row in rows.AsSpan(0, RowCount))
        {
            rows[kept] = row;
            kept += (values is null ? codes![row] >= 0 : !double.IsNaN(values[row])) ? 1 : 0;
        }

        RowCount = kept;
    }

    public Term Cut(MixedColumn column, Term whole)
    {
        if (used == buffers.Count)
        {
            buffers.Add(([], []));
        }

        (double[] values, int[] codes) = buffers[used];
        if (column.Values is null)
        {
            Gather(whole.Codes!, rows.AsSpan(0, RowCount), ref codes);
        }
        else
        {
            Correlations.Normalize(Gather(column.Values, rows.AsSpan(0, RowCount), ref values));
        }

        buffers[used++] = (values, codes);
        return column.Values is null ? new Term(null, codes, whole.Width) : new Term(values, null, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<T> Gather<T>(T[] all, ReadOnlySpan<int> rows, ref T[] buffer)
    {
        Span<T> kept = Buffers.Reserve(ref buffer, rows.Length);
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = all[rows[i]];
        }

        return kept;
    }
}
