using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// The rows in order of stratum and then of X, for a conditioning set that changes at its end. Strata in which X is constant
/// are dropped. A split only compares and closes up vectors, so it is several times faster per row than a <see cref="Partition"/>'s.
/// An entry has its row in the low 16 bits. Above that is its stratum and level of X or, in the full set, its cell counted from 1.
/// </summary>
internal sealed unsafe class SortedRows
{
    public const int LabelShift = 16;

    // Vector loads and stores may run this far past the last entry.
    private const int Slack = 80;

    private Level[] stack = [];
    private uint[] codes = [];
    private uint[] buckets = [];
    private uint[] firstCells = [];
    private ulong[] stratumStarts = [];
    private ulong[] cellStarts = [];
    private ulong[] live = [];
    private int valid;
    private int xBits;

    public ReadOnlySpan<uint> Entries => stack[valid].Entries.AsSpan(0, stack[valid].Count);

    /// <summary>The first cell of each stratum, and then one more than the last cell.</summary>
    public ReadOnlySpan<uint> FirstCells => firstCells.AsSpan(0, StratumCount + 1);

    public int StratumCount { get; private set; }

    public int CellCount { get; private set; }

    /// <summary>Whether a row, and a stratum with a level of X, each fit 16 bits. A stratum has at least two rows.</summary>
    public static bool CanHold(int rowCount, int xLevels) =>
        rowCount <= ushort.MaxValue && ((rowCount / 2) + 1L) << BitsFor(xLevels) <= 1 << 16;

    public void Reset(ReadOnlySpan<byte> xCodes, int xLevels, int depth)
    {
        if (stack.Length <= depth)
        {
            stack = [.. stack, .. Enumerable.Range(0, depth + 1 - stack.Length).Select(_ => new Level())];
        }

        (valid, xBits) = (0, BitsFor(xLevels));
        int room = xCodes.Length + Slack;
        Span<uint> entries = Buffers.Reserve(ref stack[0].Entries, room);
        Buffers.Reserve(ref codes, room);
        Buffers.Reserve(ref buckets, room);
        Buffers.Reserve(ref firstCells, room);
        Buffers.Reserve(ref stratumStarts, room / 64);
        Buffers.Reserve(ref cellStarts, room / 64);
        Buffers.Reserve(ref live, room / 64);
        for (int row = 0; row < xCodes.Length; row++)
        {
            (entries[row], codes[row]) = (((uint)xCodes[row] << LabelShift) | (uint)row, xCodes[row]);
        }

        stack[0].Count = xCodes.Length;
        stack[0].Count = Bucket(stack[0], xLevels);
        buckets.AsSpan(1, stack[0].Count).CopyTo(entries);
    }

    /// <summary>Conditions on the variables at these positions, keeping the work done for those it shares with the last set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<int> subset, byte[][] columns, int[] levelCounts)
    {
        int shared = 0;
        while (shared < Math.Min(valid, subset.Length - 1) && stack[shared + 1].Position == subset[shared])
        {
            shared++;
        }

        for (valid = shared; valid < subset.Length; valid++)
        {
            Level parent = stack[valid],
                child = stack[valid + 1];
            child.Position = subset[valid];
            Gather(parent, columns[child.Position]);
            int count = Bucket(parent, levelCounts[child.Position]);
            MarkStarts(count);
            MarkLive((count + 63) / 64);
            Buffers.Reserve(ref child.Entries, count + Slack);
            KeepLive(count, child, byCell: valid == subset.Length - 1);
        }
    }

    private static int BitsFor(int levels) => BitOperations.Log2((uint)((2 * levels) - 1));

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Level parent, byte[] column)
    {
        fixed (
            uint* entry = parent.Entries,
                code = codes
        )
        fixed (byte* value = column)
        {
            // The slack holds entries of rows that exist, or zeros, so running a little over is safe.
            for (nint i = 0, end = parent.Count; i < end; i += 4)
            {
                (code[i], code[i + 1]) = (value[(ushort)entry[i]], value[(ushort)entry[i + 1]]);
                (code[i + 2], code[i + 3]) = (value[(ushort)entry[i + 2]], value[(ushort)entry[i + 3]]);
            }
        }
    }

    /// <summary>Sorts by code, keeping the order within each, and leaves out the gaps. Marks where each code starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Bucket(Level parent, int levels)
    {
        codes.AsSpan(parent.Count, Vector<uint>.Count).Fill(uint.MaxValue);
        stratumStarts.AsSpan(0, (parent.Count / 64) + 1).Clear();
        fixed (
            uint* entry = parent.Entries,
                code = codes,
                before = buckets
        )
        fixed (ulong* positions = Lanes.SetBitPositions)
        {
            uint* first = before + 1,
                next = first;
            for (int level = 0; level < levels; level++)
            {
                stratumStarts[(next - first) >> 6] |= 1UL << (int)(next - first);
                next = Filter(entry, code, parent.Count, (uint)level, next, positions);
            }

            return (int)(next - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static uint* Filter(uint* entry, uint* code, nint count, uint level, uint* next, ulong* positions)
    {
        nint i = 0;
        for (Vector512<uint> wide = Vector512.Create(level); Avx512F.IsSupported && i + 16 <= count; i += 16)
        {
            Vector512<uint> matches = Vector512.Equals(Vector512.Load(code + i), wide);
            Avx512F.Compress(default, matches, Vector512.Load(entry + i)).Store(next);
            next += BitOperations.PopCount(matches.ExtractMostSignificantBits());
        }

        for (Vector<uint> wanted = new(level); i < count; i += Vector<uint>.Count)
        {
            next = Lanes.StoreWhere(next, Vector.Load(entry + i), Lanes.BitsOf(Vector.Equals(Vector.Load(code + i), wanted)), positions);
        }

        return next;
    }

    /// <summary>Every place past the end counts as a stratum of its own, which is not live.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkStarts(int count)
    {
        Vector<uint> cellBits = new(uint.MaxValue << LabelShift),
            stratumBits = new(uint.MaxValue << (LabelShift + xBits));
        fixed (uint* before = buckets)
        {
            for (int word = 0; word * 64 < count; word++)
            {
                ulong sameCell = 0,
                    sameStratum = 0;
                uint* previous = before + (word * 64);
                for (int bit = 0; bit < 64; bit += Vector<uint>.Count)
                {
                    Vector<uint> change = Vector.Load(previous + bit) ^ Vector.Load(previous + bit + 1);
                    sameCell |= (ulong)Lanes.BitsOf(Vector.Equals(change & cellBits, Vector<uint>.Zero)) << bit;
                    sameStratum |= (ulong)Lanes.BitsOf(Vector.Equals(change & stratumBits, Vector<uint>.Zero)) << bit;
                }

                ulong starts = stratumStarts[word] |= ~sameStratum | (count - (word * 64) < 64 ? ulong.MaxValue << count : 0);
                cellStarts[word] = starts | ~sameCell;
            }
        }
    }

    /// <summary>
    /// A stratum is live if a second cell starts within it. That spreads to its later rows, and then back to its earlier ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkLive(int words)
    {
        ulong carried = 0;
        for (int word = 0; word < words; word++)
        {
            // Adding a bit to a run of ones clears the run from there up.
            ulong continues = ~stratumStarts[word],
                second = (cellStarts[word] | carried) & continues;
            live[word] = second | (continues & ~(continues + second));
            carried = live[word] >> 63;
        }

        carried = 0;
        for (int word = words - 1; word >= 0; word--)
        {
            ulong continues = ~stratumStarts[word];
            live[word] = SpreadDown(live[word] | carried, continues >> 1);
            carried = (live[word] & continues) << 63;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepLive(int count, Level child, bool byCell)
    {
        int shift = byCell ? LabelShift : LabelShift + xBits;
        uint laneBits = (1u << Vector<uint>.Count) - 1;
        Vector<uint> unchanged = new((1u << shift) - 1),
            labelsBefore = default;
        fixed (
            uint* before = buckets,
                first = child.Entries,
                firstCell = firstCells
        )
        fixed (
            ulong* positions = Lanes.SetBitPositions,
                runningCounts = Lanes.RunningCounts
        )
        {
            uint* next = first,
                nextStratum = firstCell;
            for (int word = 0; word * 64 < count; word++)
            {
                ulong kept = live[word],
                    strata = stratumStarts[word] & kept,
                    starts = byCell ? cellStarts[word] & kept : strata;
                for (uint* entry = before + 1 + (word * 64); kept != 0; entry += Vector<uint>.Count)
                {
                    uint here = (uint)starts & laneBits;
                    Vector<uint> labels = labelsBefore + Lanes.LoadBytes(runningCounts + here);
                    labelsBefore += new Vector<uint>((uint)BitOperations.PopCount(here));
                    next = Lanes.StoreWhere(next, (Vector.Load(entry) & unchanged) | (labels << shift), (uint)kept & laneBits, positions);
                    nextStratum = Lanes.StoreWhere(nextStratum, labels, (uint)strata & laneBits, positions);
                    (kept, strata, starts) = (kept >> Vector<uint>.Count, strata >> Vector<uint>.Count, starts >> Vector<uint>.Count);
                }
            }

            (child.Count, StratumCount, CellCount) = ((int)(next - first), (int)(nextStratum - firstCell), (int)labelsBefore[0]);
            *nextStratum = labelsBefore[0] + 1;
        }
    }

    private sealed class Level
    {
        public uint[] Entries = [];
        public int Count;
        public int Position;
    }
}
