using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// Counts many variables at once within sorted rows, with a 16-bit lane for each of their levels. For each lane it gives
/// an upper limit of that level's share of rows × H(X | S, Y), and its exact share of the degrees of freedom.
/// </summary>
internal abstract class LaneCounter
{
    /// <summary>The lanes of one pass, which are two vectors.</summary>
    public static int Width => 2 * (Avx512BW.IsSupported ? Lanes512.Count : LanesPortable.Count);

    protected static int Parts => Avx512BW.IsSupported ? 4 : 2;

    /// <summary>The bit of a row's mask that feeds a lane. Neighbouring lanes see different 16-bit parts of the mask.</summary>
    public static ulong BitOf(int lane) => 1UL << ((lane / Parts) + (16 * (lane % Parts)));

    public static LaneCounter Create(NLogN nLogN) =>
        Avx512BW.IsSupported ? new LaneCounter<Lanes512, Vector512<ushort>>(nLogN) : new LaneCounter<LanesPortable, Vector<ushort>>(nLogN);

    /// <summary>One pass over the rows.</summary>
    /// <param name="rows">The rows under the conditioning set.</param>
    /// <param name="masks">For each row of the dataset, the bits of its levels.</param>
    /// <param name="entropies">Receives the limit for each lane, in the fixed point of <see cref="NLogN"/>.</param>
    /// <param name="dfs">Receives, for each lane, the sum of (cells - 1) over the strata in which it occurs.</param>
    public abstract void Count(SortedRows rows, ReadOnlySpan<ulong> masks, Span<long> entropies, Span<ushort> dfs);

    /// <summary>After a pass, the exact rows × H(X | S).</summary>
    public abstract long EntropyOf(SortedRows rows);
}

internal sealed unsafe class LaneCounter<TLanes, TVector> : LaneCounter
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // Small values of n ln n come from a table in registers, in 256ths, rounded in the direction that keeps the limit a limit.
    private const int TableScale = 256;

    private readonly NLogN nLogN;
    private readonly (TVector First, TVector Second) roundedDown;
    private readonly (TVector First, TVector Second) roundedUp;
    private readonly TVector[] laneBits =
    [
        .. MemoryMarshal.Cast<ushort, TVector>([.. Enumerable.Range(0, Width).Select(lane => (ushort)(1 << (lane / Parts)))]),
    ];
    private readonly long unitsPerStep;
    private ArraySegment<ulong> runningCounts = ArraySegment<ulong>.Empty;
    private int[] runningRows = [];

    public LaneCounter(NLogN nLogN)
    {
        this.nLogN = nLogN;
        unitsPerStep = (long)(2 / nLogN.GSquaredUnit) / TableScale;

        // The last entry is zero: it stands for every larger count, which is looked up exactly instead.
        ushort[] Table(long bias) =>
            [
                .. Enumerable
                    .Range(0, TLanes.LookupEntries)
                    .Select(n =>
                        checked(
                            (ushort)(n < TLanes.LookupEntries - 1 && n < nLogN.Table.Length ? (nLogN.Table[n] + bias) / unitsPerStep : 0)
                        )
                    ),
            ];
        (roundedDown, roundedUp) = (TLanes.PackLookup(Table(0)), TLanes.PackLookup(Table(unitsPerStep - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Count(SortedRows rows, ReadOnlySpan<ulong> masks, Span<long> entropies, Span<ushort> dfs)
    {
        int words = (rows.CellCount + 1) * 2 * sizeof(TVector) / sizeof(ulong);
        runningCounts = runningCounts.Count < words ? Buffers.AlignedWords(2 * words) : runningCounts;
        entropies[..Width].Clear();
        fixed (
            ulong* levels = masks,
                upTo = runningCounts.AsSpan()
        )
        fixed (int* rowsUpTo = Buffers.Reserve(ref runningRows, rows.CellCount + 1))
        fixed (
            long* entropy = entropies,
                table = nLogN.Table
        )
        fixed (ushort* df = dfs[..Width])
        {
            Accumulate(rows.Entries, levels, (TVector*)upTo, rowsUpTo);
            SubtractCells((TVector*)upTo, rows.CellCount, entropy, table);
            AddStrata((TVector*)upTo, rows.FirstCells, entropy, table, (TVector*)df);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long EntropyOf(SortedRows rows)
    {
        long entropy = 0;
        fixed (int* upTo = runningRows)
        fixed (long* table = nLogN.Table)
        {
            for (nint cell = 0, end = rows.CellCount; cell < end; cell++)
            {
                entropy -= table[upTo[cell + 1] - upTo[cell]];
            }

            int before = 0;
            foreach (uint next in rows.FirstCells[1..])
            {
                entropy += table[upTo[next - 1] - before];
                before = upTo[next - 1];
            }
        }

        return entropy;
    }

    /// <summary>
    /// Leaves the counts up to the end of each cell. Storing after every row costs less than a branch on where cells end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Accumulate(ReadOnlySpan<uint> entries, ulong* masks, TVector* upTo, int* rowsUpTo)
    {
        TVector low = default,
            high = default,
            lowBits = laneBits[0],
            highBits = laneBits[1];
        (upTo[0], upTo[1], rowsUpTo[0]) = (low, high, 0);
        for (int i = 0; i < entries.Length;)
        {
            TVector levels = TLanes.Spread(masks + (ushort)entries[i]);
            nuint cell = entries[i] >> SortedRows.LabelShift;
            TVector* target = (TVector*)((byte*)upTo + (cell * (nuint)(2 * sizeof(TVector))));
            target[0] = low = TLanes.AddWhereSet(low, levels, lowBits);
            target[1] = high = TLanes.AddWhereSet(high, levels, highBits);
            rowsUpTo[cell] = ++i;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SubtractCells(TVector* upTo, int cells, long* entropy, long* table)
    {
        (TVector first, TVector second) = roundedDown;
        TermSums sums = default;
        for (TVector* end = upTo + (2 * cells); upTo < end; upTo += 2)
        {
            TVector low = TLanes.IndexOf(upTo[2], upTo[0]),
                high = TLanes.IndexOf(upTo[3], upTo[1]);
            sums.Add(TLanes.Lookup(first, second, low), TLanes.Lookup(first, second, high));
            AddLarge(low, high, upTo, upTo + 2, entropy, table, sign: -1);
        }

        Flush(sums.LowPairs, sums.LowOdd, -unitsPerStep, entropy);
        Flush(sums.HighPairs, sums.HighOdd, -unitsPerStep, entropy + TLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddStrata(TVector* upTo, ReadOnlySpan<uint> firstCells, long* entropy, long* table, TVector* df)
    {
        (TVector first, TVector second) = roundedUp;
        TermSums sums = default;
        TVector lowDf = default,
            highDf = default;
        TVector* from = upTo;
        uint firstCell = 1;
        foreach (uint next in firstCells[1..])
        {
            TVector* to = upTo + (2 * (nuint)next) - 2;
            TVector low = TLanes.IndexOf(to[0], from[0]),
                high = TLanes.IndexOf(to[1], from[1]);
            sums.Add(TLanes.Lookup(first, second, low), TLanes.Lookup(first, second, high));
            lowDf = TLanes.AddWhereOccupied(lowDf, low, (ushort)(next - firstCell - 1));
            highDf = TLanes.AddWhereOccupied(highDf, high, (ushort)(next - firstCell - 1));
            AddLarge(low, high, from, to, entropy, table, sign: 1);
            from = to;
            firstCell = next;
        }

        (df[0], df[1]) = (lowDf, highDf);
        Flush(sums.LowPairs, sums.LowOdd, unitsPerStep, entropy);
        Flush(sums.HighPairs, sums.HighOdd, unitsPerStep, entropy + TLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLarge(TVector low, TVector high, TVector* from, TVector* to, long* entropy, long* table, int sign)
    {
        if (TLanes.AnyLast(low, high))
        {
            for (ulong large = TLanes.WhereLast(low) | (TLanes.WhereLast(high) << TLanes.Count); large != 0; large &= large - 1)
            {
                nint lane = BitOperations.TrailingZeroCount(large);
                entropy[lane] += sign * table[((ushort*)to)[lane] - ((ushort*)from)[lane]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Flush(TVector pairs, TVector odd, long unit, long* entropy)
    {
        for (int pair = 0; pair < TLanes.Count / 2; pair++)
        {
            uint oddSum = ((uint*)&odd)[pair];
            entropy[2 * pair] += (((uint*)&pairs)[pair] - (oddSum << 16)) * unit;
            entropy[(2 * pair) + 1] += oddSum * unit;
        }
    }

    /// <summary>Sums too large for 16 bits. Lanes are added in pairs and the odd ones again alone, which gives both.</summary>
    private struct TermSums
    {
        public TVector LowPairs,
            LowOdd,
            HighPairs,
            HighOdd;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector low, TVector high)
        {
            LowPairs = TLanes.AddPairs(LowPairs, low);
            LowOdd = TLanes.AddOdd(LowOdd, low);
            HighPairs = TLanes.AddPairs(HighPairs, high);
            HighOdd = TLanes.AddOdd(HighOdd, high);
        }
    }
}
