using System.Runtime.InteropServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.OrderSearch;

/// <summary>Disturbs an order around one node and repairs it, to leave a peak that no single move can.</summary>
internal sealed class Kicker(Climber climber)
{
    private const int MostCarried = 40;

    private readonly Ordering order = climber.Order;
    private readonly List<int> carried = [];
    private long[] places = [];

    public void Kick(int node, SeededRandom random)
    {
        int[] held = random.Next(4) switch
        {
            0 => PassParent(node, random),
            1 => PassCandidate(node, random),
            2 => Scatter(node, random),
            _ => PassChildren(node, random),
        };

        // Left free at once, the nodes that moved would only move back.
        climber.Repair(held, random);
        climber.Repair([], random);
        climber.Rest();
    }

    private int[] PassParent(int node, SeededRandom random)
    {
        int[] parents = Array.FindAll(order.ParentsOf(node), parent => !order.Space.IsPast(parent));
        return parents.Length == 0 ? PassCandidate(node, random) : Swap(parents[random.Next(parents.Length)], node, random);
    }

    /// <summary>Early candidates are the strongest, and are drawn more often.</summary>
    private int[] PassCandidate(int node, SeededRandom random)
    {
        List<int> later = order.Space.Choosers[node].Candidates.FindAll(candidate =>
            order.PlaceOf(candidate) > order.PlaceOf(node) && !order.Space.IsPast(candidate)
        );
        return later.Count == 0 ? [] : Swap(node, later[Math.Min(random.Next(later.Count), random.Next(later.Count))], random);
    }

    private int[] Scatter(int node, SeededRandom random)
    {
        foreach (int member in (int[])[node, .. order.ParentsOf(node)])
        {
            climber.MoveAnywhere(member, random);
        }

        return [];
    }

    private int[] PassChildren(int node, SeededRandom random)
    {
        foreach (Relative relative in order.Space.Relatives[node])
        {
            if ((order.FamilyOf(relative.Node).Parents & relative.OurBit) != 0 && random.Next(3) > 0)
            {
                Swap(node, relative.Node, random);
            }
        }

        return [node];
    }

    /// <summary>Puts the second before the first. One of them moves, with its ancestors or descendants that lie between.</summary>
    private int[] Swap(int first, int second, SeededRandom random)
    {
        bool up = random.Next(2) == 0;
        if (!TryCollect(up, first, second))
        {
            up = !up;
            if (!TryCollect(up, first, second))
            {
                carried.RemoveRange(1, carried.Count - 1);
            }
        }

        carried.Sort((a, b) => order.PlaceOf(a).CompareTo(order.PlaceOf(b)));
        Span<long> targets = Buffers.Reserve(ref places, carried.Count);
        long step = Ordering.Grain * (2 + random.Next(1 << 14));
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] = up ? order.PlaceOf(first) - ((targets.Length - i) * step) : order.PlaceOf(second) + ((i + 1) * step);
        }

        order.Move(CollectionsMarshal.AsSpan(carried), targets);
        return [first, second];
    }

    private bool TryCollect(bool up, int first, int second)
    {
        carried.Clear();
        carried.Add(up ? second : first);
        for (int i = 0; i < carried.Count && carried.Count <= MostCarried; i++)
        {
            foreach (Relative relative in order.Space.Relatives[carried[i]])
            {
                ulong arrow = up
                    ? order.FamilyOf(carried[i]).Parents & relative.ItsBit
                    : order.FamilyOf(relative.Node).Parents & relative.OurBit;
                long place = order.PlaceOf(relative.Node);
                if (arrow != 0 && place > order.PlaceOf(first) && place < order.PlaceOf(second) && !carried.Contains(relative.Node))
                {
                    carried.Add(relative.Node);
                }
            }
        }

        return carried.Count <= MostCarried;
    }
}
