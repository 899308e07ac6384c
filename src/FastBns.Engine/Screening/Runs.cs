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
    private int runCount;

    public ReadOnlySpan<Run> All => runs.AsSpan(0, runCount);

    /// <summary>The first row of each cell, and then the number of rows.</summary>
    public ushort[] FirstRows { get; } = NewList(index);

    /// <summary>The first cell of each stratum, and then the number of cells.</summary>
    public ushort[] FirstCells { get; } = NewList(index);

    /// <summary>The first row of each cell that has several, and so an n ln n that is not zero. Then more than any row.</summary>
    public ushort[] CrowdStarts { get; } = NewList(index);

    /// <summary>The last row of each such cell.</summary>
    public ushort[] CrowdEnds { get; } = NewList(index);

    public int RowCount { get; private set; }

    /// <summary>The cells less the strata.</summary>
    public int Df { get; private set; }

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
                    entropy -= nLogN[crowdEnd[crowd] + 1 - crowdStart[crowd]];
                }

                runs[runCount++] = new Run((int)firstStratum, (int)stratum, (int)firstCrowd, (int)crowd, isLarge);
            }

            Entropy = entropy * index.NLogN.GSquaredUnit / 2;
        }
    }

    private static ushort[] NewList(CountingIndex index) => new ushort[index.RowCount + GroupedRows.Slack];

    /// <summary>Returns the number of strata.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int List(GroupedRows rows)
    {
        nint words = rows.Words;
        RowCount = rows.Count;
        fixed (ushort* number = numbers)
        fixed (GroupedRows.StartBits* starts = rows.Starts)
        fixed (Vector128<byte>* shuffles = Lanes.Shuffles)
        {
            nint cellCount = 0,
                stratumCount = 0,
                startCount = 0,
                endCount = 0;
            fixed (
                ushort* firstRow = FirstRows,
                    firstCell = FirstCells
            )
            {
                for (nint word = 0; word < words; word++)
                {
                    (ulong cells, ulong strata) = (starts[word].Cells, starts[word].Strata);
                    Lanes.StoreWhere(firstRow + cellCount, number + (word * 64), cells, shuffles);
                    Lanes.StoreWhere(firstCell + stratumCount, number + cellCount, Lanes.Extract(strata, cells), shuffles);
                    cellCount += (nint)ulong.PopCount(cells);
                    stratumCount += (nint)ulong.PopCount(strata);
                }
            }

            fixed (
                ushort* start = CrowdStarts,
                    end = CrowdEnds
            )
            {
                for (nint word = 0; word < words; word++)
                {
                    ulong firsts = starts[word].Cells,
                        lasts = (firsts >> 1) | (starts[word + 1].Cells << 63);
                    Lanes.StoreWhere(start + startCount, number + (word * 64), firsts & ~lasts, shuffles);
                    Lanes.StoreWhere(end + endCount, number + (word * 64), lasts & ~firsts, shuffles);
                    startCount += (nint)ulong.PopCount(firsts & ~lasts);
                    endCount += (nint)ulong.PopCount(lasts & ~firsts);
                }

                start[startCount] = ushort.MaxValue;
            }

            // At least one place past the end has been listed too, and the cutting looks one further.
            Df = (int)(cellCount - stratumCount);
            FirstCells[stratumCount] = 0;
            return (int)(stratumCount - ((words * 64) - rows.Count));
        }
    }

    internal readonly record struct Run(int FirstStratum, int EndStratum, int FirstCrowd, int EndCrowd, bool IsLarge);
}
