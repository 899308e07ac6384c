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
            for (int* cell = first, end = first + table.Length; cell < end;)
            {
                int* stratum = cell;
                long half = 0;
                int rows = 0,
                    xLevels = 0,
                    yLevels = 0;
                for (int y = 0; y < height; y++, cell += width)
                {
                    int margin = 0;
                    for (nint x = 0; x < width; x++)
                    {
                        int count = cell[x];
                        half += nLogN[(uint)count];
                        margin += count;
                        xMargin[x] += count;
                    }

                    yMargin[y] = margin;
                    half -= nLogN[(uint)margin];
                    rows += margin;
                    yLevels += margin != 0 ? 1 : 0;
                }

                if (rows == 0)
                {
                    continue;
                }

                sum += pearson && yLevels > 1 ? Pearson(stratum, xMargin, width, yMargin, height, rows) : 0;
                for (nint x = 0; x < width; x++)
                {
                    half -= nLogN[(uint)xMargin[x]];
                    xLevels += xMargin[x] != 0 ? 1 : 0;
                    xMargin[x] = 0;
                }

                information += half + nLogN[rows];
                df += (long)(xLevels - 1) * (yLevels - 1);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Pearson(int* cell, int* xMargin, int width, int* yMargin, int height, int rows)
    {
        long sum = 0;
        for (int y = 0; y < height; y++, cell += width)
        {
            for (int x = 0, end = yMargin[y] == 0 ? 0 : width; x < end; x++)
            {
                sum += cell[x] == 0 ? 0 : Tally.PearsonTerm(cell[x], xMargin[x], yMargin[y], rows, index.ChiSquaredScale);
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
