using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>A variable's rows grouped by code, without those at its commonest level.</summary>
internal sealed class LevelRows
{
    private int[] rows = [];
    private int[] ends = [];

    public int LevelCount { get; private init; }

    public int CodeCount { get; private init; }

    public int Mode { get; private init; }

    /// <summary>The levels that have rows here.</summary>
    public int[] RarestFirst { get; private init; } = [];

    public int Total => ends[CodeCount - 1];

    public ReadOnlySpan<int> this[int code]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int start = code == 0 ? 0 : ends[code - 1];
            return new ReadOnlySpan<int>(rows, start, ends[code] - start);
        }
    }

    public static LevelRows Of(DiscreteColumn column)
    {
        LevelRows result = new()
        {
            LevelCount = column.LevelCount,
            CodeCount = column.CodeCount,
            Mode = column.Mode,
            RarestFirst = RarestLevelsOf(column),
            rows = GC.AllocateUninitializedArray<int>(column.OffModeCount),
            ends = new int[column.CodeCount],
        };
        for (int code = 1; code < column.CodeCount; code++)
        {
            result.ends[code] = result.ends[code - 1] + (code - 1 == column.Mode ? 0 : column.CodeCounts[code - 1]);
        }

        if (column.Narrow is { } narrow)
        {
            result.Place(narrow);
        }
        else
        {
            result.Place(column.Wide!);
        }

        return result;
    }

    private static int[] RarestLevelsOf(DiscreteColumn column)
    {
        long[] keys = new long[column.LevelCount];
        int count = 0;
        for (int level = 0; level < keys.Length; level++)
        {
            keys[count] = ((long)column.CodeCounts[level] << 32) | (uint)level;
            count += level != column.Mode && column.CodeCounts[level] > 0 ? 1 : 0;
        }

        Array.Sort(keys, 0, count);
        int[] levels = new int[count];
        for (int i = 0; i < count; i++)
        {
            levels[i] = (int)keys[i];
        }

        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(byte[] codes)
    {
        const int BlockRows = 8192;
        Span<ulong> atMode = stackalloc ulong[BlockRows / 64];
        (int[] placed, int[] next) = (rows, ends);
        for (int start = 0; start < codes.Length; start += BlockRows)
        {
            int length = Math.Min(BlockRows, codes.Length - start);
            VectorKernels.Widest.Mark(codes.AsSpan(start, length), (byte)Mode, atMode);
            for (int first = 0; first < length; first += 64)
            {
                ulong inRange = length - first >= 64 ? ulong.MaxValue : (1UL << (length - first)) - 1;
                for (ulong off = ~atMode[first / 64] & inRange; off != 0; off &= off - 1)
                {
                    int row = start + first + BitOperations.TrailingZeroCount(off);
                    placed[next[codes[row]]++] = row;
                }
            }
        }
    }

    private void Place(ushort[] codes)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes[row] != Mode)
            {
                rows[ends[codes[row]]++] = row;
            }
        }
    }
}
