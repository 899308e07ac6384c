namespace FastBns.Formats.Stored;

/// <summary>The member "scoreSettings" of graph JSON.</summary>
internal sealed record StoredScoreSettings
{
    public required double EquivalentSampleSize { get; init; }

    public required int MaxParents { get; init; }

    public required int Effort { get; init; }

    public required long Seed { get; init; }

    public required int Threads { get; init; }

    public required StoredEdge[] Required { get; init; }

    public required StoredEdge[] Forbidden { get; init; }

    public required string[][] Tier { get; init; }

    public ScoreKind? Score { get; init; }

    public double? EdgePenalty { get; init; }

    public double? TimeLimitSeconds { get; init; }

    public bool? Robust { get; init; }

    public int? Lag { get; init; }

    public static StoredScoreSettings Of(ScoreSettings settings) =>
        new()
        {
            EquivalentSampleSize = settings.EquivalentSampleSize,
            MaxParents = settings.MaxParents,
            Effort = settings.Effort,
            Seed = settings.Seed,
            Threads = settings.Threads,
            Score = settings.Score,
            EdgePenalty = settings.EdgePenalty,
            Required = [.. settings.Required.Select(StoredEdge.Of)],
            Forbidden = [.. settings.Forbidden.Select(StoredEdge.Of)],
            Tier = [.. settings.Tier.Select(names => names.ToArray())],
            TimeLimitSeconds = settings.TimeLimit?.TotalSeconds,
            Robust = settings.Robust ? true : null,
            Lag = settings.Lag == 0 ? null : settings.Lag,
        };

    public ScoreSettings ToPublic() =>
        new()
        {
            EquivalentSampleSize = EquivalentSampleSize,
            MaxParents = MaxParents,
            Effort = Effort,
            Seed = Seed,
            Threads = Threads,
            Score = Score,
            EdgePenalty = EdgePenalty,
            Required = [.. Required.Select(edge => edge.ToConstraint())],
            Forbidden = [.. Forbidden.Select(edge => edge.ToConstraint())],
            Tier = Tier,
            Lag = Lag ?? 0,
            Robust = Robust ?? false,
            TimeLimit = TimeLimitSeconds is { } seconds ? GraphJson.TimeOf(seconds) : null,
        };
}
