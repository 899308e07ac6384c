using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// Rows in order of stratum and then of X, with a bit where each stratum starts and one where each cell does.
/// Once it is sealed, every place past the end counts as a stratum of its own.
/// </summary>
internal sealed unsafe class GroupedRows(int capacity)
{
    /// <summary>Vector loads and stores may run this far past the last row.</summary>
    public const int Slack = 192;

    public ushort[] Rows { get; } = new ushort[capacity + Slack];

    public StartBits[] Starts { get; } = new StartBits[(capacity + Slack) / 64];

    public int Count { get; private set; }

    /// <summary>The words that hold the bits of the rows, and of the first place past them.</summary>
    public int Words => (Count / 64) + 1;

    /// <summary>Takes the rows in which X has no gap, as one stratum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GroupBy(DiscreteColumn x)
    {
        Array.Clear(Starts);
        Span<int> places = stackalloc int[x.CodeCount];
        Count = 0;
        for (int level = 0; level < x.LevelCount; Count += x.CodeCounts[level++])
        {
            places[level] = Count;
            Starts[Count / 64].Cells |= 1UL << Count;
        }

        // The gaps go past the end.
        places[x.LevelCount..].Fill(Count);
        (byte[] codes, ushort[] rows) = (x.Narrow!, Rows);
        for (int row = 0; row < codes.Length; row++)
        {
            rows[places[codes[row]]++] = (ushort)row;
        }

        Starts[0].Strata = 1;
        Seal();
    }

    public void Clear() => (Count, Starts[0]) = (0, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seal()
    {
        // Unrolled loops look up a few rows past the end, where a vector store may have left any number.
        Rows.AsSpan(Count, 4).Clear();
        int word = Count / 64;
        Starts[word].Cells |= ulong.MaxValue << Count;
        Starts[word].Strata |= ulong.MaxValue << Count;
        Starts[word + 1] = new StartBits { Cells = ulong.MaxValue, Strata = ulong.MaxValue };
    }

    /// <summary>Appends the rows of <paramref name="source"/> that are chosen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(GroupedRows source, LevelSplit.ChosenBits chosen)
    {
        fixed (
            ushort* from = source.Rows,
                to = Rows
        )
        fixed (StartBits* starts = Starts)
        fixed (Vector128<byte>* shuffles = Lanes.Shuffles)
        {
            Count = (int)Append(from, from + (source.Words * 64), chosen, to, starts, (uint)Count, shuffles);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ulong Append(
        ushort* rows,
        ushort* end,
        LevelSplit.ChosenBits chosen,
        ushort* toRows,
        StartBits* toStarts,
        ulong place,
        Vector128<byte>* shuffles
    )
    {
        for (; rows < end; rows += 64, chosen = chosen.Next)
        {
            ulong kept = *chosen.Rows;
            BitPairs.Append(&toStarts->Cells, place, Lanes.Extract(chosen.Cells, kept), Lanes.Extract(chosen.Strata, kept));
            Lanes.StoreWhere(toRows + place, rows, chosen.Rows, shuffles);
            place += ulong.PopCount(kept);
        }

        return place;
    }

    /// <summary>The bits of 64 rows.</summary>
    internal struct StartBits
    {
        public ulong Cells;
        public ulong Strata;
    }
}
