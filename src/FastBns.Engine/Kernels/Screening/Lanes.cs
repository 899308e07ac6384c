using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Screening;

/// <summary>The operations of sorting, on 64 rows at a time.</summary>
internal static unsafe class Lanes
{
    // AMD's processors before Zen 3 have the instruction, but take hundreds of cycles over it.
    private static readonly bool HasQuickExtract = Bmi2.X64.IsSupported && ((X86Base.CpuId(1, 0).Eax >> 20) & 0xFF) is < 6 or >= 10;

    public static bool IsSupported =>
        Vector.IsHardwareAccelerated && (Vector<byte>.Count == 16 || (Vector<byte>.Count == 32 && Avx2.IsSupported));

    /// <summary>For each 8-bit mask, the shuffle that closes up the 16-bit lanes whose bit is set.</summary>
    public static Vector128<byte>[] Shuffles { get; } = Avx512Vbmi2.IsSupported ? [] : [.. Enumerable.Range(0, 256).Select(ShuffleOf)];

    /// <summary>A bit for each lane that is all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint BitsOf<T>(Vector<T> lanes) =>
        Vector<byte>.Count == 32 ? lanes.AsVector256().ExtractMostSignificantBits() : lanes.AsVector128().ExtractMostSignificantBits();

    /// <summary>A bit for each byte that has <paramref name="value"/> in the bits of <paramref name="field"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Matches(byte* codes, byte field, byte value)
    {
        if (Avx512BW.IsSupported)
        {
            return Vector512.Equals(Vector512.Load(codes) & Vector512.Create(field), Vector512.Create(value)).ExtractMostSignificantBits();
        }

        ulong bits = 0;
        for (int at = 0; at < 64; at += Vector<byte>.Count)
        {
            Vector<byte> equal = Vector.Equals(Vector.Load(codes + at) & new Vector<byte>(field), new Vector<byte>(value));
            bits |= (ulong)BitsOf(equal) << at;
        }

        return bits;
    }

    /// <summary>Stores the values whose bit is set, closed up. It may overwrite 64 places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreWhere(ushort* destination, ushort* values, ulong* bits, Vector128<byte>* shuffles)
    {
        if (Avx512Vbmi2.IsSupported)
        {
            const ulong Each = 0x0101010101010101;
            Vector512<byte> spread = Vector512.Create(*bits).AsByte();
            Vector512<ulong> lowBytes = Vector512.Create(0, 0, Each, Each, 2 * Each, 2 * Each, 3 * Each, 3 * Each),
                highBytes = Vector512.Create(4 * Each, 4 * Each, 5 * Each, 5 * Each, 6 * Each, 6 * Each, 7 * Each, 7 * Each);
            Vector512<ushort> low = Avx512BW.Shuffle(spread, lowBytes.AsByte()).AsUInt16(),
                high = Avx512BW.Shuffle(spread, highBytes.AsByte()).AsUInt16();
            Compress(low, values).Store(destination);
            Compress(high, values + 32).Store(destination + (uint)BitOperations.PopCount((uint)*bits));
            return;
        }

        // All loads go first: on some virtual machines a load waits until every earlier store has its address.
        byte* masks = (byte*)bits;
        ulong all = *bits;
        Vector128<byte> a = CloseUp(values, shuffles + masks[0]),
            b = CloseUp(values + 8, shuffles + masks[1]),
            c = CloseUp(values + 16, shuffles + masks[2]),
            d = CloseUp(values + 24, shuffles + masks[3]),
            e = CloseUp(values + 32, shuffles + masks[4]),
            f = CloseUp(values + 40, shuffles + masks[5]),
            g = CloseUp(values + 48, shuffles + masks[6]),
            h = CloseUp(values + 56, shuffles + masks[7]);
        a.Store((byte*)destination);
        b.Store((byte*)(destination + ulong.PopCount(all << 56)));
        c.Store((byte*)(destination + ulong.PopCount(all << 48)));
        d.Store((byte*)(destination + ulong.PopCount(all << 40)));
        e.Store((byte*)(destination + ulong.PopCount(all << 32)));
        f.Store((byte*)(destination + ulong.PopCount(all << 24)));
        g.Store((byte*)(destination + ulong.PopCount(all << 16)));
        h.Store((byte*)(destination + ulong.PopCount(all << 8)));
    }

    /// <summary>Closes up the bits of <paramref name="some"/> that are among <paramref name="all"/>, as if no others were there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Extract(ulong some, ulong all)
    {
        if ((Avx512BW.IsSupported && Bmi2.X64.IsSupported) || HasQuickExtract)
        {
            return Bmi2.X64.ParallelBitExtract(some, all);
        }

        ulong extracted = 0;
        for (some &= all; some != 0; some &= some - 1)
        {
            extracted |= 1UL << BitOperations.PopCount(all & (some - 1) & ~some);
        }

        return extracted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ushort> Compress(Vector512<ushort> maskBytes, ushort* values)
    {
        const ulong Low = 0x0008000400020001,
            High = 0x0080004000200010;
        Vector512<ushort> bits = maskBytes & Vector512.Create(Low, High, Low, High, Low, High, Low, High).AsUInt16(),
            all = Vector512.Load(values);
        return Avx512Vbmi2.Compress(all, ~Vector512.Equals(bits, Vector512<ushort>.Zero), all);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> CloseUp(ushort* values, Vector128<byte>* shuffle) =>
        Vector128.ShuffleNative(Vector128.Load((byte*)values), *shuffle);

    private static Vector128<byte> ShuffleOf(int mask)
    {
        Span<byte> shuffle = stackalloc byte[16];
        for (int place = 0, next = 0; place < 16; place++)
        {
            shuffle[next] = (byte)place;
            next += (mask >> (place / 2)) & 1;
        }

        return Vector128.Create(shuffle);
    }
}
