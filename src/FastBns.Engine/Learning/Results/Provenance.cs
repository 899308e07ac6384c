using FastBns.Graphs;
using FastBns.Scoring;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>What a graph keeps of its run, so that it can explain itself later.</summary>
internal record Provenance(Pdag Graph, PriorKnowledge Knowledge)
{
    /// <summary>What the run adds to a bootstrap.</summary>
    public virtual IEnumerable<(Pair Pair, EdgeVotes Votes)> Votes() =>
        Graph.Edges().Select(edge => Pair.Of(edge.From, edge.To)).Select(pair => (pair, EdgeVotes.Of(Graph, pair)));
}

/// <param name="Graph">The graph.</param>
/// <param name="Knowledge">What it had to obey.</param>
/// <param name="Leads">For each edge that independences left open, how far the shape of the data favours one direction.</param>
internal sealed record ShapeProvenance(Pdag Graph, PriorKnowledge Knowledge, Dictionary<Pair, Lead> Leads) : Provenance(Graph, Knowledge);

internal sealed record PcProvenance(SkeletonHistory History, Pdag Graph, PriorKnowledge Knowledge, int MaxDepth)
    : Provenance(Graph, Knowledge);
