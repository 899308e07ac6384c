using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Screening;

/// <summary>AVX2, or 128 bits on any processor. A lookup is one byte shuffle for the low bytes and one for the high.</summary>
internal readonly struct LanesPortable : IWideLanes<Vector<byte>>
{
    public static int LookupEntries => 16;

    public static (Vector<byte> First, Vector<byte> Second) PackLookup(ushort[] table)
    {
        Vector<byte> Plane(int shift) => new([.. table.Concat(table).Select(entry => (byte)(entry >> shift))]);
        return (Plane(0), Plane(8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AddWide(Vector<byte> a, Vector<byte> b) =>
        Vector.AsVectorByte(Vector.AsVectorUInt16(a) + Vector.AsVectorUInt16(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> SubtractWide(Vector<byte> a, Vector<byte> b) =>
        Vector.AsVectorByte(Vector.AsVectorUInt16(a) - Vector.AsVectorUInt16(b));

    // The high byte of a small count looks up the first entry, which is zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> LookupWide(Vector<byte> first, Vector<byte> second, Vector<byte> counts) =>
        Shuffle(first, counts) | Vector.AsVectorByte(Vector.AsVectorUInt16(Shuffle(second, counts)) << 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AtMostOne(Vector<byte> counts) =>
        Vector.AsVectorByte(Vector.Min(Vector.AsVectorUInt16(counts), Vector<ushort>.One));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AddSmall(Vector<byte> sums, Vector<byte> terms, Vector<byte> rows)
    {
        Vector<uint> small = Vector.AsVectorUInt32(Vector.AsVectorUInt16(terms) & IsSmall(rows));
        return Vector.AsVectorByte(Vector.AsVectorUInt32(sums) + (small >> 16) + (small & new Vector<uint>(ushort.MaxValue)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLargeAndLive(Vector<byte> rows, Vector<byte> dfs) =>
        Lanes.BitsOf(~(IsSmall(rows) | Vector.Equals(Vector.AsVectorUInt16(dfs), Vector<ushort>.Zero)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long SumWide(Vector<byte> counts) => Vector.Sum(Vector.AsVectorUInt16(counts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long SumPairs(Vector<byte> sums) => Vector.Sum(Vector.AsVectorUInt32(sums));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Shuffle(Vector<byte> table, Vector<byte> indices) =>
        Vector<byte>.Count == 32
            ? Avx2.Shuffle(table.AsVector256(), indices.AsVector256()).AsVector()
            : Vector128.ShuffleNative(table.AsVector128(), indices.AsVector128()).AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> IsSmall(Vector<byte> rows) =>
        Vector.LessThan(Vector.AsVectorUInt16(rows), new Vector<ushort>((ushort)LookupEntries));
}
