using FastBns.Fci;
using FastBns.Graphs;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>What a run of FCI added to the work of its first learner.</summary>
internal sealed record FciOutcome(BnStatistics Statistics)
{
    /// <summary>After the classic method, the edges that Possible-D-Sep removed.</summary>
    public Dictionary<Pair, Separator> Separators { get; init; } = [];

    /// <summary>After the hybrid method, each node's parents and spouses.</summary>
    public IReadOnlyList<MixedFamily> Families { get; init; } = [];

    public List<int> BoundedNodes { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    public bool TimedOut { get; init; }
}

/// <param name="First">The graph of the first learner.</param>
/// <param name="Pag">The marks.</param>
/// <param name="Outcome">What led from one to the other.</param>
internal sealed record FciProvenance(BnGraph First, Pag Pag, FciOutcome Outcome)
    : Provenance(First.Provenance!.Graph, First.Provenance.Knowledge)
{
    public override IEnumerable<(Pair Pair, EdgeVotes Votes)> Votes() =>
        Pag.Edges.Select(edge => new Pair(edge.From, edge.To)).Select(pair => (pair, EdgeVotes.Of(Pag, pair)));
}
