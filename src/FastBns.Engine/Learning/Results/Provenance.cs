using FastBns.Graphs;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>What a graph keeps of its run, so that it can explain itself later.</summary>
internal record Provenance(Pdag Graph, PriorKnowledge Knowledge);

internal sealed record PcProvenance(SkeletonHistory History, Pdag Graph, PriorKnowledge Knowledge, int MaxDepth)
    : Provenance(Graph, Knowledge);
