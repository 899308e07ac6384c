using FastBns.Data;

namespace FastBns.Formats.Files;

/// <summary>What ends the reading of a file early.</summary>
internal sealed record ReadLimits
{
    /// <summary>The most memory that the file and what is made of it may take.</summary>
    public long MaxBytes { get; init; } = MemoryLimit.Bytes;

    public CancellationToken Cancellation { get; init; }
}
