namespace FastBns.Formats.Stored;

internal sealed record StoredEdge(
    string From,
    string To,
    EdgeKind Kind,
    double? Confidence = null,
    double? DirectionConfidence = null,
    double? Strength = null,
    int? Sign = null,
    DirectionBasis? DirectedBy = null,
    int? Lag = null,
    Dictionary<string, double>? Shares = null
)
{
    public static StoredEdge Of(BnEdge edge) =>
        new(edge.From, edge.To, edge.Kind, edge.Confidence, edge.DirectionConfidence, edge.Strength, edge.Sign, edge.DirectedBy)
        {
            Lag = edge.Lag == 0 ? null : edge.Lag,
            Shares = edge.Shares?.ToDictionary(),
        };

    public static StoredEdge Of(BnConstraint constraint) => new(constraint.From, constraint.To, constraint.Kind, Lag: constraint.Lag);

    public BnEdge ToPublic() =>
        BnEdge
            .Of(From, To, Kind, Confidence, DirectionConfidence)
            .WithLag(Lag ?? 0)
            .WithShares(Shares)
            .By(DirectedBy)
            .With(Strength is { } strength ? new Lazy<EdgeMeasure>(new EdgeMeasure(strength, Sign)) : null);

    public BnConstraint ToConstraint() => new(From, To, Kind) { Lag = Lag };
}

/// <summary>The settings of its first search say which method it was.</summary>
internal sealed record StoredFci(int? DSepLimit = null);

internal sealed record StoredConflict(string X, string Z, ConflictReason Reason, string? Y = null);

internal sealed record StoredTriple(string X, string Z, string Y);

internal sealed record StoredBootstrap(int Count, long Seed, double Threshold, StoredEdge[] Edges, double? Subsample = null)
{
    public static StoredBootstrap Of(BnBootstrapSummary summary) =>
        new(summary.Count, summary.Seed, summary.Threshold, [.. summary.Edges.Select(StoredEdge.Of)], summary.Subsample);

    public BnBootstrapSummary ToPublic() => new(Count, Seed, Subsample, Threshold, Edges.Select(edge => edge.ToPublic()));
}

internal sealed record StoredDepthRow(int Depth, long EdgesLeft, long TestsComputed, long TestsSettled, double Seconds);

internal sealed record StoredStatistics(double Seconds, int RowCount, long TestCount, long OrientationTestCount, StoredDepthRow[] Depths)
{
    public static StoredStatistics Of(BnStatistics all) =>
        new(
            all.Elapsed.TotalSeconds,
            all.RowCount,
            all.TestCount,
            all.OrientationTestCount,
            [
                .. all.Depths.Select(row => new StoredDepthRow(
                    row.Depth,
                    row.EdgesLeft,
                    row.TestsComputed,
                    row.TestsSettled,
                    row.Elapsed.TotalSeconds
                )),
            ]
        );

    public BnStatistics ToPublic() =>
        new(
            GraphJson.TimeOf(Seconds),
            RowCount,
            TestCount,
            OrientationTestCount,
            Depths.Select(row => new BnDepthStatistics(
                row.Depth,
                row.EdgesLeft,
                row.TestsComputed,
                row.TestsSettled,
                GraphJson.TimeOf(row.Seconds)
            ))
        );
}
