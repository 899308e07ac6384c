using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>Decides which variables a node may take as parents: a few at first, and more as the graph takes shape.</summary>
internal sealed class CandidateFinder(SearchSpace space, PriorKnowledge knowledge, Objective[] objectives, WorkerCrew crew)
{
    private const int BestAlone = 10,
        BestGivenParents = 4,
        BestGivenOthers = 2;

    // Later scans look at no more pairs than this in all, so wide tables stay within reach.
    private const int MostPooledPairs = 4_000_000,
        SmallestPool = 128;

    private readonly int[][] pools = new int[space.NodeCount][];
    private readonly HashSet<ulong>[] scanned = Array.ConvertAll(space.Choosers, _ => new HashSet<ulong> { 0 });

    /// <summary>The required edges, the variables that gain most as a node's only parent, and its earlier parents.</summary>
    public void Begin(int[][]? earlierParents)
    {
        foreach (Pair pair in knowledge.RequiredEdges.Order())
        {
            Join(pair.Low, pair.High);
            Join(pair.High, pair.Low);
        }

        int poolSize = Math.Max(SmallestPool, MostPooledPairs / space.NodeCount);
        crew.For(space.NodeCount, (worker, node) =>
        {
            int[] allowed = [.. Enumerable.Range(0, space.NodeCount).Where(other => IsAllowed(other, node))];
            bool poolsAll = allowed.Length <= poolSize;
            int[] best = BestOf(objectives[worker], node, [], allowed, poolsAll ? BestAlone : poolSize, Points.Impossible);
            Array.ForEach(best[..Math.Min(BestAlone, best.Length)], candidate => Offer(candidate, node));
            Array.ForEach(earlierParents?[node] ?? [], parent => Offer(parent, node));
            pools[node] = poolsAll ? allowed : [.. best.Order()];
        });
    }

    /// <summary>Adds each node's children and their other parents.</summary>
    public void AddBlankets(Ordering order)
    {
        for (int node = 0; node < space.NodeCount; node++)
        {
            int[] parents = order.ParentsOf(node);
            foreach (int parent in parents)
            {
                Offer(node, parent);
                Array.ForEach(parents, other => Offer(other, parent));
            }
        }
    }

    /// <summary>
    /// Adds those too, the nodes two arrows up or down, and the variables that would raise a node's score: beside its parents,
    /// or beside those that it would take in place of one of them.
    /// </summary>
    public void Widen(Ordering order)
    {
        crew.For(space.NodeCount, (worker, node) =>
        {
            (ulong chosen, long score) = order.FamilyOf(node);
            Scan(objectives[worker], node, chosen, BestGivenParents, score);
            for (ulong left = chosen; left != 0; left &= left - 1)
            {
                Family without = space.Choosers[node].Follow(order.Before(node) & ~ParentChooser.LowestOf(left), objectives[worker], out _);
                Scan(objectives[worker], node, without.Parents, BestGivenOthers, score);
            }
        });
        AddBlankets(order);
        for (int node = 0; node < space.NodeCount; node++)
        {
            foreach (int grandparent in order.ParentsOf(node).SelectMany(order.ParentsOf))
            {
                Offer(grandparent, node);
                Offer(node, grandparent);
            }
        }
    }

    private static int[] BestOf(Objective objective, int node, ReadOnlySpan<int> parents, int[] pool, int count, long floor)
    {
        long[] scores = new long[pool.Length];
        objective.ScoreEach(node, parents, pool, scores, floor);
        PriorityQueue<int, (long Score, int Earliness)> best = new();
        long least = floor;
        for (int i = 0; i < pool.Length; i++)
        {
            if (scores[i] > least)
            {
                best.Enqueue(pool[i], (scores[i], -i));
                if (best.Count > count && best.TryDequeue(out _, out (long Score, int) worst))
                {
                    least = worst.Score;
                }
            }
        }

        return [.. best.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    private bool IsAllowed(int parent, int node) => parent != node && knowledge.AllowsArrow(parent, node);

    private void Offer(int parent, int node)
    {
        if (IsAllowed(parent, node))
        {
            space.Choosers[node].TryAdd(parent);
        }
    }

    private void Join(int parent, int node)
    {
        if (IsAllowed(parent, node))
        {
            space.Choosers[node].AddJoined(parent, mustBeParent: !IsAllowed(node, parent));
        }
    }

    private void Scan(Objective objective, int node, ulong given, int count, long floor)
    {
        ParentChooser chooser = space.Choosers[node];
        if (chooser.Candidates.Count < ParentChooser.MaxCandidates && scanned[node].Add(given))
        {
            Span<int> parents = chooser.MembersOf(given, stackalloc int[ParentChooser.MaxCandidates]);
            int[] pool = Array.FindAll(pools[node], other => !chooser.Candidates.Contains(other));
            Array.ForEach(BestOf(objective, node, parents, pool, count, floor), best => Offer(best, node));
        }
    }
}
