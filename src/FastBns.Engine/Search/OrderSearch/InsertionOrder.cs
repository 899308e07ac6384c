using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>An order of the nodes and each one's family in it, with the moves of an <see cref="InsertionSearch"/>.</summary>
internal sealed class InsertionOrder
{
    private readonly FamilyLattice[] lattices;
    private readonly LatticeTally tally = new();
    private readonly long cacheBytes;
    private readonly int[] order;

    // The nodes of the past take the first ranks, and keep them.
    private readonly int pastCount;

    // Twice each node's rank, so that the one that is being moved can stand between two others.
    private readonly int[] places;
    private readonly ScoredFamily[] families;

    // The family that each node would have once the moving one has passed it.
    private readonly ScoredFamily[] passed;

    public InsertionOrder(Objective objective, PriorKnowledge knowledge, SearchLimits limits)
    {
        int count = limits.NodeCount;
        lattices = [.. Enumerable.Range(0, count).Select(node => new FamilyLattice(node, limits, knowledge, objective, tally))];
        cacheBytes = limits.CacheBytes;
        pastCount = Enumerable.Range(0, count).Count(knowledge.IsPast);
        order = new int[count];
        places = new int[count];
        families = new ScoredFamily[count];
        passed = new ScoredFamily[count];
        Changed = new NodeQueue(count);
    }

    public long Score { get; private set; }

    /// <summary>See <see cref="LatticeTally.Work"/>.</summary>
    public long Work => tally.Work;

    /// <summary>The ends of the arrows that came or went.</summary>
    public NodeQueue Changed { get; }

    public int[] ParentsOf(int node) => families[node].Parents;

    /// <summary>See <see cref="IOrderSearch.Begin"/>.</summary>
    public void Start(int[] first, int[][]? parents)
    {
        first.CopyTo(order, 0);
        Place(0, order.Length);
        foreach (int node in order)
        {
            families[node] = lattices[node].Rechoose(lattices[node].Of(parents is null ? [] : [.. parents[node].Order()]), places)!;
            Score += families[node].Score;
        }
    }

    public Snapshot Save() => new([.. order], [.. families], Score);

    public void Restore(Snapshot earlier)
    {
        earlier.Order.CopyTo(order, 0);
        earlier.Families.CopyTo(families, 0);
        Score = earlier.Score;
        Place(0, order.Length);
    }

    /// <summary>
    /// Carries a node past the others, one at a time and both ways, until it has met some losses. Each step changes two families at most.
    /// Ties are taken at random, which crosses the plateaus of equivalent DAGs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveToBest(int node, int mostLosses, SeededRandom random)
    {
        if (places[node] < 2 * pastCount)
        {
            return;
        }

        int start = places[node] / 2,
            best = start,
            ties = 1;
        long bestGain = 0;
        ScoredFamily bestOwn = families[node];
        for (int step = -1; step <= 1; step += 2)
        {
            ScoredFamily own = families[node];
            long gain = 0;
            for (int rank = start + step, losses = 0; rank >= pastCount && rank < order.Length && losses < mostLosses; rank += step)
            {
                int other = order[rank];
                places[node] = (2 * rank) + step;
                if (lattices[node].After(own, other, places) is not { } nextOwn
                    || lattices[other].After(families[other], node, places) is not { } its)
                {
                    break;
                }

                long change = nextOwn.Score - own.Score + (its.Score - families[other].Score);
                own = nextOwn;
                passed[other] = its;
                gain += change;
                losses += gain < 0 && change < -Points.Tie ? 1 : 0;
                if (gain > bestGain + Points.Tie)
                {
                    bestGain = gain;
                    ties = 0;
                }

                if (gain >= bestGain - Points.Tie && random.Next(++ties) == 0)
                {
                    best = rank;
                    bestOwn = own;
                }
            }
        }

        Carry(node, start, best);
        Adopt(node, bestOwn);
        if (tally.Bytes > cacheBytes)
        {
            Array.ForEach(lattices, lattice => lattice.Forget());
            tally.Bytes = 0;
        }
    }

    /// <summary>
    /// Puts a child before its parent. One of them moves, with its ancestors or descendants that lie between. If prior knowledge rules that
    /// out, the order must be restored.
    /// </summary>
    public bool TryTurn(int parent, int child, bool movesChild)
    {
        int from = places[parent] / 2,
            to = (places[child] / 2) + 1;
        int[] span = order[from..to];
        bool[] moves = new bool[order.Length];
        moves[movesChild ? child : parent] = true;
        for (int rank = to - 1; movesChild && rank > from; rank--)
        {
            foreach (int ancestor in ParentsOf(order[rank]))
            {
                moves[ancestor] |= moves[order[rank]] && ancestor != parent;
            }
        }

        for (int rank = from + 1; !movesChild && rank < to - 1; rank++)
        {
            moves[order[rank]] = Array.Exists(ParentsOf(order[rank]), each => moves[each]);
        }

        int[] turned = [.. span.Where(node => moves[node] == movesChild), .. span.Where(node => moves[node] != movesChild)];
        turned.CopyTo(order, from);
        Place(from, to);
        foreach (int node in turned)
        {
            if (lattices[node].Rechoose(families[node], places) is not { } family)
            {
                return false;
            }

            Adopt(node, family);
        }

        return true;
    }

    private void Place(int from, int to)
    {
        for (int rank = from; rank < to; rank++)
        {
            places[order[rank]] = 2 * rank;
        }
    }

    private void Carry(int node, int from, int to)
    {
        for (int rank = from, step = Math.Sign(to - from); rank != to; rank += step)
        {
            int other = order[rank] = order[rank + step];
            places[other] = 2 * rank;
            Adopt(other, passed[other]);
        }

        order[to] = node;
        places[node] = 2 * to;
    }

    private void Adopt(int node, ScoredFamily family)
    {
        int[] old = ParentsOf(node);
        if (family.Parents.SequenceEqual(old))
        {
            return;
        }

        Score += family.Score - families[node].Score;
        families[node] = family;
        Changed.Enqueue(node);
        foreach (int parent in (ReadOnlySpan<int>)[.. family.Parents, .. old])
        {
            if (old.Contains(parent) != family.Parents.Contains(parent))
            {
                Changed.Enqueue(parent);
            }
        }
    }

    internal sealed record Snapshot(int[] Order, ScoredFamily[] Families, long Score);
}
