using FastBns.Data;
using FastBns.Learning;

namespace FastBns.Formats.Stored;

/// <summary>The whole of graph JSON, with its members in the order that they are written.</summary>
internal sealed record StoredGraph
{
    public required string Format { get; init; }

    public required int Version { get; init; }

    public required string Name { get; init; }

    public required string[] Nodes { get; init; }

    public required StoredEdge[] Edges { get; init; }

    public StoredConflict[]? Conflicts { get; init; }

    public StoredTriple[]? AmbiguousTriples { get; init; }

    public string[]? Warnings { get; init; }

    public bool TimedOut { get; init; }

    public StoredPcSettings? Settings { get; init; }

    public StoredStatistics? Statistics { get; init; }

    public StoredBootstrap? Bootstrap { get; init; }

    public string[]? BoundedNodes { get; init; }

    public double? Score { get; init; }

    public StoredScoreSettings? ScoreSettings { get; init; }

    public bool? MayLackIsolatedNodes { get; init; }

    public string[]? UnobservedNodes { get; init; }

    /// <summary>Only for a PAG that no circle shows to be one.</summary>
    public bool? Pag { get; init; }

    public StoredFci? Fci { get; init; }

    public static StoredGraph Of(BnGraph graph, string format, int version) =>
        new()
        {
            Format = format,
            Version = version,
            Name = graph.Name,
            Nodes = [.. graph.Nodes],
            Edges = [.. graph.Edges.Select(StoredEdge.Of)],
            Conflicts = [.. graph.Conflicts.Select(conflict => new StoredConflict(conflict.X, conflict.Z, conflict.Reason, conflict.Y))],
            AmbiguousTriples = [.. graph.AmbiguousTriples.Select(triple => new StoredTriple(triple.X, triple.Z, triple.Y))],
            Warnings = [.. graph.Warnings],
            TimedOut = graph.TimedOut,
            Settings = graph.Settings is null ? null : StoredPcSettings.Of(graph.Settings),
            Statistics = graph.Statistics is null ? null : StoredStatistics.Of(graph.Statistics),
            Bootstrap = graph.Bootstrap is null ? null : StoredBootstrap.Of(graph.Bootstrap),
            BoundedNodes = graph.BoundedNodes.Count > 0 ? [.. graph.BoundedNodes] : null,
            Score = graph.Score,
            ScoreSettings = graph.ScoreSettings is null ? null : StoredScoreSettings.Of(graph.ScoreSettings),
            MayLackIsolatedNodes = graph.MayLackIsolatedNodes ? true : null,
            UnobservedNodes = graph.UnobservedNodes.Count > 0 ? [.. graph.UnobservedNodes] : null,
            Pag = graph.IsPagWithoutCircles ? true : null,
            Fci = graph.FciSettings is { } fci ? new StoredFci(fci.DSepLimit) : null,
        };

    /// <summary>The serializer checks for null members, but not for null items of a list, nor for times and lags that cannot be.</summary>
    public bool IsSound()
    {
        object?[]?[] lists =
        [
            Nodes,
            Edges,
            Conflicts,
            AmbiguousTriples,
            Warnings,
            BoundedNodes,
            UnobservedNodes,
            Bootstrap?.Edges,
            Statistics?.Depths,
            Settings?.Required,
            Settings?.Forbidden,
            Settings?.Tier,
            .. Settings?.Tier ?? [],
            ScoreSettings?.Required,
            ScoreSettings?.Forbidden,
            ScoreSettings?.Tier,
            .. ScoreSettings?.Tier ?? [],
        ];
        double[] times =
        [
            Settings?.TimeLimitSeconds ?? 0,
            ScoreSettings?.TimeLimitSeconds ?? 0,
            Statistics?.Seconds ?? 0,
            .. Statistics?.Depths.Select(depth => depth?.Seconds ?? 0) ?? [],
        ];
        IEnumerable<StoredEdge> edges = lists.SelectMany(list => list ?? []).OfType<StoredEdge>();
        int?[] lags = [Settings?.Lag, ScoreSettings?.Lag, .. edges.Select(edge => edge.Lag)];
        return !lists.Any(list => list?.Contains(null) == true)
            && times.All(seconds => seconds is >= 0 and <= 9e11)
            && lags.All(lag => lag is null or (>= 0 and <= LaggedName.MaxLag));
    }

    public BnGraph ToPublic() =>
        new(Name, Nodes, Edges.Select(edge => edge.ToPublic()))
        {
            Conflicts = [.. Conflicts?.Select(conflict => new BnConflict(conflict.X, conflict.Z, conflict.Y, conflict.Reason)) ?? []],
            AmbiguousTriples = [.. AmbiguousTriples?.Select(triple => new BnTriple(triple.X, triple.Z, triple.Y)) ?? []],
            Warnings = Warnings ?? [],
            BoundedNodes = BoundedNodes ?? [],
            UnobservedNodes = UnobservedNodes ?? [],
            IsPag = Pag ?? false,
            TimedOut = TimedOut,
            MayLackIsolatedNodes = MayLackIsolatedNodes ?? false,
            Learner = FirstLearner() is { } first && Fci is not null ? new FciLearner(first, Fci.DSepLimit) : FirstLearner(),
            Score = Score,
            Statistics = Statistics?.ToPublic(),
            Bootstrap = Bootstrap?.ToPublic(),
        };

    private Learner? FirstLearner() =>
        Settings is not null ? new PcLearner(Settings.ToPublic())
        : ScoreSettings is not null ? new ScoreLearner(ScoreSettings.ToPublic())
        : null;
}
