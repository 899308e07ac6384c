using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    /// <summary>All the rows of a dataset, as one cell.</summary>
    public static GroupedRows All(int rowCount)
    {
        GroupedRows all = new(rowCount) { Count = rowCount };
        for (int row = 0; row < rowCount; row++)
        {
            all.Rows[row] = (ushort)row;
        }

        all.Starts[0] = new StartBits { Cells = 1, Strata = 1 };
        return all;
    }

    public void Clear() => (Count, Starts[0]) = (0, default);

    /// <summary>Keeps the cells, and puts them all in one stratum.</summary>
    public void MergeStrata()
    {
        for (int word = 0; word < Words; word++)
        {
            Starts[word].Strata = word == 0 ? 1UL : 0;
        }
    }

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

    /// <summary>Appends the rows of <paramref name="source"/> whose bit is set. They keep their groups, and join none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(GroupedRows source, ulong* chosen)
    {
        fixed (
            ushort* from = source.Rows,
                to = Rows
        )
        fixed (
            StartBits* fromStarts = source.Starts,
                toStarts = Starts
        )
        fixed (Vector128<byte>* shuffles = Lanes.Shuffles)
        {
            Count = (int)Append(from, fromStarts, chosen, chosen + source.Words, to, toStarts, (uint)Count, shuffles);
        }
    }

    /// <summary>Marks the rows of the strata in which X varies: those within which a second cell starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkLive(ulong* live)
    {
        fixed (StartBits* starts = Starts)
        {
            ulong carried = 0;
            for (nint word = 0, words = Words; word < words; word++)
            {
                // Adding a bit to a run of ones clears the run from there up.
                ulong continues = ~starts[word].Strata,
                    second = (starts[word].Cells | carried) & continues;
                live[word] = carried = second | (continues & ~(continues + second));
                carried >>= 63;
            }

            carried = 0;
            for (nint word = Words - 1; word >= 0; word--)
            {
                // The rows that the word after makes live are the last run of this one, so the two are spread apart.
                ulong continues = ~starts[word].Strata,
                    all = SpreadDown(live[word], continues >> 1) | (carried & LastStratumOf(starts[word].Strata));
                live[word] = all;
                carried = 0 - (all & continues & 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LastStratumOf(ulong starts) => ulong.MaxValue << BitOperations.Log2(starts);

    /// <summary>Spreads set bits downwards, through bits that are set in <paramref name="open"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SpreadDown(ulong bits, ulong open)
    {
        (bits, open) = (bits | (open & (bits >> 1)), open & (open >> 1));
        (bits, open) = (bits | (open & (bits >> 2)), open & (open >> 2));
        (bits, open) = (bits | (open & (bits >> 4)), open & (open >> 4));
        (bits, open) = (bits | (open & (bits >> 8)), open & (open >> 8));
        (bits, open) = (bits | (open & (bits >> 16)), open & (open >> 16));
        return bits | (open & (bits >> 32));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ulong Append(
        ushort* rows,
        StartBits* starts,
        ulong* chosen,
        ulong* end,
        ushort* toRows,
        StartBits* toStarts,
        ulong place,
        Vector128<byte>* shuffles
    )
    {
        for (ulong cellCarry = 0, stratumCarry = 0; chosen < end; chosen++, starts++, rows += 64)
        {
            ulong kept = *chosen;
            Lanes.StoreWhere(toRows + place, rows, kept, shuffles);
            StartBits* target = toStarts + (place / 64);
            ulong bits = KeptStarts(starts->Cells, kept, ref cellCarry);
            target[0].Cells |= bits << (int)place;
            target[1].Cells = bits >> 1 >> (int)~place;
            bits = KeptStarts(starts->Strata, kept, ref stratumCarry);
            target[0].Strata |= bits << (int)place;
            target[1].Strata = bits >> 1 >> (int)~place;
            place += ulong.PopCount(kept);
        }

        return place;
    }

    /// <summary>A start at a row that is left out moves to the next one kept, as a carry does in a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeptStarts(ulong starts, ulong kept, ref ulong carry)
    {
        // With the carry in as one more start, the sum overflows just when it comes out below a summand.
        starts |= carry;
        ulong left = ~kept,
            sum = left + (starts & left);
        carry = sum < left ? 1UL : 0;
        return Lanes.Extract(sum | starts, kept);
    }

    /// <summary>The bits of 64 rows.</summary>
    internal struct StartBits
    {
        public ulong Cells;
        public ulong Strata;
    }
}
