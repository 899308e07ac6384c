namespace FastBns;

/// <summary>The speed-ups that the Fast-BNS paper predicts for its three optimisations at one depth.</summary>
public sealed class BnSpeedupPrediction
{
    internal BnSpeedupPrediction(
        int threads,
        long edges,
        int depth,
        double meanDegree,
        double deletionRatio,
        int cacheLine,
        double dramToCache
    )
    {
        if (meanDegree < depth)
        {
            throw new BnException(
                "InvalidSetting",
                "A node needs at least Depth neighbours to have a conditioning set. Raise -MeanDegree or lower -Depth."
            );
        }

        double testsPerEdge = 2;
        for (int k = 0; k < depth; k++)
        {
            testsPerEdge *= (meanDegree - k) / (k + 1);
        }

        // The paper's quotient with E/t cancelled, which also keeps a huge number of tests from overflowing.
        CiSpeedup = threads / (1 + ((threads - 1) / testsPerEdge));
        GroupingSpeedup = 2 / (2 - deletionRatio);
        CacheSpeedup = dramToCache * (cacheLine / 4.0) / (dramToCache + (cacheLine / 4.0) - 1);
        (Threads, EdgeCount, Depth) = (threads, edges, depth);
    }

    /// <summary>The threads assumed.</summary>
    public int Threads { get; }

    /// <summary>The edges assumed.</summary>
    public long EdgeCount { get; }

    /// <summary>The depth assumed.</summary>
    public int Depth { get; }

    /// <summary>The gain of the work pool over the worst static share of edges.</summary>
    public double CiSpeedup { get; }

    /// <summary>The gain of treating X-Y and Y-X as one edge.</summary>
    public double GroupingSpeedup { get; }

    /// <summary>The gain of feature-major storage.</summary>
    public double CacheSpeedup { get; }

    /// <summary>The product of the three.</summary>
    public double Speedup => CiSpeedup * GroupingSpeedup * CacheSpeedup;
}
