using System.Runtime.CompilerServices;
using FastBns.Graphs;

namespace FastBns.Skeleton;

/// <summary>A set of pairs as a symmetric bit matrix. Workers may add to it while others read.</summary>
internal sealed class PairSet(int variableCount)
{
    private readonly long stride = (variableCount + 63) / 64;
    private readonly ulong[] bits = new ulong[variableCount * (long)((variableCount + 63) / 64)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int a, int b) => ((bits[(a * stride) + (b >> 6)] >> b) & 1) != 0;

    /// <summary>A bit for each partner of the variable.</summary>
    public ReadOnlySpan<ulong> RowOf(int variable) => bits.AsSpan((int)(variable * stride), (int)stride);

    /// <summary>True for the one caller that added it.</summary>
    public bool Add(Pair pair)
    {
        ulong before = Interlocked.Or(ref bits[(pair.Low * stride) + (pair.High >> 6)], 1UL << pair.High);
        Interlocked.Or(ref bits[(pair.High * stride) + (pair.Low >> 6)], 1UL << pair.Low);
        return ((before >> pair.High) & 1) == 0;
    }

    public void Clear() => Array.Clear(bits);

    public void AddAll(int variable, ReadOnlySpan<int> others)
    {
        foreach (int other in others)
        {
            bits[(variable * stride) + (other >> 6)] |= 1UL << other;
        }
    }
}
