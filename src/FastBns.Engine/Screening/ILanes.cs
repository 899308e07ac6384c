using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Screening;

/// <summary>Counts in 8-bit lanes, at one vector width. Where a count needs 16 bits, the even lanes and the odd take a vector each.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract int LookupEntries { get; }

    /// <summary>Lays out a table as the two vectors that <see cref="Lookup"/> takes.</summary>
    static abstract (TVector First, TVector Second) PackLookup(ushort[] table);

    static abstract void Lookup(TVector first, TVector second, TVector counts, out TVector even, out TVector odd);

    /// <summary>Adds one to each lane whose bit of the mask is set. The mask has a bit per lane, and is repeated to fill the vector.</summary>
    static abstract TVector AddWhereSet(TVector counts, ulong* mask, TVector bits);

    static abstract TVector AddWhereOccupied(TVector sums, TVector counts, byte amount);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Even(TVector counts);

    static abstract TVector Odd(TVector counts);

    static abstract TVector AddWide(TVector a, TVector b);

    static abstract TVector SubtractWide(TVector a, TVector b);
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<byte>>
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
}

/// <summary>AVX2, or 128 bits on any processor. A lookup is one byte shuffle for the low bytes and one for the high.</summary>
internal readonly unsafe struct LanesPortable : ILanes<Vector<byte>>
{
    public static int LookupEntries => 16;

    private static Vector<byte> LowBytes => Vector.AsVectorByte(new Vector<ushort>(0xFF));

    public static (Vector<byte> First, Vector<byte> Second) PackLookup(ushort[] table)
    {
        Vector<byte> Plane(int shift) => new([.. table.Concat(table).Select(entry => (byte)(entry >> shift))]);
        return (Plane(0), Plane(8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Lookup(Vector<byte> first, Vector<byte> second, Vector<byte> counts, out Vector<byte> even, out Vector<byte> odd)
    {
        Vector<byte> low = Shuffle(first, counts),
            high = Shuffle(second, counts);
        even = Even(low) | Vector.AsVectorByte(Vector.AsVectorUInt16(high) << 8);
        odd = Odd(low) | Vector.AndNot(high, LowBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AddWhereSet(Vector<byte> counts, ulong* mask, Vector<byte> bits)
    {
        Vector<byte> spread =
            Vector<byte>.Count == 32
                ? Vector.AsVectorByte(new Vector<uint>(*(uint*)mask))
                : Vector.AsVectorByte(new Vector<ushort>(*(ushort*)mask));
        return counts - Vector.Equals(spread & bits, bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AddWhereOccupied(Vector<byte> sums, Vector<byte> counts, byte amount) =>
        sums + Vector.AndNot(new Vector<byte>(amount), Vector.Equals(counts, Vector<byte>.Zero));

    public static Vector<byte> Subtract(Vector<byte> a, Vector<byte> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Even(Vector<byte> counts) => counts & LowBytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Odd(Vector<byte> counts) => Vector.AsVectorByte(Vector.AsVectorUInt16(counts) >> 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AddWide(Vector<byte> a, Vector<byte> b) =>
        Vector.AsVectorByte(Vector.AsVectorUInt16(a) + Vector.AsVectorUInt16(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> SubtractWide(Vector<byte> a, Vector<byte> b) =>
        Vector.AsVectorByte(Vector.AsVectorUInt16(a) - Vector.AsVectorUInt16(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Shuffle(Vector<byte> table, Vector<byte> indices) =>
        Vector<byte>.Count == 32
            ? Avx2.Shuffle(table.AsVector256(), indices.AsVector256()).AsVector()
            : Vector128.ShuffleNative(table.AsVector128(), indices.AsVector128()).AsVector();
}
