using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>Decides which variables a node may take as parents: a few at first, and more as the graph takes shape.</summary>
internal sealed class CandidateFinder(SearchSpace space, PriorKnowledge knowledge, Objective[] objectives, WorkerCrew crew)
{
    private const int BestAlone = 10,
        BestGivenParents = 4,
        BestGivenOthers = 2,
        MostSpreaders = 2;

    // Later scans look at no more pairs than this in all, so wide tables stay within reach.
    private const int MostPooledPairs = 4_000_000,
        SmallestPool = 128;

    // All the families of two parents among 128 categories.
    private const int MostCouples = 1 << 20;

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

    /// <summary>
    /// Adds for each category the pair of categories that gains most as its parents, if neither gains alone, as with an exclusive or.
    /// A table with too many such families is passed over.
    /// </summary>
    public void AddCouples(bool[] isCategory)
    {
        int[] categories = [.. Enumerable.Range(0, space.NodeCount).Where(node => isCategory[node])];
        if ((long)categories.Length * categories.Length * categories.Length / 2 > MostCouples)
        {
            return;
        }

        crew.For(categories.Length, (worker, i) =>
        {
            int node = categories[i];
            Objective objective = objectives[worker];
            long bestScore = objective.Score(node, []);
            int[] idle = IdleAmong(objective, node, Array.FindAll(categories, other => IsAllowed(other, node))),
                best = [];
            for (int first = 0; first < idle.Length - 1; first++)
            {
                if (BestOf(objective, node, [idle[first]], idle[(first + 1)..], 1, bestScore) is [int second]
                    && !objective.IsTooThin(node, [idle[first], second]))
                {
                    best = [idle[first], second];
                    bestScore = objective.Score(node, best);
                }
            }

            if (best is [int one, int other])
            {
                space.Choosers[node].AddCouple(one, other);
            }
        });
    }

    /// <summary>Adds the few variables that say most about a node's spread, among those that say nothing about its mean.</summary>
    public void AddSpreaders() =>
        crew.For(space.NodeCount, (worker, node) =>
        {
            Objective objective = objectives[worker];
            int[] idle = IdleAmong(objective, node, pools[node]);
            long[] gains = objective.SpreadGainsOf(node, idle);
            IEnumerable<int> gainers = Enumerable.Range(0, idle.Length).Where(i => gains[i] > 0);
            foreach (int i in gainers.OrderByDescending(i => gains[i]).Take(MostSpreaders))
            {
                space.Choosers[node].AddSpreader(idle[i]);
            }
        });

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
            ParentChooser chooser = space.Choosers[node];
            ulong chosen = order.FamilyOf(node).Parents;
            long score = chooser.ScoreOf(chosen, objectives[worker]);
            Scan(objectives[worker], node, chosen, BestGivenParents, score);
            for (ulong left = chosen; left != 0; left &= left - 1)
            {
                ulong without = chooser.ChooseGreedily(order.Before(node) & ~ParentChooser.LowestOf(left), objectives[worker]);
                Scan(objectives[worker], node, without, BestGivenOthers, score);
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

    /// <summary>The variables that do not gain as a node's only parent.</summary>
    private static int[] IdleAmong(Objective objective, int node, int[] pool) =>
        [.. pool.Except(BestOf(objective, node, [], pool, pool.Length, objective.Score(node, [])))];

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
