using System.Runtime.CompilerServices;

namespace FastBns.Screening;

/// <summary>Two streams of bits whose words alternate in memory.</summary>
internal static unsafe class BitPairs
{
    /// <summary>Puts bits at a place in each stream, past which none may be set in its word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Append(ulong* words, ulong place, ulong first, ulong second)
    {
        ulong* target = words + (2 * (place / 64));
        target[0] |= first << (int)place;
        target[1] |= second << (int)place;
        target[2] = first >> 1 >> (int)~place;
        target[3] = second >> 1 >> (int)~place;
    }
}
