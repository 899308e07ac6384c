using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>Turns a full table, X varying fastest and then Y, into a <see cref="Tally"/>.</summary>
internal sealed unsafe class DenseStatistic(CountingIndex index, bool pearson)
{
    private int[] xMargins = [];
    private int[] yMargins = [];
    private int[] completeTable = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Evaluate(ReadOnlySpan<int> table, ReadOnlySpan<int> variables)
    {
        table = Complete(table, variables);
        int width = index.Columns[variables[0]].CodeCount,
            height = index.Columns[variables[1]].CodeCount;
        long sum = 0,
            information = 0,
            df = 0;
        fixed (
            int* first = table,
                xMargin = Buffers.Reserve(ref xMargins, width),
                yMargin = Buffers.Reserve(ref yMargins, height)
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            nint size = width * height;
            for (int* stratum = first, end = first + table.Length; stratum < end; stratum += size)
            {
                if (size >= 2 * Vector<int>.Count && IsEmpty(stratum, size))
                {
                    continue;
                }

                (long own, long ownDf) = Summarize(stratum, width, height, xMargin, nLogN);
                information += own;
                df += ownDf;
                sum += pearson && ownDf > 0 ? Pearson(stratum, xMargin, width, yMargin, height) : 0;
            }
        }

        return new Tally(pearson ? sum : information, df, information);
    }

    /// <summary>The table of the rows without a gap, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Complete(ReadOnlySpan<int> table, ReadOnlySpan<int> variables)
    {
        foreach (int variable in variables)
        {
            if (index.Columns[variable].HasGaps)
            {
                return WithoutGaps(table, variables);
            }
        }

        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsEmpty(int* cell, nint count)
    {
        int* last = cell + count - Vector<int>.Count;
        Vector<int> any = Vector.Load(last);
        for (; cell < last; cell += Vector<int>.Count)
        {
            any |= Vector.Load(cell);
        }

        return any == Vector<int>.Zero;
    }

    /// <summary>One stratum's share of G² and of the df. On its own, it stays in registers. It finds and leaves the margin at zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (long Information, long Df) Summarize(int* cell, nint width, nint height, int* xMargin, long* nLogN)
    {
        long information = 0;
        int yLevels = 0;
        do
        {
            nint x = 0;
            uint margin = 0;
            do
            {
                int count = cell[x];
                information += nLogN[(uint)count];
                margin += (uint)count;
                xMargin[x] += count;
            } while (++x < width);

            information -= nLogN[margin];
            yLevels += margin != 0 ? 1 : 0;
            cell += width;
        } while (--height > 0);

        uint rows = 0;
        int xLevels = 0;
        do
        {
            uint margin = (uint)xMargin[--width];
            xMargin[width] = 0;
            information -= nLogN[margin];
            xLevels += margin != 0 ? 1 : 0;
            rows += margin;
        } while (width > 0);

        return (information + nLogN[rows], rows == 0 ? 0 : (long)(xLevels - 1) * (yLevels - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long Pearson(int* cell, int* xMargin, nint width, int* yMargin, nint height)
    {
        int rows = 0;
        int* counted = cell;
        for (nint y = 0; y < height; y++, counted += width)
        {
            int margin = 0;
            for (nint x = 0; x < width; x++)
            {
                margin += counted[x];
                xMargin[x] += counted[x];
            }

            rows += yMargin[y] = margin;
        }

        (long sum, double scale) = (0, index.ChiSquaredScale);
        for (nint x = 0; x < width; x++, cell++)
        {
            int margin = xMargin[x];
            xMargin[x] = 0;
            for (nint y = margin == 0 ? height : 0; y < height; y++)
            {
                sum += cell[y * width] == 0 ? 0 : Tally.PearsonTerm(cell[y * width], margin, yMargin[y], rows, scale);
            }
        }

        return sum;
    }

    /// <summary>A copy in which the cells that stand for a gap in any variable are empty.</summary>
    private Span<int> WithoutGaps(ReadOnlySpan<int> table, ReadOnlySpan<int> variables)
    {
        Span<int> complete = Buffers.Reserve(ref completeTable, table.Length);
        table.CopyTo(complete);
        int stride = 1;
        foreach (int variable in variables)
        {
            DiscreteColumn column = index.Columns[variable];
            for (int start = stride * column.LevelCount; column.HasGaps && start < complete.Length; start += stride * column.CodeCount)
            {
                complete.Slice(start, stride).Clear();
            }

            stride *= column.CodeCount;
        }

        return complete;
    }
}
