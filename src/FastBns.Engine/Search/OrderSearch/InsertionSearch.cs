using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>
/// Searches the orders of the variables with no lists of candidates, after FLOP (Wienöbst, Henckel and Weichwald, 2025). It suits a score
/// that weighs all further parents at once. Short moves find most gains for far less, so each sweep of long moves is followed by those.
/// </summary>
internal sealed class InsertionSearch(Objective objective, PriorKnowledge knowledge, SearchLimits limits, CancellationToken cancellation)
    : IOrderSearch
{
    // A short move ends after this many losses, and a repair after this many moves in a row without a gain.
    private const int ShortReach = 2,
        MostIdleMoves = 6;

    // The kicks end after this many for each node without a gain, or this much work for each pair of nodes.
    private const int IdleKicksPerNode = 3,
        KickWorkPerPair = 8;

    // A sweep or a kick that gains less counts as idle.
    private static readonly long LeastGain = Points.Of(0.5);

    private readonly InsertionOrder order = new(objective, knowledge, limits);
    private readonly SeededRandom random = new(limits.Seed, 1);

    // Until a kick is judged, the order may be worse or half changed.
    private InsertionOrder.Snapshot? beforeKick;
    private volatile float share;

    public double Share => share;

    public long FamiliesScored => objective.Count;

    public void Begin(int[] order, int[][]? parents = null) => this.order.Start(order, parents);

    /// <summary>Goes to the first peak, unless told to stop before a move.</summary>
    public void Descend(Func<bool> mustStop)
    {
        do
        {
            while (Sweep(ShortReach, mustStop))
            {
                share += (0.7f - share) / 10;
            }
        }
        while (Sweep(int.MaxValue, mustStop));
    }

    public void Run(int effort)
    {
        Descend(() => false);
        long start = order.Work,
            budget = (long)effort * KickWorkPerPair * limits.NodeCount * limits.NodeCount;
        for (long idle = 0; order.Work - start < budget && idle < (long)effort * IdleKicksPerNode * limits.NodeCount; idle++)
        {
            idle = Kick() ? 0 : idle;
            share = 0.7f + (0.3f * Math.Min(1, (float)(order.Work - start) / budget));
        }
    }

    public (int[] Order, int[][] Parents) Best()
    {
        InsertionOrder.Snapshot best = beforeKick ?? order.Save();
        return (best.Order, Array.ConvertAll(best.Families, family => family.Parents));
    }

    /// <summary>Moves each node to its best place, and says whether that gained.</summary>
    private bool Sweep(int reach, Func<bool> mustStop)
    {
        long before = order.Score;
        foreach (int node in order.Save().Order.TakeWhile(_ => !mustStop()))
        {
            cancellation.ThrowIfCancellationRequested();
            order.MoveToBest(node, reach, random);
        }

        return order.Score > before + LeastGain;
    }

    /// <summary>Turns an arrow round and repairs the order near it. That is undone if the score fell.</summary>
    private bool Kick()
    {
        cancellation.ThrowIfCancellationRequested();
        int node = random.Next(limits.NodeCount);
        if (Array.FindAll(order.ParentsOf(node), parent => !knowledge.IsPast(parent)) is not [_, ..] parents)
        {
            return false;
        }

        InsertionOrder.Snapshot before = beforeKick = order.Save();
        order.Changed.Clear();
        bool isTurned = order.TryTurn(parents[random.Next(parents.Length)], node, movesChild: random.Next(2) == 0);
        for (int idle = 0; isTurned && idle < MostIdleMoves && order.Changed.TryDequeue(out int changed); idle++)
        {
            long last = order.Score;
            order.MoveToBest(changed, ShortReach, random);
            idle = order.Score > last + Points.Tie ? 0 : idle;
        }

        if (!isTurned || order.Score < before.Score - Points.Tie)
        {
            order.Restore(before);
        }

        beforeKick = null;
        return order.Score > before.Score + LeastGain;
    }
}
