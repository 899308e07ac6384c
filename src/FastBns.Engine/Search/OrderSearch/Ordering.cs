using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>
/// One worker's order of the nodes, and the DAG that it gives. A node's place is a number with room on both sides, so a move
/// shifts no other node. Changes can be undone.
/// </summary>
internal sealed class Ordering(SearchSpace space, Objective objective)
{
    public const long Spacing = 1L << 44;

    /// <summary>The bits below this hold the node's number, so no two nodes share a place.</summary>
    public const long Grain = 1L << 17;

    private readonly Entry[] entries = new Entry[space.NodeCount];
    private readonly List<(int Node, Entry Before)> log = [];
    private long loggedScore;

    public SearchSpace Space => space;

    public long Score { get; private set; }

    /// <summary>The cubes of the sizes of the families chosen so far: a measure of cost that no clock or cache can change.</summary>
    public long Work { get; private set; }

    /// <summary>Told of each node whose parents have changed, with the bits of those that came or went.</summary>
    public Action<int, ulong>? Changed { get; set; }

    public long PlaceOf(int node) => entries[node].Place;

    public ulong Before(int node) => entries[node].Before;

    public Family FamilyOf(int node) => entries[node].Family;

    public bool Allows(int node, ulong before) => space.Choosers[node].Allows(before);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Family Choose(int node, ulong before)
    {
        Family family = space.Choosers[node].Choose(before, objective);
        int size = BitOperations.PopCount(family.Parents);
        Work += size * size * size;
        return family;
    }

    public int[] Order() => [.. Enumerable.Range(0, entries.Length).OrderBy(node => space.IsPast(node) ? long.MinValue : PlaceOf(node))];

    public int[] ParentsOf(int node) =>
        [.. space.Choosers[node].MembersOf(FamilyOf(node).Parents, stackalloc int[ParentChooser.MaxCandidates])];

    /// <summary>Spreads the nodes out evenly. A new order then needs <see cref="Refit"/> on each node, and <see cref="Total"/>.</summary>
    public void Arrange(int[] order)
    {
        for (int rank = 0; rank < order.Length; rank++)
        {
            entries[order[rank]].Place = ((rank - (order.Length / 2)) * Spacing) + order[rank];
        }
    }

    /// <summary>Workers may each take other nodes at once.</summary>
    public void Refit(int node, Objective own)
    {
        ulong before = space.AlwaysBefore[node];
        foreach (Relative relative in space.Relatives[node])
        {
            before |= PlaceOf(relative.Node) < PlaceOf(node) ? relative.ItsBit : 0;
        }

        entries[node].Before = before;
        entries[node].Family = space.Choosers[node].Choose(before, own);
    }

    public void Total()
    {
        Score = entries.Aggregate(0L, (sum, entry) => unchecked(sum + entry.Family.Score));
        Commit();
    }

    public void CopyFrom(Ordering other)
    {
        other.entries.CopyTo(entries, 0);
        Score = other.Score;
        Commit();
    }

    public void Commit()
    {
        log.Clear();
        loggedScore = Score;
    }

    /// <summary>Goes back to the last <see cref="Commit"/>.</summary>
    public void Undo()
    {
        RollBackTo(0);
        Score = loggedScore;
    }

    /// <summary>Gives some nodes new places at once, unless that would turn a required arrow round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(ReadOnlySpan<int> nodes, ReadOnlySpan<long> places)
    {
        int first = log.Count;
        for (int i = 0; i < nodes.Length; i++)
        {
            log.Add((nodes[i], entries[nodes[i]]));
            entries[nodes[i]].Place = (places[i] & -Grain) + nodes[i];
        }

        foreach (int node in nodes)
        {
            foreach (Relative relative in space.Relatives[node])
            {
                ref Entry other = ref entries[relative.Node];
                bool isBefore = other.Place < entries[node].Place;
                entries[node].Before = isBefore ? entries[node].Before | relative.ItsBit : entries[node].Before & ~relative.ItsBit;
                ulong before = isBefore ? other.Before & ~relative.OurBit : other.Before | relative.OurBit;
                if (before != other.Before)
                {
                    log.Add((relative.Node, other));
                    other.Before = before;
                }
            }
        }

        for (int i = first; i < log.Count; i++)
        {
            if (!Allows(log[i].Node, entries[log[i].Node].Before))
            {
                RollBackTo(first);
                return;
            }
        }

        for (int i = first; i < log.Count; i++)
        {
            Rechoose(log[i].Node);
        }
    }

    private void RollBackTo(int count)
    {
        for (int i = log.Count - 1; i >= count; i--)
        {
            entries[log[i].Node] = log[i].Before;
        }

        log.RemoveRange(count, log.Count - count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rechoose(int node)
    {
        Family old = entries[node].Family,
            chosen = Choose(node, entries[node].Before);
        if (chosen != old)
        {
            entries[node].Family = chosen;
            Score += chosen.Score - old.Score;
            Changed?.Invoke(node, chosen.Parents ^ old.Parents);
        }
    }

    private record struct Entry(long Place, ulong Before, Family Family);
}
