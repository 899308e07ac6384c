using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Orientation;

/// <summary>Turns a skeleton into a CPDAG: prior knowledge, then colliders by strength of evidence, then Meek's rules.</summary>
internal sealed class Orienter(int[][] skeleton, PriorKnowledge knowledge)
{
    public Pdag Graph { get; } = new(skeleton);

    public List<Conflict> Conflicts { get; } = [];

    public List<Triple> Ambiguous { get; } = [];

    public long TestCount { get; private set; }

    public void Orient(WorkerCrew crew, Func<int, ColliderJudge> createJudge)
    {
        JudgedTriples triples = JudgedTriples.Of(skeleton, knowledge, crew, createJudge);
        Ambiguous.AddRange(triples.Ambiguous);
        TestCount = triples.TestCount;
        Conflicts.AddRange(knowledge.Direct(Graph));
        foreach (Triple triple in triples.Colliders)
        {
            crew.Cancellation.ThrowIfCancellationRequested();
            Apply(triple);
        }

        new Meek(Graph, Ambiguous.ToHashSet(), knowledge.AllowsArrow).Apply();
    }

    private void Apply(Triple triple)
    {
        (int x, int z, int y) = triple;
        ConflictReason? obstacle =
            !knowledge.AllowsArrow(x, z) || !knowledge.AllowsArrow(y, z) ? ConflictReason.ContradictsKnowledge
            : Graph.HasArrow(z, x) || Graph.HasArrow(z, y) ? ConflictReason.ReversesArrow
            : Graph.WouldCloseCycle(x, z) || Graph.WouldCloseCycle(y, z) ? ConflictReason.ClosesCycle
            : null;
        if (obstacle is { } reason)
        {
            Conflicts.Add(new Conflict(triple, reason));
            return;
        }

        Graph.TryDirect(x, z, ArrowReason.Collider);
        Graph.TryDirect(y, z, ArrowReason.Collider);
    }
}
