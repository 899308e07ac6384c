using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>Explains pairs of variables in the terms of whichever learner made the graph.</summary>
internal static class Evidence
{
    public static BnEvidence[] For(EvidenceRequest request)
    {
        if (request.Graph is not { Learner: { } learner, Bootstrap: null })
        {
            throw new BnException(
                "NoEvidence",
                $"No single run is known to lie behind '{request.Graph.Name}'. Ask about a graph from Invoke-PcStable or Invoke-BnScoreSearch."
            );
        }

        return learner.Explain(request);
    }

    public static BnException LacksData(BnGraph graph) =>
        new("NoEvidence", $"'{graph.Name}' was read from a file, without its data. Pass the data with -Dataset.");

    public static BnException OtherData(BnGraph graph, BnDataset dataset) =>
        new(
            "DatasetDiffers",
            $"'{dataset.Name}' does not give the graph '{graph.Name}'. Pass the data it was learned from, imported with the same options."
        );

    public static Pair PairOf(int x, int y)
    {
        if (x == y)
        {
            throw new BnException("RepeatedVariable", "X and Y are the same variable. Name two different ones.");
        }

        return Pair.Of(x, y);
    }
}
