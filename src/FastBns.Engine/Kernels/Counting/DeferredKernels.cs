namespace FastBns.Counting;

/// <summary>
/// Kernels that take longer to compile than a small table takes to learn. The process does without them until they would have
/// saved that time, in one run or over many.
/// </summary>
/// <param name="cost">The time to compile them, in the units of <see cref="CostModel"/>.</param>
internal sealed class DeferredKernels(long cost)
{
    private long forgone;

    public static DeferredKernels OfSweeps { get; } = new(80_000_000);

    public static DeferredKernels OfScreen { get; } = new(30_000_000);

    public static DeferredKernels OfMargins { get; } = new(20_000_000);

    /// <summary>Whether to use the kernels for work on which they would save so much.</summary>
    public bool IsRepaidBy(double saving) =>
        saving > 0 && (Volatile.Read(ref forgone) >= cost || Interlocked.Add(ref forgone, (long)Math.Min(saving, cost)) >= cost);
}
