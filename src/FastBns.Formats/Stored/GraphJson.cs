using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Stored;

/// <summary>
/// Graph JSON. The records from <see cref="StoredGraph"/> down are the stored format, kept apart from the public types so that those can
/// grow: every later release must go on reading what they describe.
/// </summary>
internal static class GraphJson
{
    private const string Format = "FastBns.Graph";
    private const int NewestVersion = 5;

    public static void Write(BnGraph graph, TextWriter output) =>
        VersionedJson.Write(StoredGraph.Of(graph, Format, VersionOf(graph)), output);

    public static BnGraph Read(InputFile file)
    {
        StoredGraph stored = VersionedJson.Read<StoredGraph>(file, Format, NewestVersion, "InvalidGraph");
        if (!stored.IsSound())
        {
            throw file.Error(
                "InvalidGraph",
                "a list in the JSON holds null, or a time or a lag is out of range. Restore the file or write it again."
            );
        }

        return stored.ToPublic();
    }

    public static TimeSpan TimeOf(double seconds) => TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    /// <summary>The oldest version whose readers understand the graph's marks and lags, and how it was learned.</summary>
    private static int VersionOf(BnGraph graph)
    {
        if (graph.IsPagWithoutCircles || graph.FciSettings is not null || graph.Edges.Any(edge => edge.Shares is not null))
        {
            return 5;
        }

        if (HasLags(graph))
        {
            return 4;
        }

        bool isFlexible = graph.Learner?.View == MeasurementView.Curves || graph.ScoreSettings is { Robust: true };
        if (isFlexible || graph.Edges.Any(edge => edge.Type.AllowsHiddenCause))
        {
            return 3;
        }

        bool hasNewerTest =
            graph.Settings is { Robust: true } or { Test: IndependenceTest.Mixed } or { DegreesOfFreedom: DegreesOfFreedom.Expected };
        return hasNewerTest || graph.ScoreSettings is not null ? 2 : 1;
    }

    /// <summary>In a run without lags, a constraint's lag of zero says the same as none, so an older reader may pass over it.</summary>
    private static bool HasLags(BnGraph graph)
    {
        IReadOnlyList<BnConstraint>?[] knowledge =
        [
            graph.Settings?.Required,
            graph.Settings?.Forbidden,
            graph.ScoreSettings?.Required,
            graph.ScoreSettings?.Forbidden,
        ];
        return graph is { Lag: > 0 } or { Settings.Lag: > 0 } or { ScoreSettings.Lag: > 0 }
            || graph.Bootstrap?.Edges.Any(edge => edge.Lag > 0) == true
            || knowledge.Any(constraints => constraints?.Any(constraint => constraint.Lag > 0) == true);
    }
}
