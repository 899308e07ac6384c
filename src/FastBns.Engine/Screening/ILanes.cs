using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Screening;

/// <summary>Counts in 16-bit lanes, at one vector width.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract int Count { get; }

    static abstract int LookupEntries { get; }

    /// <summary>Lays out a table, whose first entry must be zero, as the two vectors that <see cref="Lookup"/> takes.</summary>
    static abstract (TVector First, TVector Second) PackLookup(ushort[] table);

    static abstract TVector Lookup(TVector first, TVector second, TVector indices);

    /// <summary>
    /// The mask's 16-bit parts, over and over: four of them at 512 bits and two otherwise. See <see cref="LaneCounter.BitOf"/>.
    /// </summary>
    static abstract TVector Spread(ulong* mask);

    /// <summary>Adds one to each lane of <paramref name="spread"/> that has its bit of <paramref name="bits"/>.</summary>
    static abstract TVector AddWhereSet(TVector counts, TVector spread, TVector bits);

    /// <summary>The difference, or the last index of a lookup if that is less.</summary>
    static abstract TVector IndexOf(TVector upTo, TVector before);

    /// <summary>Whether any lane of either is the last index of a lookup.</summary>
    static abstract bool AnyLast(TVector a, TVector b);

    /// <summary>A bit for each lane that is the last index of a lookup.</summary>
    static abstract ulong WhereLast(TVector indices);

    /// <summary>Adds each two lanes as one 32-bit number.</summary>
    static abstract TVector AddPairs(TVector sums, TVector terms);

    /// <summary>Adds the odd lanes to 32-bit sums.</summary>
    static abstract TVector AddOdd(TVector sums, TVector terms);

    static abstract TVector AddWhereOccupied(TVector sums, TVector counts, ushort amount);
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<ushort>>
{
    public static int Count => 32;

    public static int LookupEntries => 64;

    private static Vector512<ushort> Last => Vector512.Create((ushort)63);

    public static (Vector512<ushort> First, Vector512<ushort> Second) PackLookup(ushort[] table) =>
        (Vector512.Create(table), Vector512.Create(table, 32));

    public static Vector512<ushort> Lookup(Vector512<ushort> first, Vector512<ushort> second, Vector512<ushort> indices) =>
        Avx512BW.PermuteVar32x16x2(first, indices, second);

    public static Vector512<ushort> Spread(ulong* mask) => Vector512.Create(*mask).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ushort> AddWhereSet(Vector512<ushort> counts, Vector512<ushort> spread, Vector512<ushort> bits) =>
        counts + Vector512.Min(spread & bits, Vector512<ushort>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ushort> IndexOf(Vector512<ushort> upTo, Vector512<ushort> before) => Vector512.Min(upTo - before, Last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLast(Vector512<ushort> a, Vector512<ushort> b) => Vector512.EqualsAny(Vector512.Max(a, b), Last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLast(Vector512<ushort> indices) => Vector512.Equals(indices, Last).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ushort> AddPairs(Vector512<ushort> sums, Vector512<ushort> terms) =>
        (sums.AsUInt32() + terms.AsUInt32()).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ushort> AddOdd(Vector512<ushort> sums, Vector512<ushort> terms) =>
        (sums.AsUInt32() + (terms.AsUInt32() >> 16)).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ushort> AddWhereOccupied(Vector512<ushort> sums, Vector512<ushort> counts, ushort amount) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(counts, Vector512<ushort>.Zero), sums + Vector512.Create(amount), sums);
}

/// <summary>AVX2, or 128 bits on any processor. A lookup is one byte shuffle for the low bytes and one for the high.</summary>
internal readonly unsafe struct LanesPortable : ILanes<Vector<ushort>>
{
    public static int Count => Vector<ushort>.Count;

    public static int LookupEntries => 16;

    private static Vector<ushort> Last => new(15);

    public static (Vector<ushort> First, Vector<ushort> Second) PackLookup(ushort[] table)
    {
        Vector<ushort> Plane(int shift) =>
            Vector.AsVectorUInt16(new Vector<byte>([.. table.Concat(table).Select(entry => (byte)(entry >> shift))]));
        return (Plane(0), Plane(8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> Lookup(Vector<ushort> first, Vector<ushort> second, Vector<ushort> indices) =>
        ShuffleBytes(first, indices) | (ShuffleBytes(second, indices) << 8);

    public static Vector<ushort> Spread(ulong* mask) => Vector.AsVectorUInt16(new Vector<uint>(*(uint*)mask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> AddWhereSet(Vector<ushort> counts, Vector<ushort> spread, Vector<ushort> bits) =>
        counts - Vector.Equals(spread & bits, bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> IndexOf(Vector<ushort> upTo, Vector<ushort> before) => Vector.Min(upTo - before, Last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLast(Vector<ushort> a, Vector<ushort> b) => Vector.EqualsAny(Vector.Max(a, b), Last);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLast(Vector<ushort> indices) => Lanes.BitsOf(Vector.Equals(indices, Last));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> AddPairs(Vector<ushort> sums, Vector<ushort> terms) =>
        Vector.AsVectorUInt16(Vector.AsVectorUInt32(sums) + Vector.AsVectorUInt32(terms));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> AddOdd(Vector<ushort> sums, Vector<ushort> terms) =>
        Vector.AsVectorUInt16(Vector.AsVectorUInt32(sums) + (Vector.AsVectorUInt32(terms) >> 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> AddWhereOccupied(Vector<ushort> sums, Vector<ushort> counts, ushort amount) =>
        sums + Vector.AndNot(new Vector<ushort>(amount), Vector.Equals(counts, Vector<ushort>.Zero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> ShuffleBytes(Vector<ushort> table, Vector<ushort> indices) =>
        Count == 16
            ? Avx2.Shuffle(table.AsVector256().AsByte(), indices.AsVector256().AsByte()).AsUInt16().AsVector()
            : Vector128.ShuffleNative(table.AsVector128().AsByte(), indices.AsVector128().AsByte()).AsUInt16().AsVector();
}
