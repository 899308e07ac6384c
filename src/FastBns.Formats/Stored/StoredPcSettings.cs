namespace FastBns.Formats.Stored;

/// <summary>The member "settings" of graph JSON.</summary>
internal sealed record StoredPcSettings
{
    public required double Alpha { get; init; }

    public required int Threads { get; init; }

    public required int GroupSize { get; init; }

    public required SearchStrategy Search { get; init; }

    public required Granularity Granularity { get; init; }

    public required DegreesOfFreedom DegreesOfFreedom { get; init; }

    public required double MinRowsPerCell { get; init; }

    public required double MinRowsPerDf { get; init; }

    public required ColliderRule Collider { get; init; }

    public required bool SkeletonOnly { get; init; }

    public required StoredEdge[] Required { get; init; }

    public required StoredEdge[] Forbidden { get; init; }

    public required string[][] Tier { get; init; }

    public IndependenceTest? Test { get; init; }

    public int? MaxDepth { get; init; }

    public double? TimeLimitSeconds { get; init; }

    public bool? Robust { get; init; }

    public int? Lag { get; init; }

    public static StoredPcSettings Of(PcSettings settings) =>
        new()
        {
            Alpha = settings.Alpha,
            Threads = settings.Threads,
            GroupSize = settings.GroupSize,
            Search = settings.Search,
            Granularity = settings.Granularity,
            DegreesOfFreedom = settings.DegreesOfFreedom,
            MinRowsPerCell = settings.MinRowsPerCell,
            MinRowsPerDf = settings.MinRowsPerDf,
            Collider = settings.Collider,
            SkeletonOnly = settings.SkeletonOnly,
            Test = settings.Test,
            MaxDepth = settings.MaxDepth,
            Required = [.. settings.Required.Select(StoredEdge.Of)],
            Forbidden = [.. settings.Forbidden.Select(StoredEdge.Of)],
            Tier = [.. settings.Tier.Select(names => names.ToArray())],
            TimeLimitSeconds = settings.TimeLimit?.TotalSeconds,
            Robust = settings.Robust ? true : null,
            Lag = settings.Lag == 0 ? null : settings.Lag,
        };

    public PcSettings ToPublic() =>
        new()
        {
            Robust = Robust ?? false,
            Alpha = Alpha,
            Threads = Threads,
            GroupSize = GroupSize,
            Search = Search,
            Granularity = Granularity,
            DegreesOfFreedom = DegreesOfFreedom,
            MinRowsPerCell = MinRowsPerCell,
            MinRowsPerDf = MinRowsPerDf,
            Collider = Collider,
            SkeletonOnly = SkeletonOnly,
            Test = Test,
            MaxDepth = MaxDepth,
            Required = [.. Required.Select(edge => edge.ToConstraint())],
            Forbidden = [.. Forbidden.Select(edge => edge.ToConstraint())],
            Tier = Tier,
            Lag = Lag ?? 0,
            TimeLimit = TimeLimitSeconds is { } seconds ? GraphJson.TimeOf(seconds) : null,
        };
}
