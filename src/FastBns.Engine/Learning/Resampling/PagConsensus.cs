using FastBns.Data;
using FastBns.Fci;
using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>
/// The consensus of replicates that are PAGs. An end of an edge has a tail or an arrowhead only if most of the replicates with that edge
/// gave it one, and otherwise a circle.
/// </summary>
internal sealed class PagConsensus
{
    private readonly BootstrapTally tally;
    private readonly NameIndex names;
    private readonly Pag pag;

    public PagConsensus(BootstrapTally tally, Pair[] kept, NameIndex names, PriorKnowledge knowledge)
    {
        this.tally = tally;
        this.names = names;
        pag = new Pag(Pdag.FromPairs(names.Count, kept.Select(pair => (pair.Low, pair.High))).Neighbours);
        PagOrienter.MarkKnowledge(pag, knowledge);

        // The marks of the surest edges go first, since those of others may contradict them.
        foreach (Pair pair in kept)
        {
            Step step = Voted(pair);
            string pattern = EdgeType.LongSymbolOf(step.FromMark, step.ToMark).Replace('o', '*');
            if (!pag.Allows(step.From, pattern, step.To))
            {
                Conflicts.Add(new Conflict(new Triple(step.From, step.To, -1), ConflictReason.ClosesCycle));
            }

            pag.Orient(step.From, pattern, step.To, MarkReason.Vote);
        }
    }

    /// <summary>The edges whose marks were left out, since with them a node would cause one that does not follow from it.</summary>
    public List<Conflict> Conflicts { get; } = [];

    public IEnumerable<BnEdge> Edges => pag.Edges.Select(step => EdgeOf(step.InKnownOrder).By(pag.BasisOf(step.InKnownOrder)));

    /// <summary>Every pair that any replicate joined.</summary>
    public IEnumerable<BnEdge> AllEdges => tally.Votes.Keys.Select(pair => EdgeOf(Voted(pair)));

    private Step Voted(Pair pair)
    {
        EdgeVotes votes = tally.Votes[pair];
        EdgeMark MarkOf(EdgeVotes fromHere) =>
            2L * fromHere.LowToHigh > votes.Total ? EdgeMark.Tail
            : 2L * (fromHere.HighToLow + fromHere.PartlyHighToLow + fromHere.Bidirected) > votes.Total ? EdgeMark.Arrow
            : EdgeMark.Circle;
        return new Step(pair.Low, MarkOf(votes), pair.High, MarkOf(votes.Reversed)).InKnownOrder;
    }

    private BnEdge EdgeOf(Step step)
    {
        EdgeVotes ofPair = tally.Votes[Pair.Of(step.From, step.To)],
            votes = step.From < step.To ? ofPair : ofPair.Reversed;
        double count = tally.DoneCount,
            forward = votes.LowToHigh + votes.PartlyLowToHigh + ((votes.Undirected + votes.Bidirected) / 2.0);
        Dictionary<string, double> shares = new()
        {
            ["->"] = votes.LowToHigh / count,
            ["<-"] = votes.HighToLow / count,
            ["<->"] = votes.Bidirected / count,
            ["o->"] = votes.PartlyLowToHigh / count,
            ["<-o"] = votes.PartlyHighToLow / count,
            ["o-o"] = votes.Undirected / count,
        };
        EdgeKind kind = EdgeType.Find(step.FromMark, step.ToMark)!.Kind;
        return BnEdge.Of(names[step.From], names[step.To], kind, votes.Total / count, forward / votes.Total).WithShares(shares);
    }
}
