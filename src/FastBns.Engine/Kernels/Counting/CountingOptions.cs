namespace FastBns.Counting;

/// <summary>The ways to count a table. All give the same counts.</summary>
internal enum Kernel
{
    /// <summary>One pass over every row's key.</summary>
    Histogram,

    /// <summary>An AND and a population count per cell. Conditions on one variable at most.</summary>
    Bitmap,

    /// <summary>Only the rows off a variable's commonest level; the rest follows by subtraction.</summary>
    RowList,

    /// <summary>Only the cells that have rows, so memory follows the rows and never the product of the levels.</summary>
    Partition,
}

/// <summary>Choices that change speed and memory, never a result. Tests set them to reach every path.</summary>
internal sealed record CountingOptions
{
    /// <summary>Used wherever it can count the table, whatever it costs.</summary>
    public Kernel? ForcedKernel { get; init; }

    /// <summary>Takes, or refuses, every optional step that <see cref="CostModel"/> would weigh.</summary>
    public bool? ForcedShortcuts { get; init; }

    /// <summary>The same for the screen and the sweeps, which take the place of several of those steps.</summary>
    public bool? ForcedScreen { get; init; }

    /// <summary>The same for the entropies that come from margins of joint tables.</summary>
    public bool? ForcedMargins { get; init; }

    /// <summary>The cap on each of: bitmaps, row lists, pair statistics, and what searches of neighbourhoods remember.</summary>
    public long CacheBytes { get; init; } = Math.Min(1L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);
}
