using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Counting;

namespace FastBns.Mixed;

/// <summary>One worker's means of numbering the joint levels of several categories. There are never more numbers than rows.</summary>
internal sealed class Stratifier
{
    private const int MaxTabulated = 1 << 18;

    private readonly Dictionary<long, int> numbers = [];
    private int[] strata = [];
    private int[] table = [];

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Term Join(ReadOnlySpan<Term> categories, int rows)
    {
        Span<int> joined = Buffers.Reserve(ref strata, rows);
        joined.Clear();
        int count = 1;
        foreach (Term category in categories)
        {
            ReadOnlySpan<int> codes = category.Codes.AsSpan(0, rows);
            int width = category.Width;
            if ((long)count * width > rows)
            {
                count = Renumber(joined, codes, count, width);
                continue;
            }

            Append(joined, codes, width);
            count *= width;
        }

        return new Term(null, strata, count);
    }

    /// <summary>Makes a category the fastest digit of some joint levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Append(Span<int> joined, ReadOnlySpan<int> codes, int width)
    {
        int row = 0;
        for (; row <= joined.Length - Vector<int>.Count; row += Vector<int>.Count)
        {
            ((new Vector<int>(joined[row..]) * width) + new Vector<int>(codes[row..])).CopyTo(joined[row..]);
        }

        for (; row < joined.Length; row++)
        {
            joined[row] = (joined[row] * width) + codes[row];
        }
    }

    /// <summary>The same, numbering only the joint levels that some row has, as they come. Returns how many those are.</summary>
    public int Renumber(Span<int> joined, ReadOnlySpan<int> codes, int count, long width)
    {
        if (count * width <= MaxTabulated)
        {
            return RenumberByTable(joined, codes, count, (int)width);
        }

        numbers.Clear();
        for (int row = 0; row < joined.Length; row++)
        {
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, (joined[row] * width) + codes[row], out bool known);
            number = known ? number : numbers.Count - 1;
            joined[row] = number;
        }

        return Math.Max(1, numbers.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RenumberByTable(Span<int> joined, ReadOnlySpan<int> codes, int count, int width)
    {
        Span<int> numbersPlusOne = Buffers.Reserve(ref table, count * width);
        numbersPlusOne.Clear();
        int used = 0;
        for (int row = 0; row < joined.Length; row++)
        {
            ref int numberPlusOne = ref numbersPlusOne[(joined[row] * width) + codes[row]];
            numberPlusOne = numberPlusOne == 0 ? ++used : numberPlusOne;
            joined[row] = numberPlusOne - 1;
        }

        return Math.Max(1, used);
    }
}
