using FastBns.Formats.Files;

namespace FastBns.Formats.Stored;

/// <summary>
/// Graph JSON. The records here are the stored format, kept apart from the public types so that those can grow:
/// every later release must go on reading what they describe.
/// </summary>
internal static class GraphJson
{
    private const string Format = "FastBns.Graph";
    private const int NewestVersion = 2;

    public static void Write(BnGraph graph, TextWriter output) =>
        VersionedJson.Write(
            new Document(
                Format,
                VersionOf(graph),
                graph.Name,
                [.. graph.Nodes],
                [.. graph.Edges.Select(Edge.Of)],
                [.. graph.Conflicts.Select(conflict => new Conflict(conflict.X, conflict.Z, conflict.Reason, conflict.Y))],
                [.. graph.AmbiguousTriples.Select(triple => new Triple(triple.X, triple.Z, triple.Y))],
                [.. graph.Warnings],
                graph.TimedOut,
                graph.Settings is null ? null : Settings.Of(graph.Settings),
                graph.Statistics is null ? null : Statistics.Of(graph.Statistics),
                graph.Bootstrap is { } summary
                    ? new Bootstrap(summary.Count, summary.Seed, summary.Threshold, [.. summary.Edges.Select(Edge.Of)], summary.Subsample)
                    : null,
                graph.BoundedNodes.Count > 0 ? [.. graph.BoundedNodes] : null,
                graph.Score,
                graph.ScoreSettings is null ? null : SearchSettings.Of(graph.ScoreSettings),
                graph.MayLackIsolatedNodes ? true : null
            ),
            output
        );

    public static BnGraph Read(InputFile file)
    {
        Document document = VersionedJson.Read<Document>(file, Format, NewestVersion, "InvalidGraph");

        // The serializer checks for null members, but not for null items of a list.
        object?[]?[] lists =
        [
            document.Nodes,
            document.Edges,
            document.Conflicts,
            document.AmbiguousTriples,
            document.Warnings,
            document.BoundedNodes,
            document.Bootstrap?.Edges,
            document.Statistics?.Depths,
            document.Settings?.Required,
            document.Settings?.Forbidden,
            document.Settings?.Tier,
            .. document.Settings?.Tier ?? [],
            document.ScoreSettings?.Required,
            document.ScoreSettings?.Forbidden,
            document.ScoreSettings?.Tier,
            .. document.ScoreSettings?.Tier ?? [],
        ];
        double[] times =
        [
            document.Settings?.TimeLimitSeconds ?? 0,
            document.ScoreSettings?.TimeLimitSeconds ?? 0,
            document.Statistics?.Seconds ?? 0,
            .. document.Statistics?.Depths.Select(depth => depth?.Seconds ?? 0) ?? [],
        ];
        return lists.Any(list => list?.Contains(null) == true) || times.Any(seconds => seconds is < 0 or > 9e11)
            ? throw file.Error(
                "InvalidGraph",
                "a list in the JSON holds null, or a time is out of range. Restore the file or write it again."
            )
            : new BnGraph(document.Name, document.Nodes, document.Edges.Select(edge => edge.ToPublic()))
            {
                Conflicts =
                [
                    .. document.Conflicts?.Select(conflict => new BnConflict(conflict.X, conflict.Z, conflict.Y, conflict.Reason)) ?? [],
                ],
                AmbiguousTriples = [.. document.AmbiguousTriples?.Select(triple => new BnTriple(triple.X, triple.Z, triple.Y)) ?? []],
                Warnings = document.Warnings ?? [],
                BoundedNodes = document.BoundedNodes ?? [],
                TimedOut = document.TimedOut,
                MayLackIsolatedNodes = document.MayLackIsolatedNodes ?? false,
                Settings = document.Settings?.ToPublic(),
                Score = document.Score,
                ScoreSettings = document.ScoreSettings?.ToPublic(),
                Statistics = document.Statistics?.ToPublic(),
                Bootstrap = document.Bootstrap is { } summary
                    ? new BnBootstrapSummary(
                        summary.Count,
                        summary.Seed,
                        summary.Subsample,
                        summary.Threshold,
                        summary.Edges.Select(edge => edge.ToPublic())
                    )
                    : null,
            };
    }

    /// <summary>The oldest version whose readers understand how the graph was learned.</summary>
    private static int VersionOf(BnGraph graph) =>
        graph.ScoreSettings is not null
        || graph.Settings is { Robust: true } or { Test: IndependenceTest.Mixed } or { DegreesOfFreedom: DegreesOfFreedom.Expected }
            ? 2
            : 1;

    private static TimeSpan TimeOf(double seconds) => TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    private sealed record Document(
        string Format,
        int Version,
        string Name,
        string[] Nodes,
        Edge[] Edges,
        Conflict[]? Conflicts = null,
        Triple[]? AmbiguousTriples = null,
        string[]? Warnings = null,
        bool TimedOut = false,
        Settings? Settings = null,
        Statistics? Statistics = null,
        Bootstrap? Bootstrap = null,
        string[]? BoundedNodes = null,
        double? Score = null,
        SearchSettings? ScoreSettings = null,
        bool? MayLackIsolatedNodes = null
    );

    private sealed record Edge(
        string From,
        string To,
        EdgeKind Kind,
        double? Confidence = null,
        double? DirectionConfidence = null,
        double? Strength = null,
        int? Sign = null
    )
    {
        public static Edge Of(BnEdge edge) =>
            new(edge.From, edge.To, edge.Kind, edge.Confidence, edge.DirectionConfidence, edge.Strength, edge.Sign);

        public static Edge Of(BnConstraint constraint) => new(constraint.From, constraint.To, constraint.Kind);

        public BnEdge ToPublic()
        {
            BnEdge edge = BnEdge.Of(From, To, Kind, Confidence, DirectionConfidence);
            edge.LazyMeasure = Strength is { } strength ? new Lazy<EdgeMeasure>(new EdgeMeasure(strength, Sign)) : null;
            return edge;
        }

        public BnConstraint ToConstraint() => new(From, To, Kind);
    }

    private sealed record Conflict(string X, string Z, ConflictReason Reason, string? Y = null);

    private sealed record Triple(string X, string Z, string Y);

    private sealed record Bootstrap(int Count, long Seed, double Threshold, Edge[] Edges, double? Subsample = null);

    private sealed record DepthRow(int Depth, long EdgesLeft, long TestsComputed, long TestsSettled, double Seconds);

    private sealed record Statistics(double Seconds, int RowCount, long TestCount, long OrientationTestCount, DepthRow[] Depths)
    {
        public static Statistics Of(BnStatistics all) =>
            new(
                all.Elapsed.TotalSeconds,
                all.RowCount,
                all.TestCount,
                all.OrientationTestCount,
                [
                    .. all.Depths.Select(row => new DepthRow(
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
                TimeOf(Seconds),
                RowCount,
                TestCount,
                OrientationTestCount,
                Depths.Select(row => new BnDepthStatistics(
                    row.Depth,
                    row.EdgesLeft,
                    row.TestsComputed,
                    row.TestsSettled,
                    TimeOf(row.Seconds)
                ))
            );
    }

    private sealed record SearchSettings(
        double EquivalentSampleSize,
        int MaxParents,
        int Effort,
        long Seed,
        int Threads,
        Edge[] Required,
        Edge[] Forbidden,
        string[][] Tier,
        ScoreKind? Score = null,
        double? EdgePenalty = null,
        double? TimeLimitSeconds = null
    )
    {
        public static SearchSettings Of(ScoreSettings all) =>
            new(
                all.EquivalentSampleSize,
                all.MaxParents,
                all.Effort,
                all.Seed,
                all.Threads,
                [.. all.Required.Select(Edge.Of)],
                [.. all.Forbidden.Select(Edge.Of)],
                [.. all.Tier.Select(names => names.ToArray())],
                all.Score,
                all.EdgePenalty,
                all.TimeLimit?.TotalSeconds
            );

        public ScoreSettings ToPublic() =>
            new()
            {
                EquivalentSampleSize = EquivalentSampleSize,
                Effort = Effort,
                Seed = Seed,
                Threads = Threads,
                Required = [.. Required.Select(edge => edge.ToConstraint())],
                Forbidden = [.. Forbidden.Select(edge => edge.ToConstraint())],
                Tier = Tier,
                Score = Score,
                EdgePenalty = EdgePenalty,
                MaxParents = MaxParents,
                TimeLimit = TimeLimitSeconds is { } seconds ? TimeOf(seconds) : null,
            };
    }

    private sealed record Settings(
        double Alpha,
        int Threads,
        int GroupSize,
        SearchStrategy Search,
        Granularity Granularity,
        DegreesOfFreedom DegreesOfFreedom,
        double MinRowsPerCell,
        double MinRowsPerDf,
        ColliderRule Collider,
        bool SkeletonOnly,
        Edge[] Required,
        Edge[] Forbidden,
        string[][] Tier,
        IndependenceTest? Test = null,
        int? MaxDepth = null,
        double? TimeLimitSeconds = null,
        bool? Robust = null
    )
    {
        public static Settings Of(PcSettings all) =>
            new(
                all.Alpha,
                all.Threads,
                all.GroupSize,
                all.Search,
                all.Granularity,
                all.DegreesOfFreedom,
                all.MinRowsPerCell,
                all.MinRowsPerDf,
                all.Collider,
                all.SkeletonOnly,
                [.. all.Required.Select(Edge.Of)],
                [.. all.Forbidden.Select(Edge.Of)],
                [.. all.Tier.Select(names => names.ToArray())],
                all.Test,
                all.MaxDepth,
                all.TimeLimit?.TotalSeconds,
                all.Robust ? true : null
            );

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
                Required = [.. Required.Select(edge => edge.ToConstraint())],
                Forbidden = [.. Forbidden.Select(edge => edge.ToConstraint())],
                Tier = Tier,
                Test = Test,
                MaxDepth = MaxDepth,
                TimeLimit = TimeLimitSeconds is { } seconds ? TimeOf(seconds) : null,
            };
    }
}
