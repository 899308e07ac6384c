using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Counting;

namespace FastBns.Mixed;

/// <summary>
/// One worker's sums and products over the rows in which some variables have no gap, to rounding. They are those of all rows, less those
/// of the rows with a gap. Where gaps are many, each column's are known together, and only rows with several gaps are read, to put back
/// what was taken more than once.
/// </summary>
internal sealed class CompleteSums(GappyTable table)
{
    private const int MostStrata = 4096;

    private readonly ulong[] seen = new ulong[(table.RowCount + 63) / 64];
    private readonly int[] zeros = new int[table.RowCount];
    private readonly List<int> fitted = [];
    private readonly List<int> dividing = [];
    private readonly List<int> listed = [];
    private readonly List<(double[] Values, int[] Codes)> buffers = [];

    // The fitted terms and then the strata, on the rows at hand; null until one is needed.
    private Term?[] cut = [];
    private int[]? rows;
    private int rowCount;
    private double[] products = [];
    private double[] sums = [];
    private double[] counts = [];
    private double[] spare = [];
    private int[] listedRows = [];
    private int strata;

    /// <summary>The columns of the given measurements and then of the targets.</summary>
    public int Size { get; private set; }

    public int GivenMeasurements { get; private set; }

    public int RowCount { get; private set; }

    /// <summary>The lower triangle of a square.</summary>
    public ReadOnlySpan<double> Products => products.AsSpan(0, Size * Size);

    /// <summary>The columns' sums in each joint level of the given categories.</summary>
    public ReadOnlySpan<double> Sums => sums.AsSpan(0, strata * Size);

    public ReadOnlySpan<double> Counts => counts.AsSpan(0, strata);

    /// <summary>False where this would save nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFind(ReadOnlySpan<int> targets, ReadOnlySpan<int> given)
    {
        if (!TrySelect(targets, given))
        {
            return false;
        }

        bool areKnownApart = true;
        long gaps = 0;
        Span<int> all = [.. targets, .. given];
        foreach (int variable in all)
        {
            areKnownApart &= table.GapRows[variable].Length == 0 || table.HasManyGaps(variable);
            gaps += table.GapRows[variable].Length;
        }

        if (gaps == 0 || gaps > table.RowCount)
        {
            return false;
        }

        Buffers.Reserve(ref products, Size * Size).Clear();
        Buffers.Reserve(ref sums, strata * Size).Clear();
        Buffers.Reserve(ref counts, strata).Clear();
        Add(1, null, table.RowCount, table.OverAll);
        ListRows(all, areRepeats: areKnownApart);
        RowCount = table.RowCount + (areKnownApart ? listed.Count - (int)gaps : -listed.Count);
        CollectionsMarshal.AsSpan(listed).CopyTo(Buffers.Reserve(ref listedRows, listed.Count));
        Add(areKnownApart ? 1 : -1, listedRows, listed.Count, null);
        foreach (int variable in all)
        {
            if (areKnownApart && table.GapRows[variable] is [_, ..] own)
            {
                Add(-1, own, own.Length, table.OverGapsOf(variable));
            }
        }

        return true;
    }

    private bool TrySelect(ReadOnlySpan<int> targets, ReadOnlySpan<int> given)
    {
        fitted.Clear();
        dividing.Clear();
        strata = 1;
        foreach (int variable in given)
        {
            (table.Terms[variable].Codes is null ? fitted : dividing).Add(variable);
            strata = (int)Math.Min(int.MaxValue, (long)strata * table.Terms[variable].Width);
        }

        Size = GivenMeasurements = fitted.Count;
        foreach (int variable in targets)
        {
            fitted.Add(variable);
            Size += table.Terms[variable].Width;
        }

        return strata > 0 && strata <= Math.Min(MostStrata, table.RowCount);
    }

    /// <summary>Each row with a gap once, or else once for each of its gaps but the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListRows(ReadOnlySpan<int> variables, bool areRepeats)
    {
        listed.Clear();
        Array.Clear(seen);
        foreach (int variable in variables)
        {
            ulong[] bits = table.GapBits[variable];
            for (int word = 0; word < bits.Length; word++)
            {
                for (ulong left = bits[word] & (areRepeats ? seen[word] : ~seen[word]); left != 0; left &= left - 1)
                {
                    listed.Add((word << 6) + BitOperations.TrailingZeroCount(left));
                }

                seen[word] |= bits[word];
            }
        }
    }

    /// <param name="sign">One or minus one.</param>
    /// <param name="some">The rows; null for all.</param>
    /// <param name="count">How many they are.</param>
    /// <param name="known">Where their blocks are kept, if anywhere.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int sign, int[]? some, int count, CrossProducts? known)
    {
        rows = some;
        rowCount = count;
        Buffers.Reserve(ref cut, fitted.Count + 1).Clear();
        double[]?[]? ofStrata = known?.JointOf(CollectionsMarshal.AsSpan(dividing))?.Blocks;
        Term constant = new(null, zeros, 1, table.Terms.Length);
        AddBlock(sign, ofStrata?[constant.Key] ?? Count(Cut(fitted.Count), constant, known, ofStrata), 1, 1, 1, counts);
        for (int i = 0, top = 0; i < fitted.Count; top += table.Terms[fitted[i++]].Width)
        {
            int height = table.Terms[fitted[i]].Width;
            AddBlock(sign, ofStrata?[fitted[i]] ?? Count(Cut(fitted.Count), Cut(i), known, ofStrata), height, Size, 1, sums.AsSpan(top));
            for (int j = 0, left = 0; j <= i; left += table.Terms[fitted[j++]].Width)
            {
                // Only one of a block and its transpose is ever kept.
                bool swap = fitted[i] < fitted[j];
                int slow = swap ? j : i,
                    fast = swap ? i : j;
                double[]?[]? row = known?.RowOf(fitted[slow]);
                ReadOnlySpan<double> block = row?[fitted[fast]] ?? Count(Cut(slow), Cut(fast), known, row);
                AddBlock(
                    sign,
                    block,
                    table.Terms[fitted[fast]].Width,
                    swap ? 1 : Size,
                    swap ? Size : 1,
                    products.AsSpan((top * Size) + left)
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(int sign, ReadOnlySpan<double> block, int width, int slowStride, int fastStride, Span<double> corner)
    {
        for (int cell = 0, start = 0; cell < block.Length; start += slowStride)
        {
            for (int fast = 0; fast < width; fast++)
            {
                corner[start + (fast * fastStride)] += sign * block[cell++];
            }
        }
    }

    private ReadOnlySpan<double> Count(Term slow, Term fast, CrossProducts? known, double[]?[]? row) =>
        (known ?? table.OverAll).Count(slow, fast, rowCount, row, ref spare);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Term Cut(int place) => cut[place] ??= place < fitted.Count ? Gather(fitted[place], place + 1) : Divide();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Term Gather(int variable, int buffer)
    {
        Term whole = table.Terms[variable];
        if (rows is null)
        {
            return whole;
        }

        (double[] values, int[] codes) = BuffersAt(buffer);
        ReadOnlySpan<int> some = rows.AsSpan(0, rowCount);
        if (whole.Values is { } all)
        {
            CompleteTerms.Gather(all, some, ref values);
            return whole with { Values = values };
        }

        CompleteTerms.Gather(whole.Codes!, some, ref codes);
        return whole with { Codes = codes };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Term Divide()
    {
        if (dividing.Count == 0)
        {
            return new Term(null, zeros, 1);
        }

        Span<int> joint = BuffersAt(0).Codes.AsSpan(0, rowCount);
        joint.Clear();
        foreach (int variable in dividing)
        {
            Term category = Gather(variable, fitted.Count + 1);
            Stratifier.Append(joint, category.Codes, category.Width);
        }

        return new Term(null, BuffersAt(0).Codes, strata);
    }

    private (double[] Values, int[] Codes) BuffersAt(int place)
    {
        while (buffers.Count <= place)
        {
            buffers.Add((new double[table.RowCount], new int[table.RowCount]));
        }

        return buffers[place];
    }
}
