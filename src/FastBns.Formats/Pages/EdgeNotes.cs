using System.Globalization;
using FastBns.Data;
using FastBns.Learning;

namespace FastBns.Formats.Pictures;

/// <summary>The evidence for each edge of a graph, as lines of text for its page.</summary>
internal static class EdgeNotes
{
    // A page must not take longer than the graph did.
    private const int SetsPerEdge = 100;

    public static Dictionary<BnEdge, string> Of(BnGraph graph, CancellationToken cancellation)
    {
        EvidenceRequest request = new(graph, null, [.. graph.Edges.Select(edge => edge.Lag == 0 ? edge.Ends : (edge.Source, edge.To))])
        {
            MaxSets = SetsPerEdge,
            Cancellation = cancellation,
        };

        // A run with lags keeps no provenance, and explains itself by running again, which a time limit says is too slow.
        bool isExplained = graph.Provenance is not null || (Evidence.IsOfRun(graph) && graph.Learner!.Lag > 0 && !graph.TimedOut);
        BnEvidence[]? evidence = isExplained && graph.Dataset is not null ? Evidence.For(request) : null;
        return graph.Edges.Index().ToDictionary(edge => edge.Item, edge => Describe(edge.Item, evidence?[edge.Index]));
    }

    private static string Describe(BnEdge edge, BnEvidence? evidence)
    {
        static string? Line(string label, double? value) => value?.ToString($"'{label}' 0.00", CultureInfo.InvariantCulture);
        string ShareOf(KeyValuePair<string, double> kind) =>
            FormattableString.Invariant($"{edge.From} {kind.Key} {edge.To} {kind.Value:0.00}");
        string?[] lines =
        [
            edge.IsOfPag ? $"Meaning: {edge.Meaning}." : null,
            Line("Strength", edge.Strength),
            edge.Sign is null
                ? null
                : $"{(edge.Sign > 0 ? "Positive" : "Negative")}{(edge.Measure!.Trend is { } trend ? $": {trend}" : "")}",
            Line("Confidence", edge.Confidence),
            Line("Direction confidence", edge.DirectionConfidence),
            edge.Shares is { } shares ? string.Join(", ", shares.Where(kind => kind.Value > 0).Select(ShareOf)) : null,
            evidence?.Reason,
            evidence?.Rule switch
            {
                _ when edge.Lag > 0 => $"Directed by time: the cause is {Wording.Count(edge.Lag, "step")} earlier.",
                _ when edge.IsOfPag => null,
                null => edge.DirectedBy == DirectionBasis.Shape ? $"Directed {PictureWriter.ByShape}." : null,
                "Shape" => null,
                "Collider" => "Directed as part of a collider.",
                "Required" or "Forbidden" or "Tier" => $"Directed by -{evidence.Rule}.",
                _ => $"Directed to avoid a cycle or a new collider ({evidence.Rule}).",
            },
        ];
        return string.Join('\n', lines.OfType<string>());
    }
}
