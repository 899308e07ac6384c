using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Mixed;

/// <summary>The blocks of <see cref="Term.Cross"/> over all rows, kept for all workers while there is room.</summary>
internal sealed class CrossProducts(int keyCount, long cacheBytes)
{
    public const long MaxBytes = 256 << 20;

    private const int BytesPerArray = 32;

    private readonly double[]?[]?[] blocks = new double[keyCount][][];
    private readonly ConcurrentDictionary<string, JointStrata> joints = [];
    private readonly MemoryBudget budget = new(Math.Min(cacheBytes, MaxBytes));

    /// <summary>The block of two terms, written to <paramref name="spare"/> if it cannot be kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Of(Term slow, Term fast, int rows, ref double[] spare)
    {
        double[]?[]? row = slow.Key < 0 || fast.Key < 0 ? null : RowOf(slow.Key);
        return row?[fast.Key] ?? Count(slow, fast, rows, row, ref spare);
    }

    /// <summary>The place for a term's blocks with others, or null if there is no room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[]?[]? RowOf(int key) => blocks[key] ?? AddRow(key);

    /// <summary>Counts a block, and keeps it in <paramref name="row"/> if that is not null.</summary>
    public ReadOnlySpan<double> Count(Term slow, Term fast, int rows, double[]?[]? row, ref double[] spare)
    {
        Span<double> block = Buffers.Reserve(ref spare, checked(slow.Width * fast.Width));
        slow.Cross(fast, rows, block);

        // Workers may race here, but they all store the same values.
        if (row is not null && budget.TryTake(BytesPerArray + (8L * block.Length)))
        {
            Volatile.Write(ref row[fast.Key], block.ToArray());
        }

        return block;
    }

    /// <summary>The place for the blocks of some categories' joint levels, or null if there is no room.</summary>
    public JointStrata? JointOf(ReadOnlySpan<int> categories, bool mayAdd = true)
    {
        // As text, a list of numbers can be looked up without a copy.
        ReadOnlySpan<char> key = System.Runtime.InteropServices.MemoryMarshal.Cast<int, char>(categories);
        return joints.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out JointStrata? known) ? known
            : mayAdd && budget.TryTake((4 * BytesPerArray) + (8L * keyCount))
                ? joints.GetOrAdd(key.ToString(), new JointStrata(new double[keyCount][]))
            : null;
    }

    private double[]?[]? AddRow(int key) => budget.TryTake(8L * keyCount) ? blocks[key] = new double[keyCount][] : null;
}

/// <summary>The sums of each keyed term within the joint levels of some categories.</summary>
internal sealed record JointStrata(double[]?[] Blocks);
