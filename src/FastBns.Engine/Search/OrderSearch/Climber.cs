using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>Improves an order by moving one node at a time. Only places beside the node's relatives can differ.</summary>
internal sealed class Climber
{
    // A repair ends after this many moves in a row without a gain.
    private const int MostIdleMoves = 6;

    // A node is carried past this many losses in search of a gain.
    private const int MostLosses = 2;

    private readonly Ordering order;
    private readonly NodeQueue waiting;
    private long[] places = [];
    private Relative[] sorted = [];

    public Climber(Ordering order)
    {
        this.order = order;
        waiting = new NodeQueue(order.Space.NodeCount);
        order.Changed = Wake;
    }

    public Ordering Order => order;

    /// <summary>Ties are taken at random, which crosses the plateaus of equivalent DAGs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveToBest(int node, SeededRandom random)
    {
        int count = SortRelatives(node),
            current = ~places.AsSpan(0, count).BinarySearch(order.PlaceOf(node)),
            best = current,
            ties = 1;
        long bestGain = 0;
        for (int step = -1; step <= 1; step += 2)
        {
            ulong before = order.Before(node);
            long othersGain = 0,
                ownGain = 0;
            for (int i = step < 0 ? current - 1 : current, losses = 0; (uint)i < (uint)count && losses < MostLosses; i += step)
            {
                Relative passed = sorted[i];
                ulong itsBefore = order.Before(passed.Node) ^ passed.OurBit;
                before ^= passed.ItsBit;
                if (!order.Allows(node, before) || !order.Allows(passed.Node, itsBefore))
                {
                    break;
                }

                long lastGain = othersGain + ownGain;
                othersGain += passed.OurBit == 0 ? 0 : GainOf(passed.Node, itsBefore);
                ownGain = passed.ItsBit == 0 ? ownGain : GainOf(node, before);
                long gain = othersGain + ownGain;
                losses += gain < Math.Min(0, lastGain - Points.Tie) ? 1 : 0;
                if (gain > bestGain + Points.Tie)
                {
                    bestGain = gain;
                    ties = 0;
                }

                if (gain >= bestGain - Points.Tie && random.Next(++ties) == 0)
                {
                    best = step < 0 ? i : i + 1;
                }
            }
        }

        if (best != current)
        {
            MoveToGap(node, count, best, random);
        }
    }

    public void MoveAnywhere(int node, SeededRandom random)
    {
        int count = SortRelatives(node);
        if (count > 0)
        {
            MoveToGap(node, count, random.Next(count + 1), random);
        }
    }

    /// <summary>
    /// Moves the nodes around those whose parents have changed, but for the <paramref name="held"/> ones, while that gains.
    /// </summary>
    public void Repair(ReadOnlySpan<int> held, SeededRandom random)
    {
        for (int idle = 0; idle < MostIdleMoves && waiting.TryDequeue(out int node); idle++)
        {
            if (!held.Contains(node))
            {
                long before = order.Score;
                MoveToBest(node, random);
                idle = order.Score - before > Points.Tie ? 0 : idle;
            }
        }

        foreach (int node in held)
        {
            waiting.Enqueue(node);
        }
    }

    /// <summary>Forgets the nodes that await repair.</summary>
    public void Rest() => waiting.Clear();

    private long GainOf(int node, ulong before) => order.Choose(node, before).Score - order.FamilyOf(node).Score;

    private void Wake(int node, ulong changedParents)
    {
        waiting.Enqueue(node);
        for (ulong bits = changedParents | order.FamilyOf(node).Parents; bits != 0; bits &= bits - 1)
        {
            waiting.Enqueue(order.Space.Choosers[node].Candidates[BitOperations.TrailingZeroCount(bits)]);
        }
    }

    private int SortRelatives(int node)
    {
        Relative[] relatives = order.Space.Relatives[node];
        Span<long> keys = Buffers.Reserve(ref places, relatives.Length);
        relatives.CopyTo(Buffers.Reserve(ref sorted, relatives.Length));
        for (int i = 0; i < relatives.Length; i++)
        {
            keys[i] = order.PlaceOf(relatives[i].Node);
        }

        keys.Sort(sorted.AsSpan(0, relatives.Length));
        return relatives.Length;
    }

    /// <summary>A gap that has been halved too often is passed over until the nodes are spread out again.</summary>
    private void MoveToGap(int node, int count, int gap, SeededRandom random)
    {
        long low = gap > 0 ? places[gap - 1] : places[0] - Ordering.Spacing,
            high = gap < count ? places[gap] : places[count - 1] + Ordering.Spacing;
        if (high - low > 8 * Ordering.Grain)
        {
            order.Move([node], [low + (long)((high - low) * (0.25 + (0.5 * random.NextDouble())))]);
        }
    }
}
