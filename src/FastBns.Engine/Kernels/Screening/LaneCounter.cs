using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// Counts many variables at once within sorted rows, with a lane for each of their levels, and hands the counts to
/// <see cref="LaneSums"/>. For G², the n ln n of small strata comes from a table in registers instead.
/// </summary>
internal abstract class LaneCounter
{
    /// <summary>A lane's entropy over a run is at most 255 ln 63, which in these steps fits 16 bits, however the sums wrap.</summary>
    public const int StepsPerNat = 60;

    /// <summary>The lanes of one pass.</summary>
    public static int Width => Avx512BW.IsSupported ? Vector512<byte>.Count : 2 * Vector<byte>.Count;

    /// <summary>The rows of the smallest stratum that must be a run of its own.</summary>
    public abstract int SmallestLarge { get; }

    /// <summary>The bit of a row's mask that feeds a lane of the sums. Those have the even bytes of a vector first, then the odd.</summary>
    public static ulong BitOf(int lane)
    {
        int place = (2 * (lane % (Width / 2))) + (lane / (Width / 2)),
            maskBytes = Width / 8;
        return 1UL << ((8 * (place % maskBytes)) + (place / maskBytes));
    }

    public static LaneCounter Create(bool pearson) =>
        Avx512BW.IsSupported ? new LaneCounter<Lanes512, Vector512<byte>>(pearson) : new LaneCounter<TwinLanes, TwinLanes>(pearson);

    /// <summary>One pass over the rows.</summary>
    /// <param name="rows">The rows under the conditioning set.</param>
    /// <param name="runs">Their runs.</param>
    /// <param name="masks">For each row of the dataset, the bits of its levels.</param>
    /// <param name="sums">Receives the pass.</param>
    public abstract void Count(GroupedRows rows, Runs runs, ReadOnlySpan<ulong> masks, LaneSums sums);
}

internal sealed unsafe class LaneCounter<TLanes, TVector>(bool pearson) : LaneCounter
    where TLanes : struct, IByteLanes<TVector>
    where TVector : unmanaged
{
    private const int TableEntries = 64;

    // Each is rounded in the direction that keeps the limit a limit.
    private readonly (TVector First, TVector Second) roundedDown = TLanes.PackLookup(TableOf(Math.Floor, TLanes.LookupEntries));
    private readonly (TVector First, TVector Second) roundedUp = TLanes.PackLookup(TableOf(Math.Ceiling, TLanes.LookupEntries));
    private readonly TVector[] longRoundedDown = TLanes.PackLongLookup(TableOf(Math.Floor, TableEntries));
    private readonly TVector[] longRoundedUp = TLanes.PackLongLookup(TableOf(Math.Ceiling, TableEntries));
    private readonly TVector laneBits = MemoryMarshal.Read<TVector>([
        .. Enumerable.Range(0, Width).Select(place => (byte)(1 << (place / (Width / 8)))),
    ]);

    // The counts up to each row of a run, and after them the 16-bit counts of each cell of a stratum.
    private readonly ArraySegment<ulong> scratch = Buffers.AlignedWords(3 * (Runs.MostRows + 1) * Width / sizeof(ulong));

    public override int SmallestLarge => pearson ? Runs.MostRows + 1 : TableEntries;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Count(GroupedRows rows, Runs runs, ReadOnlySpan<ulong> masks, LaneSums sums)
    {
        fixed (
            ulong* mask = masks,
                words = scratch.AsSpan()
        )
        fixed (
            ushort* entries = rows.Rows,
                firstRows = runs.FirstRows,
                firstCells = runs.FirstCells,
                crowdStarts = runs.CrowdStarts,
                crowdEnds = runs.CrowdEnds
        )
        fixed (
            TVector* down = longRoundedDown,
                up = longRoundedUp
        )
        {
            TVector* upTo = (TVector*)words,
                wide = upTo + Runs.MostRows + 1;
            foreach (Runs.Run run in runs.All)
            {
                ushort* stratum = firstCells + run.FirstStratum,
                    end = firstCells + run.EndStratum;
                if (run.IsLarge)
                {
                    CountCells(entries, mask, firstRows + *stratum, firstRows + *end, wide);
                    sums.AddStratum((ushort*)wide, firstRows + *stratum, (int)(*end - *stratum));
                    continue;
                }

                Accumulate(entries + firstRows[*stratum], entries + firstRows[*end], mask, upTo);
                if (pearson)
                {
                    AddEachStratum(upTo - firstRows[*stratum], firstRows, stratum, end, wide, sums);
                }
                else
                {
                    SubtractCells(upTo - firstRows[*stratum], crowdStarts, crowdEnds, run, down, wide);
                    AddStrata(upTo - firstRows[*stratum], firstRows, stratum, end, up, wide);
                    sums.AddRun((ushort*)wide, 1f / StepsPerNat, (ushort*)(wide + 2));
                }
            }
        }
    }

    private static ushort[] TableOf(Func<double, double> round, int length) =>
        [.. Enumerable.Range(0, length).Select(n => (ushort)(n < 2 ? 0 : round(n * Math.Log(n) * StepsPerNat)))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lookup(TVector first, TVector second, TVector* table, TVector counts, int rows, out TVector even, out TVector odd)
    {
        if (TLanes.LookupEntries == TableEntries || rows < TLanes.LookupEntries)
        {
            TLanes.Lookup(first, second, counts, out even, out odd);
        }
        else
        {
            TLanes.LookupLong(table, counts, out even, out odd);
        }
    }

    /// <summary>Storing after every row costs less than a branch on where cells end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Accumulate(ushort* entry, ushort* end, ulong* masks, TVector* upTo)
    {
        TVector counts = *upTo = default,
            bits = laneBits;

        // The one row too many that this may count is never read.
        for (; entry < end; entry += 2, upTo += 2)
        {
            upTo[1] = counts = TLanes.AddWhereSet(counts, masks + entry[0], bits);
            upTo[2] = counts = TLanes.AddWhereSet(counts, masks + entry[1], bits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SubtractCells(TVector* upTo, ushort* starts, ushort* ends, Runs.Run run, TVector* longTable, TVector* wide)
    {
        (TVector first, TVector second) = roundedDown;
        TVector evenSum = default,
            oddSum = default;
        for (nint cell = run.FirstCrowd, end = run.EndCrowd; cell < end; cell++)
        {
            TVector counts = TLanes.Subtract(upTo[ends[cell]], upTo[starts[cell]]);
            Lookup(first, second, longTable, counts, ends[cell] - starts[cell], out TVector even, out TVector odd);
            evenSum = TLanes.SubtractWide(evenSum, even);
            oddSum = TLanes.SubtractWide(oddSum, odd);
        }

        (wide[0], wide[1]) = (evenSum, oddSum);
    }

    /// <summary>Completes each lane's entropy over a run, in steps, and puts its share of the df after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddStrata(TVector* upTo, ushort* firstRows, ushort* stratum, ushort* end, TVector* longTable, TVector* wide)
    {
        (TVector first, TVector second) = roundedUp;
        TVector evenSum = wide[0],
            oddSum = wide[1],
            dfs = default;
        for (TVector before = default; stratum < end; stratum++)
        {
            TVector after = upTo[firstRows[stratum[1]]],
                counts = TLanes.Subtract(after, before);
            Lookup(first, second, longTable, counts, firstRows[stratum[1]] - firstRows[stratum[0]], out TVector even, out TVector odd);
            evenSum = TLanes.AddWide(evenSum, even);
            oddSum = TLanes.AddWide(oddSum, odd);
            dfs = TLanes.AddWhereOccupied(dfs, counts, (byte)(stratum[1] - stratum[0] - 1));
            before = after;
        }

        (wide[0], wide[1]) = (evenSum, oddSum);
        (wide[2], wide[3]) = (TLanes.Even(dfs), TLanes.Odd(dfs));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddEachStratum(TVector* upTo, ushort* firstRows, ushort* stratum, ushort* end, TVector* wide, LaneSums sums)
    {
        for (; stratum < end; stratum++)
        {
            TVector* next = wide;
            for (ushort* cell = firstRows + stratum[0], last = firstRows + stratum[1]; cell < last; cell++, next += 2)
            {
                TVector counts = TLanes.Subtract(upTo[cell[1]], upTo[cell[0]]);
                (next[0], next[1]) = (TLanes.Even(counts), TLanes.Odd(counts));
            }

            sums.AddStratum((ushort*)wide, firstRows + stratum[0], (int)(stratum[1] - stratum[0]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CountCells(ushort* entries, ulong* masks, ushort* cell, ushort* end, TVector* wide)
    {
        for (TVector bits = laneBits; cell < end; cell++, wide += 2)
        {
            TVector even = default,
                odd = default;
            for (ushort* entry = entries + cell[0], last = entries + cell[1]; entry < last;)
            {
                TVector counts = default;
                for (ushort* stop = entry + Math.Min(last - entry, Runs.MostRows); entry < stop; entry++)
                {
                    counts = TLanes.AddWhereSet(counts, masks + *entry, bits);
                }

                even = TLanes.AddWide(even, TLanes.Even(counts));
                odd = TLanes.AddWide(odd, TLanes.Odd(counts));
            }

            (wide[0], wide[1]) = (even, odd);
        }
    }
}
