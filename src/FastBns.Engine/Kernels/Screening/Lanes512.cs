using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Screening;

/// <summary>AVX-512. A lookup is one permutation of two vectors.</summary>
internal readonly unsafe struct Lanes512 : IByteLanes<Vector512<byte>>, IWideLanes<Vector512<byte>>
{
    public static int LookupEntries => 64;

    public static (Vector512<byte> First, Vector512<byte> Second) PackLookup(ushort[] table) =>
        (Vector512.Create(table).AsByte(), Vector512.Create(table, 32).AsByte());

    // The instruction reads only the low bits of each index.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Lookup(
        Vector512<byte> first,
        Vector512<byte> second,
        Vector512<byte> counts,
        out Vector512<byte> even,
        out Vector512<byte> odd
    )
    {
        even = Avx512BW.PermuteVar32x16x2(first.AsUInt16(), counts.AsUInt16(), second.AsUInt16()).AsByte();
        odd = Avx512BW.PermuteVar32x16x2(first.AsUInt16(), counts.AsUInt16() >> 8, second.AsUInt16()).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddWhereSet(Vector512<byte> counts, ulong* mask, Vector512<byte> bits) =>
        Vector512.ConditionalSelect(
            ~Vector512.Equals(Vector512.Create(*mask).AsByte() & bits, Vector512<byte>.Zero),
            counts + Vector512<byte>.One,
            counts
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddWhereOccupied(Vector512<byte> sums, Vector512<byte> counts, byte amount) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(counts, Vector512<byte>.Zero), sums + Vector512.Create(amount), sums);

    public static Vector512<byte> Subtract(Vector512<byte> a, Vector512<byte> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Even(Vector512<byte> counts) => counts & Vector512.Create((ushort)0xFF).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Odd(Vector512<byte> counts) => (counts.AsUInt16() >> 8).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddWide(Vector512<byte> a, Vector512<byte> b) => (a.AsUInt16() + b.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> SubtractWide(Vector512<byte> a, Vector512<byte> b) => (a.AsUInt16() - b.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> LookupWide(Vector512<byte> first, Vector512<byte> second, Vector512<byte> counts) =>
        Avx512BW.PermuteVar32x16x2(first.AsUInt16(), counts.AsUInt16(), second.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AtMostOne(Vector512<byte> counts) => Vector512.Min(counts.AsUInt16(), Vector512<ushort>.One).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddSmall(Vector512<byte> sums, Vector512<byte> terms, Vector512<byte> rows)
    {
        Vector512<short> small = Vector512.ConditionalSelect(IsSmall(rows), terms.AsUInt16(), default).AsInt16();
        return (sums.AsInt32() + Avx512BW.MultiplyAddAdjacent(small, Vector512<short>.One)).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLargeAndLive(Vector512<byte> rows, Vector512<byte> dfs) =>
        (uint)~(IsSmall(rows) | Vector512.Equals(dfs.AsUInt16(), default)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long SumWide(Vector512<byte> counts) => Vector512.Sum(counts.AsUInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long SumPairs(Vector512<byte> sums) => Vector512.Sum(sums.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ushort> IsSmall(Vector512<byte> rows) =>
        Vector512.LessThan(rows.AsUInt16(), Vector512.Create((ushort)LookupEntries));
}
