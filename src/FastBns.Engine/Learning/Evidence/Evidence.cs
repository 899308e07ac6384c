using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>Explains pairs of variables in the terms of whichever learner made the graph, or by plain tests if no single run did.</summary>
internal static class Evidence
{
    public const string OfShape = " On real tables such an arrow is right about two times in three.";

    public static BnEvidence[] For(EvidenceRequest request) =>
        LagEvidenceFinder.ReachOf(request.Graph) > 0 ? new LagEvidenceFinder(request).Explain()
        : IsOfRun(request.Graph) ? request.Graph.Learner!.Explain(request)
        : new DrawnEvidenceFinder(request).Explain();

    public static bool IsOfRun(BnGraph graph) => graph is { Learner: not null, Bootstrap: null };

    public static BnException LacksData(BnGraph graph) =>
        new("NoEvidence", $"'{graph.Name}' does not carry its data. Pass the data with -Dataset.");

    public static BnException OtherData(BnGraph graph, BnDataset dataset) =>
        new(
            "DatasetDiffers",
            $"'{dataset.Name}' does not give the graph '{graph.Name}'. Pass the data it was learned from, imported with the same options. "
                + "To test its edges on other data, pipe it through Edit-BnGraph first."
        );

    /// <summary>A p-value of zero is one too small for a double.</summary>
    public static string TextOfTest(IEnumerable<string> given, double pValue) =>
        $"given {{{string.Join(", ", given)}}} ({(pValue > 0 ? FormattableString.Invariant($"p = {pValue:G3}") : "p < 1E-300")})";

    public static Pair PairOf(int x, int y)
    {
        if (x == y)
        {
            throw new BnException("RepeatedVariable", "X and Y are the same variable. Name two different ones.");
        }

        return Pair.Of(x, y);
    }
}
