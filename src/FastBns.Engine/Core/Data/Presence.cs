using System.Numerics;

namespace FastBns.Data;

/// <summary>Which rows of each variable have a value.</summary>
internal sealed class Presence
{
    private readonly ulong[]?[] gaps;
    private readonly int[] gapCounts;

    private Presence(BnVariable[] variables)
    {
        RowCount = variables[0].Length;
        gapCounts = Array.ConvertAll(variables, variable => variable.MissingCount);
        gaps = Array.ConvertAll(variables, variable => variable.MissingCount == 0 ? null : BitsOf(RowCount, variable.IsMissing));
    }

    public int RowCount { get; }

    /// <summary>Null if no variable has a gap.</summary>
    public static Presence? Of(BnVariable[] variables) =>
        Array.Exists(variables, variable => variable.MissingCount > 0) ? new Presence(variables) : null;

    public int GapCountOf(int variable) => gapCounts[variable];

    /// <summary>The rows with a value in the pair and in all of <paramref name="others"/>.</summary>
    public int CountComplete(int x, int y, ReadOnlySpan<int> others)
    {
        int rows = RowCount;
        for (int word = 0; word < (RowCount + 63) / 64; word++)
        {
            ulong missing = (gaps[x]?[word] ?? 0) | (gaps[y]?[word] ?? 0);
            foreach (int variable in others)
            {
                missing |= gaps[variable]?[word] ?? 0;
            }

            rows -= BitOperations.PopCount(missing);
        }

        return rows;
    }

    /// <summary>A bit for each row, set at the gaps.</summary>
    public static ulong[] BitsOf(int rowCount, Func<int, bool> isGap)
    {
        ulong[] bits = new ulong[(rowCount + 63) / 64];
        for (int row = 0; row < rowCount; row++)
        {
            bits[row >> 6] |= (isGap(row) ? 1UL : 0) << row;
        }

        return bits;
    }
}
