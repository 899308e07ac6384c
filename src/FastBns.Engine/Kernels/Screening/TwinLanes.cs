using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Screening;

/// <summary>Two vectors of <see cref="LanesPortable"/> as one, so that they share each step of a loop and its mispredicted end.</summary>
internal readonly unsafe struct TwinLanes(Vector<byte> low, Vector<byte> high) : IByteLanes<TwinLanes>
{
    private readonly Vector<byte> low = low;
    private readonly Vector<byte> high = high;

    public static int LookupEntries => LanesPortable.LookupEntries;

    private static Vector<byte> LowBytes => Vector.AsVectorByte(new Vector<ushort>(0xFF));

    /// <summary>The first holds both planes, since the twins can share them.</summary>
    public static (TwinLanes First, TwinLanes Second) PackLookup(ushort[] table)
    {
        (Vector<byte> lowBytes, Vector<byte> highBytes) = LanesPortable.PackLookup(table);
        return (new TwinLanes(lowBytes, highBytes), default);
    }

    /// <summary>A count reads its own part of the table and all before it, so each part holds its difference from the last.</summary>
    public static TwinLanes[] PackLongLookup(ushort[] table) =>
        [
            .. table
                .Select((entry, n) => (ushort)(entry ^ (n < LookupEntries ? 0 : table[n - LookupEntries])))
                .Chunk(LookupEntries)
                .Select(part => PackLookup(part).First),
        ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Lookup(TwinLanes first, TwinLanes second, TwinLanes counts, out TwinLanes even, out TwinLanes odd)
    {
        TwinLanes lower = Join(Shuffle(first, counts.low)),
            upper = Join(Shuffle(first, counts.high));
        (even, odd) = (new(lower.low, upper.low), new(lower.high, upper.high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LookupLong(TwinLanes* table, TwinLanes counts, out TwinLanes even, out TwinLanes odd)
    {
        TwinLanes lower = Join(ShuffleFourParts(table, counts.low)),
            upper = Join(ShuffleFourParts(table, counts.high));
        (even, odd) = (new(lower.low, upper.low), new(lower.high, upper.high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes AddWhereSet(TwinLanes counts, ulong* mask, TwinLanes bits)
    {
        Vector<byte> spread =
            Vector<byte>.Count == 32 ? Vector.AsVectorByte(new Vector<ulong>(*mask)) : Vector.AsVectorByte(new Vector<uint>(*(uint*)mask));
        return new(counts.low - Vector.Equals(spread & bits.low, bits.low), counts.high - Vector.Equals(spread & bits.high, bits.high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes AddWhereOccupied(TwinLanes sums, TwinLanes counts, byte amount) =>
        new(
            sums.low + Vector.AndNot(new Vector<byte>(amount), Vector.Equals(counts.low, Vector<byte>.Zero)),
            sums.high + Vector.AndNot(new Vector<byte>(amount), Vector.Equals(counts.high, Vector<byte>.Zero))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes Subtract(TwinLanes a, TwinLanes b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes Even(TwinLanes counts) => new(counts.low & LowBytes, counts.high & LowBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes Odd(TwinLanes counts) => new(Down(counts.low), Down(counts.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes AddWide(TwinLanes a, TwinLanes b) =>
        new(LanesPortable.AddWide(a.low, b.low), LanesPortable.AddWide(a.high, b.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes SubtractWide(TwinLanes a, TwinLanes b) =>
        new(LanesPortable.SubtractWide(a.low, b.low), LanesPortable.SubtractWide(a.high, b.high));

    /// <summary>The low and the high bytes of the entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TwinLanes Shuffle(TwinLanes planes, Vector<byte> counts) =>
        new(LanesPortable.Shuffle(planes.low, counts), LanesPortable.Shuffle(planes.high, counts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TwinLanes ShuffleFourParts(TwinLanes* table, Vector<byte> counts) =>
        AddPart(AddPart(AddPart(AddPart(default, table, 0, counts), table, 1, counts), table, 2, counts), table, 3, counts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TwinLanes AddPart(TwinLanes bytes, TwinLanes* table, int part, Vector<byte> counts)
    {
        // A shuffle gives zero for a negative index. That of AVX2 also ignores the three bits that the mask clears.
        Vector<byte> indices = counts - new Vector<byte>((byte)(part * LookupEntries));
        TwinLanes own = Shuffle(table[part], Vector<byte>.Count == 32 ? indices : indices & new Vector<byte>(0x8F));
        return new(bytes.low ^ own.low, bytes.high ^ own.high);
    }

    /// <summary>Makes low and high bytes into the entries of the even lanes and of the odd.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TwinLanes Join(TwinLanes bytes) =>
        new(
            (bytes.low & LowBytes) | Vector.AsVectorByte(Vector.AsVectorUInt16(bytes.high) << 8),
            Down(bytes.low) | Vector.AndNot(bytes.high, LowBytes)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Down(Vector<byte> pairs) => Vector.AsVectorByte(Vector.AsVectorUInt16(pairs) >> 8);
}
