using FastBns.Data;
using FastBns.Learning;
using static System.FormattableString;

namespace FastBns.Formats.Pages;

/// <summary>What a page says of an edge: plain words first, and the numbers last.</summary>
/// <param name="graph">The graph.</param>
/// <param name="resamples">How many are behind its confidences, if that is known.</param>
internal sealed class EdgeNotes(BnGraph graph, int? resamples)
{
    public const string OfConfidences = "It shows how stable an edge is, and is not the chance that the edge is true.";

    private readonly ILookup<string, string> parents = EdgeStrengths.ParentsIn(graph.Edges);

    /// <summary>Whether the page defines its terms elsewhere, so that no edge need repeat them.</summary>
    public bool IsBrief { get; init; }

    /// <summary>For each edge; null where the graph has no data, or where its confidences say more than a test would.</summary>
    public static BnEvidence[]? FindCheapEvidence(BnGraph graph, IEnumerable<BnEdge> edges, CancellationToken cancellation)
    {
        // A run with lags explains itself by running again, which a time limit says is too slow.
        bool isSlow = graph is { Provenance: null, TimedOut: true };
        if (graph.Dataset is null || isSlow || graph.NodesLackingCauses.Count > 0 || graph.Edges.Any(edge => edge.Confidence is not null))
        {
            return null;
        }

        try
        {
            return Evidence.For(EvidenceRequest.ForPage(graph, edges, cancellation));
        }
        catch (BnException) when (!Evidence.IsOfRun(graph))
        {
            // An edited graph may be one that no test explains, and it can still be drawn.
            return null;
        }
    }

    public IEnumerable<string> LinesOf(BnEdge edge, BnEvidence? evidence, EdgePlot? plot)
    {
        bool hasNothing = evidence is null && edge is { Strength: null, Confidence: null };
        string? direction = evidence?.SummaryOfDirection ?? PlainWords.OfDirection(edge, null);

        // A trend that came first would be read as an effect, which such an edge may deny.
        bool marksComeFirst = edge.Type.AllowsHiddenCause;
        string?[] lines =
        [
            marksComeFirst ? direction : null,
            evidence is { IsBorneOut: false, LacksEvidence: false } ? null : OfSign(edge) ?? plot?.Contrast,
            evidence?.SummaryOfLink,
            OfConfidence(edge),
            marksComeFirst ? null : direction,
            OfDirectionConfidence(edge),
            OfStrength(edge),
            evidence is null || IsBrief ? null : OfNumbers(evidence),
            hasNothing ? "This edge was drawn or read from a file, and came without the data that could weigh it." : null,
        ];
        return lines.OfType<string>().Where(line => line.Length > 0);
    }

    /// <summary>As in "87 of 100 resamples".</summary>
    public string CountOf(double share) =>
        resamples is { } count
            ? $"{Wording.Number(Math.Round(share * count))} of {Wording.Count(count, "resample")}"
            : $"{Wording.Percent(share)} of the resamples";

    private static string? OfNumbers(BnEvidence evidence) =>
        evidence switch
        {
            { PValue: { } pValue, Given: { } given, LacksEvidence: false } =>
                $"The test behind this gives {PlainWords.OfPValue(pValue)} {PlainWords.WhenHeldFixed(given)}.",
            { ScoreChange: { } change } when double.IsFinite(change) =>
                $"Without the edge the score would {ScoreEvidenceFinder.InWords(change)}. "
                    + "The score measures that fit, and a change of 3 counts as clear.",
            _ => null,
        };

    private IReadOnlyList<string> HeldFixedBy(BnEdge edge) => edge.Measure?.HeldFixed ?? EdgeStrengths.ParentsAround(edge, parents);

    /// <summary>A file keeps a sign without its words.</summary>
    private string? OfSign(BnEdge edge) =>
        edge.Measure switch
        {
            { Trend: { } trend } => $"In the data, {trend}.",
            { Sign: { } sign } =>
                $"In the data, {(sign > 0 ? "the two rise together" : "one falls as the other rises")} "
                    + "when their other causes are held fixed"
                    + (HeldFixedBy(edge) is [_, ..] causes ? $", which in this graph are {Wording.And(causes)}." : "."),
            _ => null,
        };

    private string? OfStrength(BnEdge edge)
    {
        if (edge.Strength is not { } strength)
        {
            return null;
        }

        string held = edge.Sign is null && HeldFixedBy(edge) is [_, ..] names ? $" {PlainWords.WhenHeldFixed(names)}" : "";
        return $"The link is {PlainWords.OfStrength(strength)}{held}. "
            + Invariant($"Its strength is {strength:0.00}")
            + (IsBrief ? " of 1." : ", on the scale of a correlation from 0 (none) to 1 (perfect).");
    }

    private string? OfConfidence(BnEdge edge) =>
        edge.Confidence is { } share
            ? Invariant($"The link was found again in {CountOf(share)} of the rows, so its confidence is {share:0.00}.")
                + (IsBrief ? "" : $" {OfConfidences}")
            : null;

    private string? OfDirectionConfidence(BnEdge edge)
    {
        if (edge.Shares is { } shares)
        {
            IEnumerable<string> kinds = shares
                .Where(kind => kind.Value > 0)
                .OrderByDescending(kind => kind.Value)
                .Select(kind => $"{edge.From} {kind.Key} {edge.To} in {CountOf(kind.Value)}");
            return $"Its marks were {Wording.And([.. kinds])}.";
        }

        bool isSettled = edge.Lag > 0 || edge is { DirectedBy: DirectionBasis.Knowledge, DirectionConfidence: 1 };
        return !isSettled && edge.DirectionConfidence is { } share
            ? $"Where it was found, it pointed from {edge.From} to {edge.To} {Wording.Percent(share)} of the time, "
                + "counting an edge without a direction as half."
            : null;
    }
}
