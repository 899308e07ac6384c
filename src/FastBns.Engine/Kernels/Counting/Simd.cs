using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Counting;

/// <summary>The few operations the vector loops need, at one width. Each loop is written once, over this interface.</summary>
internal unsafe interface ISimd<TVector>
    where TVector : struct
{
    static abstract int Bytes { get; }

    static abstract TVector Load(void* source);

    static abstract void Store(TVector value, void* destination);

    static abstract TVector And(TVector a, TVector b);

    /// <summary>Adds each byte's number of set bits to that byte of <paramref name="sums"/>.</summary>
    static abstract TVector AddBitCounts(TVector sums, TVector bits);

    static abstract int SumBytes(TVector bytes);

    /// <summary>A bit for each byte that equals <paramref name="code"/>.</summary>
    static abstract ulong Matches(byte* codes, byte code);

    /// <summary>Loads half a vector of bytes as 16-bit numbers.</summary>
    static abstract TVector LoadWidened(byte* codes);

    /// <summary><paramref name="keys"/> + <paramref name="codes"/> × <paramref name="stride"/>, in 16-bit lanes.</summary>
    static abstract TVector AddScaled(TVector keys, TVector codes, ushort stride);
}

internal readonly unsafe struct Simd512 : ISimd<Vector512<byte>>
{
    public static int Bytes => 64;

    public static Vector512<byte> Load(void* source) => Vector512.Load((byte*)source);

    public static void Store(Vector512<byte> value, void* destination) => value.Store((byte*)destination);

    public static Vector512<byte> And(Vector512<byte> a, Vector512<byte> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddBitCounts(Vector512<byte> sums, Vector512<byte> bits)
    {
        const ulong Low = Simd128.NibbleCountsLow,
            High = Simd128.NibbleCountsHigh;
        Vector512<byte> counts = Vector512.Create(Low, High, Low, High, Low, High, Low, High).AsByte();
        Vector512<byte> nibble = Vector512.Create((byte)15);
        return sums + (Avx512BW.Shuffle(counts, bits & nibble) + Avx512BW.Shuffle(counts, (bits.AsUInt16() >> 4).AsByte() & nibble));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SumBytes(Vector512<byte> bytes) => (int)Vector512.Sum(Avx512BW.SumAbsoluteDifferences(bytes, default).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Matches(byte* codes, byte code) =>
        Vector512.Equals(Load(codes), Vector512.Create(code)).ExtractMostSignificantBits();

    public static Vector512<byte> LoadWidened(byte* codes) => Avx512BW.ConvertToVector512UInt16(Vector256.Load(codes)).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddScaled(Vector512<byte> keys, Vector512<byte> codes, ushort stride) =>
        (keys.AsUInt16() + (codes.AsUInt16() * stride)).AsByte();
}

internal readonly unsafe struct Simd256 : ISimd<Vector256<byte>>
{
    public static int Bytes => 32;

    public static Vector256<byte> Load(void* source) => Vector256.Load((byte*)source);

    public static void Store(Vector256<byte> value, void* destination) => value.Store((byte*)destination);

    public static Vector256<byte> And(Vector256<byte> a, Vector256<byte> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> AddBitCounts(Vector256<byte> sums, Vector256<byte> bits)
    {
        const ulong Low = Simd128.NibbleCountsLow,
            High = Simd128.NibbleCountsHigh;
        Vector256<byte> counts = Vector256.Create(Low, High, Low, High).AsByte();
        Vector256<byte> nibble = Vector256.Create((byte)15);
        return sums + (Avx2.Shuffle(counts, bits & nibble) + Avx2.Shuffle(counts, (bits.AsUInt16() >> 4).AsByte() & nibble));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SumBytes(Vector256<byte> bytes) => (int)Vector256.Sum(Avx2.SumAbsoluteDifferences(bytes, default).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Matches(byte* codes, byte code) =>
        Vector256.Equals(Load(codes), Vector256.Create(code)).ExtractMostSignificantBits();

    public static Vector256<byte> LoadWidened(byte* codes) => Avx2.ConvertToVector256Int16(codes).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> AddScaled(Vector256<byte> keys, Vector256<byte> codes, ushort stride) =>
        (keys.AsUInt16() + (codes.AsUInt16() * stride)).AsByte();
}

/// <summary>The portable width: SSE on x64, NEON on Arm64, and software where there is neither.</summary>
internal readonly unsafe struct Simd128 : ISimd<Vector128<byte>>
{
    // The number of set bits in 0 to 7 and in 8 to 15, a byte each.
    public const ulong NibbleCountsLow = 0x0302020102010100,
        NibbleCountsHigh = 0x0403030203020201;

    public static int Bytes => 16;

    public static Vector128<byte> Load(void* source) => Vector128.Load((byte*)source);

    public static void Store(Vector128<byte> value, void* destination) => value.Store((byte*)destination);

    public static Vector128<byte> And(Vector128<byte> a, Vector128<byte> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> AddBitCounts(Vector128<byte> sums, Vector128<byte> bits)
    {
        if (AdvSimd.IsSupported)
        {
            return sums + AdvSimd.PopCount(bits);
        }

        Vector128<byte> counts = Vector128.Create(NibbleCountsLow, NibbleCountsHigh).AsByte();
        Vector128<byte> nibble = Vector128.Create((byte)15);
        return sums
            + Vector128.ShuffleNative(counts, bits & nibble)
            + Vector128.ShuffleNative(counts, (bits.AsUInt16() >> 4).AsByte() & nibble);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SumBytes(Vector128<byte> bytes) => Vector128.Sum(Vector128.WidenLower(bytes) + Vector128.WidenUpper(bytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Matches(byte* codes, byte code) =>
        Vector128.Equals(Load(codes), Vector128.Create(code)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> LoadWidened(byte* codes) =>
        Vector128.WidenLower(Vector128.CreateScalar(Unsafe.ReadUnaligned<ulong>(codes)).AsByte()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> AddScaled(Vector128<byte> keys, Vector128<byte> codes, ushort stride) =>
        (keys.AsUInt16() + (codes.AsUInt16() * stride)).AsByte();
}
