using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Counting;

/// <summary>The vector loops of counting, at the widest width this processor has.</summary>
internal abstract class VectorKernels
{
    /// <summary>Bitmaps are padded to a multiple of this many words, so no loop over them has a tail.</summary>
    public const int WordsPerBlock = 8;

    public static VectorKernels Widest { get; } =
        Avx512BW.IsSupported ? new VectorKernels<Simd512, Vector512<byte>>()
        : Avx2.IsSupported ? new VectorKernels<Simd256, Vector256<byte>>()
        : new VectorKernels<Simd128, Vector128<byte>>();

    public abstract int Bits { get; }

    /// <summary>counts[i] = the number of bits that <paramref name="bitmap"/> shares with the i-th of <paramref name="others"/>.</summary>
    public abstract void CountShared(ReadOnlySpan<ulong> bitmap, ReadOnlySpan<ulong> others, Span<int> counts);

    public abstract void Intersect(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<ulong> result);

    /// <summary>Sets the bit of each row that has <paramref name="code"/>, and clears the rest.</summary>
    public abstract void Mark(ReadOnlySpan<byte> codes, byte code, Span<ulong> bitmap);

    /// <summary>result = keys + codes × stride. Empty <paramref name="keys"/> count as zeros.</summary>
    public abstract void ExtendKeys(ReadOnlySpan<ushort> keys, ReadOnlySpan<byte> codes, int stride, Span<ushort> result);
}

internal sealed unsafe class VectorKernels<TSimd, TVector> : VectorKernels
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    // A byte gains at most 8 per vector, so it holds the sum of 31.
    private const int VectorsPerByteSum = 31;

    public override int Bits => TSimd.Bytes * 8;

    // Inlined into a large caller, it would leave the compiler no budget to inline its own parts.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public override void CountShared(ReadOnlySpan<ulong> bitmap, ReadOnlySpan<ulong> others, Span<int> counts)
    {
        nint length = (nint)bitmap.Length * sizeof(ulong);
        fixed (
            ulong* first = bitmap,
                rest = others[..(counts.Length * bitmap.Length)]
        )
        {
            byte* a = (byte*)first,
                b = (byte*)rest;
            for (int i = 0; i < counts.Length; i++, b += length)
            {
                int count = 0;
                for (nint at = 0; at < length;)
                {
                    TVector sums = default;
                    for (nint end = Math.Min(length, at + (VectorsPerByteSum * TSimd.Bytes)); at < end; at += TSimd.Bytes)
                    {
                        sums = TSimd.AddBitCounts(sums, TSimd.And(TSimd.Load(a + at), TSimd.Load(b + at)));
                    }

                    count += TSimd.SumBytes(sums);
                }

                counts[i] = count;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Intersect(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<ulong> result)
    {
        fixed (
            ulong* first = a[..result.Length],
                second = b[..result.Length],
                both = result
        )
        {
            for (nint word = 0; word < result.Length; word += TSimd.Bytes / sizeof(ulong))
            {
                TSimd.Store(TSimd.And(TSimd.Load(first + word), TSimd.Load(second + word)), both + word);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Mark(ReadOnlySpan<byte> codes, byte code, Span<ulong> bitmap)
    {
        int wholeWords = codes.Length / 64;
        fixed (byte* source = codes)
        {
            for (int word = 0; word < wholeWords; word++)
            {
                ulong bits = 0;
                for (int bit = 0; bit < 64; bit += TSimd.Bytes)
                {
                    bits |= TSimd.Matches(source + (word * 64) + bit, code) << bit;
                }

                bitmap[word] = bits;
            }
        }

        bitmap[wholeWords..].Clear();
        for (int row = wholeWords * 64; row < codes.Length; row++)
        {
            bitmap[wholeWords] |= (codes[row] == code ? 1UL : 0) << row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ExtendKeys(ReadOnlySpan<ushort> keys, ReadOnlySpan<byte> codes, int stride, Span<ushort> result)
    {
        int lanes = TSimd.Bytes / sizeof(ushort);
        fixed (
            ushort* before = keys.IsEmpty ? default : keys[..codes.Length],
                after = result[..codes.Length]
        )
        fixed (byte* source = codes)
        {
            nint row = 0;
            for (; row + lanes <= codes.Length; row += lanes)
            {
                TVector start = before is null ? default : TSimd.Load(before + row);
                TSimd.Store(TSimd.AddScaled(start, TSimd.LoadWidened(source + row), (ushort)stride), after + row);
            }

            for (; row < codes.Length; row++)
            {
                after[row] = (ushort)((before is null ? 0 : before[row]) + (source[row] * stride));
            }
        }
    }
}
