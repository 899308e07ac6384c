using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Orientation;

/// <summary>Turns a skeleton into a CPDAG: prior knowledge, then colliders by strength of evidence, then Meek's rules.</summary>
internal sealed class Orienter(int[][] skeleton, PriorKnowledge knowledge)
{
    private const int MostShares = 15;

    public Pdag Graph { get; } = new(skeleton);

    public List<Conflict> Conflicts { get; } = [];

    public List<Triple> Ambiguous { get; } = [];

    public long TestCount { get; private set; }

    public void Orient(WorkerCrew crew, Func<int, ColliderJudge> createJudge)
    {
        ColliderJudge?[] judges = new ColliderJudge[crew.Size];

        // One node's pairs can be most of the work, so several workers share them.
        int shares = Math.Min((2 * crew.Size) - 1, MostShares);
        crew.For(skeleton.Length * shares, (worker, task) =>
        {
            (int x, int share) = Math.DivRem(task, shares);
            foreach ((int y, List<int> middles) in UnshieldedFrom(x, share, shares))
            {
                (judges[worker] ??= createJudge(worker)).Judge(new Pair(x, y), [.. middles]);
            }
        });

        List<(double PValue, Triple Triple)> colliders = [];
        foreach (ColliderJudge judge in judges.OfType<ColliderJudge>())
        {
            colliders.AddRange(judge.Colliders);
            Ambiguous.AddRange(judge.Ambiguous);
            TestCount += judge.TestCount;
        }

        colliders.Sort(static (a, b) => a.PValue != b.PValue ? b.PValue.CompareTo(a.PValue) : a.Triple.CompareTo(b.Triple));
        Ambiguous.Sort();
        Conflicts.AddRange(knowledge.Direct(Graph));
        foreach ((_, Triple triple) in colliders)
        {
            crew.Cancellation.ThrowIfCancellationRequested();
            Apply(triple);
        }

        new Meek(Graph, Ambiguous.ToHashSet(), knowledge.AllowsArrow).Apply();
    }

    /// <summary>A share of the later nodes two steps from <paramref name="x"/> and not adjacent, with the nodes between.</summary>
    private Dictionary<int, List<int>> UnshieldedFrom(int x, int share, int shares)
    {
        Dictionary<int, List<int>> middlesOf = [];
        foreach (int middle in skeleton[x])
        {
            foreach (int y in skeleton[middle])
            {
                if (y > x && y % shares == share && !Graph.AreAdjacent(x, y) && !IsSettledByTime(x, middle, y))
                {
                    (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(middlesOf, y, out _) ??= []).Add(middle);
                }
            }
        }

        return middlesOf;
    }

    private bool IsSettledByTime(int x, int middle, int y) => knowledge.IsPast(middle) || (knowledge.IsPast(x) && knowledge.IsPast(y));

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
