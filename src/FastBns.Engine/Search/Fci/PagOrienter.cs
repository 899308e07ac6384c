using FastBns.Graphs;

namespace FastBns.Fci;

/// <summary>What a search has found of the independences, from which the marks of a PAG follow.</summary>
/// <param name="Neighbours">Each node's neighbours, ascending.</param>
/// <param name="Colliders">The unshielded colliders.</param>
/// <param name="Ambiguous">The unshielded triples that may or may not be colliders.</param>
/// <param name="IsInSeparator">Decides a discriminating path.</param>
internal sealed record Independences(int[][] Neighbours, List<Triple> Colliders, List<Triple> Ambiguous, SeparatorLookup IsInSeparator);

/// <summary>Turns a skeleton into a PAG: prior knowledge, then colliders, then Zhang's rules.</summary>
internal sealed class PagOrienter(Independences found, PriorKnowledge knowledge)
{
    public Pag Graph { get; } = new(found.Neighbours);

    /// <summary>The colliders that knowledge overruled.</summary>
    public List<Conflict> Conflicts { get; } = [];

    /// <summary>The triples that other marks made colliders against their own verdict, ascending.</summary>
    public List<Triple> Contradicted { get; private set; } = [];

    /// <summary>Those, and the triples that were not decided, ascending.</summary>
    public List<Triple> Ambiguous { get; private set; } = [];

    public static void MarkKnowledge(Pag graph, PriorKnowledge knowledge)
    {
        Step[] steps = [.. graph.Steps];
        foreach (Step step in steps.Where(step => knowledge.Obstacle(step.To, step.From) == ArrowReason.Required))
        {
            graph.Orient(step.From, "-->", step.To, MarkReason.Required);
        }

        // That B may not cause A leaves open whether A causes B or something hidden causes both.
        foreach (Step step in steps)
        {
            ArrowReason obstacle = knowledge.Obstacle(step.To, step.From);
            if (obstacle is ArrowReason.Tier or ArrowReason.Forbidden)
            {
                graph.Orient(step.From, "*->", step.To, obstacle == ArrowReason.Tier ? MarkReason.Tier : MarkReason.Forbidden);
            }
        }
    }

    public void Orient(CancellationToken cancellation)
    {
        MarkKnowledge(Graph, knowledge);
        MarkColliders();

        // A collider that was overruled is no evidence of a tail either.
        HashSet<Triple> ambiguous = [.. found.Ambiguous, .. Conflicts.Select(conflict => conflict.Triple)];
        new FciRules(Graph, ambiguous, found.IsInSeparator, cancellation).Apply();
        Contradicted = [.. MarkedColliders().Except([.. found.Colliders, .. found.Ambiguous]).Order()];
        Ambiguous = [.. Contradicted.Union(found.Ambiguous).Order()];
    }

    /// <summary>Marks only what knowledge says. A collider without its marks would pass for none, so it counts as ambiguous.</summary>
    public void LeaveOpen()
    {
        MarkKnowledge(Graph, knowledge);
        Ambiguous = [.. found.Colliders.Union(found.Ambiguous).Order()];
    }

    private IEnumerable<Triple> MarkedColliders()
    {
        MarkedGraph marks = Graph.ToMarkedGraph();
        return Enumerable
            .Range(0, marks.NodeCount)
            .SelectMany(middle => marks.UnshieldedCollidersAt(middle).Select(ends => Triple.Of(ends.One, middle, ends.Other)));
    }

    private void MarkColliders()
    {
        foreach (Triple triple in found.Colliders)
        {
            if (Graph.Allows(triple.X, "*->", triple.Z) && Graph.Allows(triple.Y, "*->", triple.Z))
            {
                Graph.Orient(triple.X, "*->", triple.Z, MarkReason.Collider);
                Graph.Orient(triple.Y, "*->", triple.Z, MarkReason.Collider);
            }
            else
            {
                Conflicts.Add(new Conflict(triple, ConflictReason.ContradictsKnowledge));
            }
        }
    }
}
