using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastBns.Data;

/// <summary>One variable's codes, contiguous. Levels are 0 to LevelCount - 1, and the code LevelCount marks a gap.</summary>
internal sealed class DiscreteColumn
{
    public const int MaxLevels = 65_000;
    public const int MaxNarrowCodes = 256;

    public DiscreteColumn(byte[] codes, int levelCount)
        : this(levelCount, CountNarrow(codes, levelCount))
    {
        Narrow = codes;
        Length = codes.Length;
    }

    public DiscreteColumn(ushort[] codes, int levelCount)
        : this(levelCount, CountCodes<ushort>(codes, levelCount))
    {
        Wide = codes;
        Length = codes.Length;
    }

    private DiscreteColumn(int levelCount, int[] counts)
    {
        LevelCount = levelCount;
        MissingCount = counts[levelCount];
        CodeCounts = MissingCount > 0 ? counts : counts[..levelCount];
        CodeCount = CodeCounts.Length;
        for (int level = 1; level < levelCount; level++)
        {
            Mode = counts[level] > counts[Mode] ? level : Mode;
        }

        OccupiedCodes = CodeCount - CodeCounts.AsSpan().Count(0);
        OffModeCount = counts.Sum() - counts[Mode];
    }

    public byte[]? Narrow { get; }

    public ushort[]? Wide { get; }

    public int Length { get; }

    public int LevelCount { get; }

    /// <summary>The levels, plus one if there are gaps.</summary>
    public int CodeCount { get; }

    public int[] CodeCounts { get; }

    /// <summary>The codes that some row has. A resample can leave a level empty.</summary>
    public int OccupiedCodes { get; }

    public int MissingCount { get; }

    public bool HasGaps => MissingCount > 0;

    /// <summary>The commonest level. Kernels never visit its rows: its counts follow from the margins.</summary>
    public int Mode { get; }

    public int OffModeCount { get; }

    public int this[int row] => Narrow is not null ? Narrow[row] : Wide![row];

    public static DiscreteColumn Create(int length, int levelCount, Func<int, int> codeOfRow)
    {
        if (levelCount < MaxNarrowCodes)
        {
            byte[] narrow = new byte[length];
            for (int row = 0; row < length; row++)
            {
                narrow[row] = (byte)codeOfRow(row);
            }

            return new DiscreteColumn(narrow, levelCount);
        }

        ushort[] wide = new ushort[length];
        for (int row = 0; row < length; row++)
        {
            wide[row] = (ushort)codeOfRow(row);
        }

        return new DiscreteColumn(wide, levelCount);
    }

    /// <summary>The row's combination of the columns' levels, the last varying fastest, or -1 if one has a gap.</summary>
    public static int CombinationOf(DiscreteColumn[] columns, int row)
    {
        int combination = 0;
        foreach (DiscreteColumn column in columns)
        {
            int level = column[row];
            if (level == column.LevelCount)
            {
                return -1;
            }

            combination = (combination * column.LevelCount) + level;
        }

        return combination;
    }

    public DiscreteColumn Select(int[] rows) =>
        Narrow is not null ? new DiscreteColumn(Gather(Narrow, rows), LevelCount) : new DiscreteColumn(Gather(Wide!, rows), LevelCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T[] Gather<T>(T[] values, int[] rows)
    {
        T[] selected = new T[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            selected[i] = values[rows[i]];
        }

        return selected;
    }

    /// <summary>One vector pass for each of a few codes beats one scalar pass for all.</summary>
    private static int[] CountNarrow(byte[] codes, int levelCount)
    {
        if (levelCount < Vector128<byte>.Count)
        {
            int[] counts = new int[levelCount + 1];
            for (int code = 0, left = codes.Length; code <= levelCount; code++)
            {
                if ((left -= counts[code] = codes.AsSpan().Count((byte)code)) == 0)
                {
                    return counts;
                }
            }
        }

        return CountCodes<byte>(codes, levelCount);
    }

    // The bounds check here is what lets the kernels trust every code.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CountCodes<T>(ReadOnlySpan<T> codes, int levelCount)
        where T : System.Numerics.IBinaryInteger<T>
    {
        int[] even = new int[levelCount + 1];
        int[] odd = new int[levelCount + 1];
        int row = 0;
        for (; row + 1 < codes.Length; row += 2)
        {
            even[int.CreateTruncating(codes[row])]++;
            odd[int.CreateTruncating(codes[row + 1])]++;
        }

        if (row < codes.Length)
        {
            even[int.CreateTruncating(codes[row])]++;
        }

        for (int code = 0; code <= levelCount; code++)
        {
            even[code] += odd[code];
        }

        return even;
    }
}
