using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>The scalar loops over rows. They trust that rows index the keys and that keys index the counts.</summary>
internal static unsafe class RowKernels
{
    // Increments of one cell wait for each other, so long runs go to several copies of a small table.
    private const int Copies = 4;
    private const int MaxCopiedCells = 1024;

    private interface IWeights
    {
        static abstract int Of(int* weights, nint row);
    }

    /// <summary>Adds the weight of each listed row to the count of its key. No weights means one each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Count<TKey>(ReadOnlySpan<int> rows, ReadOnlySpan<TKey> keys, int[]? weights, Span<int> counts)
        where TKey : unmanaged, IBinaryInteger<TKey>
    {
        if (weights is null)
        {
            Count<TKey, UnitWeights>(rows, keys, weights, counts);
        }
        else
        {
            Count<TKey, StoredWeights>(rows, keys, weights, counts);
        }
    }

    /// <summary>Counts every key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Histogram(ReadOnlySpan<ushort> keys, Span<int> counts)
    {
        fixed (ushort* key = keys)
        fixed (int* count = counts)
        {
            nint row = 0;
            if (IsWorthCopying(keys.Length, counts.Length))
            {
                int* copy = stackalloc int[MaxCopiedCells * Copies];
                new Span<int>(copy, counts.Length * Copies).Clear();
                for (; row + Copies <= keys.Length; row += Copies)
                {
                    copy[(nint)key[row] * Copies]++;
                    copy[((nint)key[row + 1] * Copies) + 1]++;
                    copy[((nint)key[row + 2] * Copies) + 2]++;
                    copy[((nint)key[row + 3] * Copies) + 3]++;
                }

                AddCopies(copy, count, counts.Length);
            }

            for (; row < keys.Length; row++)
            {
                count[key[row]]++;
            }
        }
    }

    /// <summary>after[row] = map[before[row]] for each listed row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rekey(ReadOnlySpan<int> rows, ReadOnlySpan<int> before, ReadOnlySpan<int> map, Span<int> after)
    {
        fixed (
            int* source = before,
                mapped = map,
                target = after
        )
        {
            foreach (int row in rows)
            {
                target[(uint)row] = mapped[(uint)source[(uint)row]];
            }
        }
    }

    /// <summary>total -= part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(Span<int> total, ReadOnlySpan<int> part)
    {
        fixed (
            int* target = total,
                source = part[..total.Length]
        )
        {
            nint i = 0;
            for (; i + Vector<int>.Count <= total.Length; i += Vector<int>.Count)
            {
                (Vector.Load(target + i) - Vector.Load(source + i)).Store(target + i);
            }

            for (; i < total.Length; i++)
            {
                target[i] -= source[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void Count<TKey, TWeights>(ReadOnlySpan<int> rows, ReadOnlySpan<TKey> keys, int[]? weights, Span<int> counts)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where TWeights : struct, IWeights
    {
        fixed (TKey* key = keys)
        fixed (
            int* first = rows,
                weight = weights,
                count = counts
        )
        {
            uint* row = (uint*)first,
                end = row + rows.Length;
            if (IsWorthCopying(rows.Length, counts.Length))
            {
                int* copy = stackalloc int[MaxCopiedCells * Copies];
                new Span<int>(copy, counts.Length * Copies).Clear();
                for (; row + Copies <= end; row += Copies)
                {
                    nint a = (nint)row[0],
                        b = (nint)row[1],
                        c = (nint)row[2],
                        d = (nint)row[3];
                    copy[nint.CreateTruncating(key[a]) * Copies] += TWeights.Of(weight, a);
                    copy[(nint.CreateTruncating(key[b]) * Copies) + 1] += TWeights.Of(weight, b);
                    copy[(nint.CreateTruncating(key[c]) * Copies) + 2] += TWeights.Of(weight, c);
                    copy[(nint.CreateTruncating(key[d]) * Copies) + 3] += TWeights.Of(weight, d);
                }

                AddCopies(copy, count, counts.Length);
            }

            for (; row < end; row++)
            {
                nint at = (nint)(*row);
                count[nint.CreateTruncating(key[at])] += TWeights.Of(weight, at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWorthCopying(int rows, int cells) => cells <= MaxCopiedCells && rows >= (6 * cells) + 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCopies(int* copy, int* count, int cells)
    {
        for (int* end = count + cells; count < end; count++, copy += Copies)
        {
            *count += copy[0] + copy[1] + copy[2] + copy[3];
        }
    }

    private readonly struct UnitWeights : IWeights
    {
        public static int Of(int* weights, nint row) => 1;
    }

    private readonly struct StoredWeights : IWeights
    {
        public static int Of(int* weights, nint row) => weights[row];
    }
}
