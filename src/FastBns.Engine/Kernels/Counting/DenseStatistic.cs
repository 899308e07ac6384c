using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>Turns a full table, X varying fastest and then Y, into a <see cref="Tally"/>.</summary>
internal sealed unsafe class DenseStatistic(CountingIndex index, bool pearson)
{
    private readonly bool sumsBinaryEnds = !pearson && index.Options.ForcedShortcuts != false;
    private readonly List<int> liveStarts = [];
    private int[] xMargins = [];
    private int[] yMargins = [];
    private int[] completeTable = [];

    /// <summary>The test, or the first limits that are enough. Only Pearson's statistic is ever left unfinished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Evaluate(ReadOnlySpan<int> table, ReadOnlySpan<int> variables, IsEnough? isEnough = null)
    {
        table = Complete(table, variables);
        int width = index.Columns[variables[0]].CodeCount,
            height = index.Columns[variables[1]].CodeCount;
        long information = 0,
            df = 0;
        liveStarts.Clear();
        fixed (
            int* first = table,
                xMargin = Buffers.Reserve(ref xMargins, width)
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            nint size = width * height;
            if (sumsBinaryEnds && (width == 2 || height == 2))
            {
                return width == 2
                    ? SummarizeBinary(first, first + table.Length, size, apart: 1, step: 2, length: size, nLogN)
                    : SummarizeBinary(first, first + table.Length, size, apart: width, step: 1, length: width, nLogN);
            }

            for (int* stratum = first, end = first + table.Length; stratum < end; stratum += size)
            {
                (long own, long ownDf) = Summarize(stratum, width, height, xMargin, nLogN);
                information += own;
                df += ownDf;
                if (pearson && ownDf > 0)
                {
                    liveStarts.Add((int)(stratum - first));
                }
            }

            Tally tally = new(pearson ? 0 : information, df, information);
            for (int i = 0; i < liveStarts.Count && isEnough?.Invoke(tally) != true; i++)
            {
                tally = tally with { Sum = tally.Sum + Pearson(first + liveStarts[i], xMargin, width, height) };
            }

            return tally;
        }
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

    /// <summary>A stratum's share of G² and the df. On its own, it stays in registers. It finds and leaves the margin at zero.</summary>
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

    /// <summary>
    /// All the strata where one end has two codes, whose margins then stay in registers too. Its two cells lie
    /// <paramref name="apart"/>, and each <paramref name="step"/> up to <paramref name="length"/> is a code of the other end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Tally SummarizeBinary(int* stratum, int* end, nint size, nint apart, nint step, nint length, long* nLogN)
    {
        long information = 0;
        int df = 0;
        for (; stratum < end; stratum += size)
        {
            uint firsts = 0,
                seconds = 0;
            int otherDf = -1;
            int* cell = stratum,
                after = stratum + length;
            do
            {
                (uint first, uint second) = ((uint)cell[0], (uint)cell[apart]);
                information += nLogN[first] + nLogN[second] - nLogN[first + second];
                otherDf += first + second != 0 ? 1 : 0;
                (firsts, seconds) = (firsts + first, seconds + second);
            } while ((cell += step) < after);

            // The mask is all ones just when both codes occur.
            df += otherDf & ((-(int)firsts & -(int)seconds) >> 31);
            information += nLogN[firsts + seconds] - nLogN[firsts] - nLogN[seconds];
        }

        return new Tally(information, df, information);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private long Pearson(int* stratum, int* xMargin, int width, int height)
    {
        Span<int> yMargin = Buffers.Reserve(ref yMargins, height);
        int rows = 0;
        int* cell = stratum;
        for (int y = 0; y < yMargin.Length; y++, cell += width)
        {
            int margin = 0;
            for (nint x = 0; x < width; x++)
            {
                margin += cell[x];
                xMargin[x] += cell[x];
            }

            rows += yMargin[y] = margin;
        }

        (long sum, double scale) = (0, index.ChiSquaredScale);
        for (int y = 0; y < yMargin.Length; y++, stratum += width)
        {
            for (nint x = 0, end = yMargin[y] == 0 ? 0 : width; x < end; x++)
            {
                sum += stratum[x] == 0 ? 0 : Tally.PearsonTerm(stratum[x], xMargin[x], yMargin[y], rows, scale);
            }
        }

        new Span<int>(xMargin, width).Clear();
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
