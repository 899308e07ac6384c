using FastBns.Data;

namespace FastBns;

/// <summary>How a consensus graph was made, and how often each pair was joined.</summary>
public sealed class BnBootstrapSummary
{
    internal BnBootstrapSummary(int count, long seed, double? subsample, double threshold, IEnumerable<BnEdge> edges)
    {
        Count = count;
        Seed = seed;
        Subsample = subsample;
        Threshold = threshold;
        Edges = ReadableList.Of(BnEdge.InOrder(edges.Select(edge => edge.Shares is null ? edge : edge.In(isPag: true))));
    }

    /// <summary>The number of replicates.</summary>
    public int Count { get; }

    /// <summary>The seed that gives these replicates again.</summary>
    public long Seed { get; }

    /// <summary>The share of the rows in each replicate, drawn without replacement; null if they were drawn with it.</summary>
    public double? Subsample { get; }

    /// <summary>The least confidence of an edge in the consensus graph.</summary>
    public double Threshold { get; }

    /// <summary>Every pair that any replicate joined, in its commonest form, those below the threshold included.</summary>
    public IReadOnlyList<BnEdge> Edges { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Count} replicates, seed {Seed}, threshold {Threshold}");
}
