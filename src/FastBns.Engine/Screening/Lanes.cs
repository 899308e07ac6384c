using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Screening;

/// <summary>The operations of sorting that <see cref="Vector{T}"/> lacks, for its widths of 128 and 256 bits.</summary>
internal static unsafe class Lanes
{
    public static bool IsSupported =>
        Vector.IsHardwareAccelerated && (Vector<byte>.Count == 16 || (Vector<byte>.Count == 32 && Avx2.IsSupported));

    /// <summary>For each 8-bit mask, the positions of its set bits, a byte each.</summary>
    public static ulong[] SetBitPositions { get; } = Tabulate(mask => Enumerable.Range(0, 8).Where(bit => ((mask >> bit) & 1) != 0));

    /// <summary>For each 8-bit mask, how many bits are set up to and including each bit, a byte each.</summary>
    public static ulong[] RunningCounts { get; } =
        Tabulate(mask => Enumerable.Range(0, 8).Select(bit => int.PopCount(mask & ((2 << bit) - 1))));

    /// <summary>A bit for each lane that is all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint BitsOf<T>(Vector<T> lanes) =>
        Vector<byte>.Count == 32 ? lanes.AsVector256().ExtractMostSignificantBits() : lanes.AsVector128().ExtractMostSignificantBits();

    /// <summary>The first bytes at <paramref name="source"/>, one to a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> LoadBytes(void* source) =>
        Vector<byte>.Count == 32
            ? Avx2.ConvertToVector256Int32((byte*)source).AsUInt32().AsVector()
            : Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(Unsafe.ReadUnaligned<uint>(source)).AsByte())).AsVector();

    /// <summary>Stores the lanes whose bit is set, closed up, and returns the place after them. It overwrites a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint* StoreWhere(uint* destination, Vector<uint> values, uint bits, ulong* setBitPositions)
    {
        Vector<uint> from = LoadBytes(setBitPositions + bits);
        if (Vector<byte>.Count == 32)
        {
            Avx2.PermuteVar8x32(values.AsVector256(), from.AsVector256()).Store(destination);
        }
        else
        {
            Vector128<uint> bytes = (from.AsVector128() * 0x04040404) + Vector128.Create(0x03020100u);
            Vector128.ShuffleNative(values.AsVector128().AsByte(), bytes.AsByte()).Store((byte*)destination);
        }

        return destination + BitOperations.PopCount(bits);
    }

    private static ulong[] Tabulate(Func<int, IEnumerable<int>> bytesOf) =>
        [
            .. Enumerable
                .Range(0, 256)
                .Select(mask => bytesOf(mask).Reverse().Aggregate(0UL, (packed, value) => (packed << 8) | (uint)value)),
        ];
}
