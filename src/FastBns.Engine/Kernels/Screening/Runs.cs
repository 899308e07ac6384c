using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// Lists the cells and strata of grouped rows, and cuts them into runs: a large stratum alone, or as many small ones as a byte can count.
/// </summary>
internal sealed unsafe class Runs(CountingIndex index, int smallestLarge)
{
    public const int MostRows = byte.MaxValue;

    private readonly ushort[] numbers = [.. Enumerable.Range(0, index.RowCount + GroupedRows.Slack).Select(number => (ushort)number)];
    private readonly Run[] runs = new Run[(index.RowCount / 2) + 1];
    private readonly CellBits[] cellBits = new CellBits[(index.RowCount + GroupedRows.Slack) / 64];
    private int runCount;

    public ReadOnlySpan<Run> All => runs.AsSpan(0, runCount);

    /// <summary>The first row of each cell, and then the number of rows.</summary>
    public ushort[] FirstRows { get; } = NewList(index);

    /// <summary>The first cell of each stratum, and then the number of cells.</summary>
    public ushort[] FirstCells { get; } = NewList(index);

    /// <summary>The first row of each cell that has several, and so an n ln n that is not zero. Then more than any row.</summary>
    public ushort[] CrowdStarts { get; } = NewList(index);

    /// <summary>The row after the last of each such cell.</summary>
    public ushort[] CrowdEnds { get; } = NewList(index);

    public int RowCount { get; private set; }

    /// <summary>The cells less the strata.</summary>
    public int Df { get; private set; }

    /// <summary>The strata and the cells of several rows: the terms of an entropy that are not zero.</summary>
    public int TermCount { get; private set; }

    /// <summary>Rows × H(X | S), in nats.</summary>
    public double Entropy { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut(GroupedRows rows)
    {
        int strata = List(rows);
        fixed (
            ushort* firstRow = FirstRows,
                firstCell = FirstCells,
                crowdStart = CrowdStarts,
                crowdEnd = CrowdEnds
        )
        fixed (long* nLogN = index.NLogN.Table)
        {
            long entropy = 0;
            nint start = 0,
                crowd = 0,
                large = smallestLarge;
            runCount = 0;
            for (nint stratum = 0; stratum < strata;)
            {
                (nint firstStratum, nint firstCrowd, nint limit) = (stratum, crowd, start + MostRows);
                nint end = firstRow[firstCell[stratum + 1]];
                bool isLarge = end - start >= large;
                do
                {
                    entropy += nLogN[end - start];
                    start = end;
                    end = firstRow[firstCell[++stratum + 1]];
                } while (stratum < strata && !isLarge && end <= limit && end - start < large);

                for (; crowdStart[crowd] < start; crowd++)
                {
                    entropy -= nLogN[crowdEnd[crowd] - crowdStart[crowd]];
                }

                runs[runCount++] = new Run((int)firstStratum, (int)stratum, (int)firstCrowd, (int)crowd, isLarge);
            }

            Entropy = entropy * index.NLogN.GSquaredUnit / 2;
            TermCount = strata + (int)crowd;
        }
    }

    private static ushort[] NewList(CountingIndex index) => new ushort[index.RowCount + GroupedRows.Slack];

    /// <summary>Returns the number of strata.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int List(GroupedRows rows)
    {
        RowCount = rows.Count;
        fixed (
            ushort* number = numbers,
                firstRow = FirstRows,
                firstCell = FirstCells,
                crowdStart = CrowdStarts,
                crowdEnd = CrowdEnds
        )
        fixed (GroupedRows.StartBits* starts = rows.Starts)
        fixed (CellBits* bits = cellBits)
        fixed (Vector128<byte>* shuffles = Lanes.Shuffles)
        {
            nint cellCount = ListCells(starts, starts + rows.Words, number, firstRow, bits, shuffles),
                stratumCount = 0,
                crowdCount = 0;
            for (nint cell = 0; cell < cellCount; cell += 64)
            {
                CellBits* own = bits + ((nuint)cell / 64);
                Lanes.StoreWhere(firstCell + stratumCount, number + cell, &own->StartsStratum, shuffles);
                Lanes.StoreWhere(crowdStart + crowdCount, firstRow + cell, &own->IsCrowd, shuffles);
                Lanes.StoreWhere(crowdEnd + crowdCount, firstRow + cell + 1, &own->IsCrowd, shuffles);
                stratumCount += (nint)ulong.PopCount(own->StartsStratum);
                crowdCount += (nint)ulong.PopCount(own->IsCrowd);
            }

            // At least one place past the end has been listed too, and the cutting looks one further.
            (firstCell[stratumCount], crowdStart[crowdCount]) = (0, ushort.MaxValue);
            Df = (int)(cellCount - stratumCount);
            return (int)(stratumCount - ((rows.Words * 64) - rows.Count));
        }
    }

    /// <summary>Fills <see cref="FirstRows"/> and <see cref="cellBits"/>, and returns the number of cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nint ListCells(
        GroupedRows.StartBits* starts,
        GroupedRows.StartBits* end,
        ushort* numbers,
        ushort* firstRows,
        CellBits* bits,
        Vector128<byte>* shuffles
    )
    {
        ulong count = 0;
        *bits = default;
        for (; starts < end; starts++, numbers += 64)
        {
            ulong firsts = starts->Cells,
                lasts = (firsts >> 1) | (starts[1].Cells << 63);
            BitPairs.Append(&bits->IsCrowd, count, Lanes.Extract(~lasts, firsts), Lanes.Extract(starts->Strata, firsts));
            Lanes.StoreWhere(firstRows + count, numbers, &starts->Cells, shuffles);
            count += ulong.PopCount(firsts);
        }

        return (nint)count;
    }

    internal readonly record struct Run(int FirstStratum, int EndStratum, int FirstCrowd, int EndCrowd, bool IsLarge);

    /// <summary>The bits of 64 cells.</summary>
    internal struct CellBits
    {
        public ulong IsCrowd;
        public ulong StartsStratum;
    }
}
