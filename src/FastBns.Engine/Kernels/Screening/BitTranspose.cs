using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Screening;

/// <summary>Transposes squares of bits in place: within each element, bit i of vector k trades places with bit k of vector i.</summary>
internal static unsafe class BitTranspose
{
    /// <summary>Of 16 vectors with elements of 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OfShorts(Vector<ulong>* vectors)
    {
        OfBytes(vectors);
        OfBytes(vectors + 8);
        for (Vector<ulong>* first = vectors; first < vectors + 8; first++)
        {
            Vector<ulong> a = first[0],
                b = first[8];
            Trade(ref a, ref b, 8, 0x00FF00FF00FF00FF);
            (first[0], first[8]) = (a, b);
        }
    }

    /// <summary>Of 64 vectors with elements of 64 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfWords(Vector<ulong>* vectors)
    {
        for (Vector<ulong>* eight = vectors; eight < vectors + 64; eight += 8)
        {
            OfBytes(eight);
        }

        for (Vector<ulong>* first = vectors; first < vectors + 8; first++)
        {
            OfEight(first, stride: 8, 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OfBytes(Vector<ulong>* vectors) =>
        OfEight(vectors, stride: 1, 0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OfEight(Vector<ulong>* at, int stride, ulong ones, ulong twos, ulong fours)
    {
        Vector<ulong> a = at[0],
            b = at[stride],
            c = at[2 * stride],
            d = at[3 * stride],
            e = at[4 * stride],
            f = at[5 * stride],
            g = at[6 * stride],
            h = at[7 * stride];
        Trade(ref a, ref b, stride, ones);
        Trade(ref c, ref d, stride, ones);
        Trade(ref e, ref f, stride, ones);
        Trade(ref g, ref h, stride, ones);
        Trade(ref a, ref c, 2 * stride, twos);
        Trade(ref b, ref d, 2 * stride, twos);
        Trade(ref e, ref g, 2 * stride, twos);
        Trade(ref f, ref h, 2 * stride, twos);
        Trade(ref a, ref e, 4 * stride, fours);
        Trade(ref b, ref f, 4 * stride, fours);
        Trade(ref c, ref g, 4 * stride, fours);
        Trade(ref d, ref h, 4 * stride, fours);
        (at[0], at[stride], at[2 * stride], at[3 * stride]) = (a, b, c, d);
        (at[4 * stride], at[5 * stride], at[6 * stride], at[7 * stride]) = (e, f, g, h);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Trade(ref Vector<ulong> a, ref Vector<ulong> b, int shift, ulong lowHalves)
    {
        Vector<ulong> differ = ((a >> shift) ^ b) & new Vector<ulong>(lowHalves);
        a ^= differ << shift;
        b ^= differ;
    }
}
