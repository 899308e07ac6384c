using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Mixed;

/// <summary>The blocks of <see cref="Term.Cross"/> over all rows, kept for all workers while there is room.</summary>
internal sealed class CrossProducts(int keyCount, long cacheBytes)
{
    private const int BytesPerArray = 32;

    private readonly double[]?[]?[] blocks = new double[keyCount][][];
    private readonly MemoryBudget budget = new(cacheBytes);

    /// <summary>The block of two terms, written to <paramref name="spare"/> if it cannot be kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Of(Term slow, Term fast, int rows, ref double[] spare)
    {
        bool hasKey = slow.Key >= 0 && fast.Key >= 0;
        if (hasKey && blocks[slow.Key]?[fast.Key] is { } known)
        {
            return known;
        }

        Span<double> block = Buffers.Reserve(ref spare, checked(slow.Width * fast.Width));
        slow.Cross(fast, rows, block);

        // Workers may race here, but they all store the same values.
        if (hasKey && budget.TryTake(BytesPerArray + (8L * block.Length) + (blocks[slow.Key] is null ? 8L * keyCount : 0)))
        {
            Volatile.Write(ref (blocks[slow.Key] ??= new double[keyCount][])[fast.Key], block.ToArray());
        }

        return block;
    }
}
