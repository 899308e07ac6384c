using FastBns.Data;
using FastBns.Fci;
using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>One run of either method of FCI: another learner's graph, the edges that hidden causes explain, the marks.</summary>
internal abstract class FciRun(FciLearner learner, RunOptions options)
{
    /// <summary>What it is doing, and the share of that which is done, or -1. Any thread may ask.</summary>
    public abstract (string Status, double Share) Progress { get; }

    protected RunOptions Options => options;

    public abstract BnGraph Learn();

    /// <summary>All of it, which is more than the first learner may have been given.</summary>
    protected PriorKnowledge KnowledgeOver(NameIndex names) => learner.Knowledge.Over(names);

    protected PagOrienter Orient(Independences found, BnGraph first, bool isSkeletonOnly = false)
    {
        PagOrienter orienter = new(found, KnowledgeOver(first.Names));
        if (isSkeletonOnly)
        {
            orienter.LeaveOpen();
        }
        else
        {
            orienter.Orient(options.Cancellation);
        }

        return orienter;
    }

    /// <summary>The graph that users see, which has the first learner's warnings too.</summary>
    protected BnGraph GraphOf(PagOrienter orienter, BnGraph first, FciOutcome outcome)
    {
        NameIndex names = first.Names;
        Pag pag = orienter.Graph;
        IEnumerable<BnEdge> edges = BnGraph
            .EdgesOf(pag, names.Names)
            .Zip(pag.Edges, (edge, step) => edge.By(pag.BasisOf(step.InKnownOrder)));
        outcome.Warnings.ForEach(warning => options.Warn?.Invoke(warning));
        return new BnGraph(first.Name, first.Nodes, first.Dataset is { } data ? new EdgeStrengths(data, learner.View).AddTo(edges) : edges)
        {
            IsPag = true,
            Conflicts = BnGraph.ConflictsOf(orienter.Conflicts, names),
            AmbiguousTriples = orienter.Ambiguous.ConvertAll(triple => new BnTriple(names[triple.X], names[triple.Z], names[triple.Y])),
            BoundedNodes = [.. first.BoundedNodes.Union(outcome.BoundedNodes.Select(node => names[node])).Order(StringComparer.Ordinal)],
            Warnings = [.. first.Warnings, .. outcome.Warnings],
            Learner = learner,
            Dataset = first.Dataset,
            TimedOut = first.TimedOut || outcome.TimedOut,
            Provenance = new FciProvenance(first, pag, outcome),
            Statistics = outcome.Statistics,
        };
    }
}
