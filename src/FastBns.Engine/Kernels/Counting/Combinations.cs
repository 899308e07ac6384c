using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// Subsets of 0 to n - 1 in lexicographic order, addressed by rank. Counts stop at <see cref="Limit"/> instead of
/// overflowing; every rank below it, far more than a run can reach, still gives the right subset.
/// </summary>
internal sealed class Combinations
{
    /// <summary>Half the range of a long, so that the counts of an edge's two ends can be added.</summary>
    public const long Limit = long.MaxValue / 2;

    private readonly long[] counts;
    private readonly int stride;

    public Combinations(int maxItems, int maxSize)
    {
        stride = maxSize + 1;
        counts = new long[(maxItems + 1) * stride];
        for (int n = 0; n <= maxItems; n++)
        {
            counts[n * stride] = 1;
            for (int k = 1; k <= Math.Min(n, maxSize); k++)
            {
                counts[(n * stride) + k] = Math.Min(Limit, Count(n - 1, k - 1) + Count(n - 1, k));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Count(int items, int size) => counts[(items * stride) + size];

    /// <summary>The count as a double, for estimates that must not stop at <see cref="Limit"/>.</summary>
    public static double Estimate(int items, int size)
    {
        double count = size <= items ? 1 : 0;
        for (int k = 1; k <= Math.Min(size, items - size); k++)
        {
            count = count * (items - k + 1) / k;
        }

        return count;
    }

    public void Unrank(int items, long rank, Span<int> subset)
    {
        int item = 0;
        for (int i = 0; i < subset.Length - 1; i++)
        {
            for (long block; rank >= (block = Count(items - item - 1, subset.Length - i - 1)); item++)
            {
                rank -= block;
            }

            subset[i] = item++;
        }

        if (!subset.IsEmpty)
        {
            subset[^1] = item + (int)rank;
        }
    }

    /// <summary>Moves to the next subset. False after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Advance(int items, Span<int> subset)
    {
        int i = subset.Length - 1;
        while (i >= 0 && subset[i] == items - subset.Length + i)
        {
            i--;
        }

        if (i < 0)
        {
            return false;
        }

        for (int item = subset[i] + 1; i < subset.Length; i++)
        {
            subset[i] = item++;
        }

        return true;
    }
}
