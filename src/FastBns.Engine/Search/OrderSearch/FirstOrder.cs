using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.OrderSearch;

/// <summary>The order that a search starts from.</summary>
internal static class FirstOrder
{
    /// <summary>
    /// At random, so that neither the names nor the file's order can help, but with the past first, by tier, with required arrows
    /// forward, and with no node after more of those that it must be joined to than it may have parents.
    /// </summary>
    /// <exception cref="BnException">No order suits the required edges.</exception>
    public static int[] Of(NameIndex names, PriorKnowledge knowledge, int maxParents, long seed)
    {
        int[] shuffled = [.. Enumerable.Range(0, names.Count)];
        new SeededRandom(seed).Shuffle<int>(shuffled);
        return Near(shuffled, names, knowledge, maxParents);
    }

    /// <summary>The same from a given order.</summary>
    public static int[] Near(int[] preferred, NameIndex names, PriorKnowledge knowledge, int maxParents)
    {
        Pdag required = knowledge.RequiredSkeleton();
        knowledge.Direct(required);
        Check(required, names, knowledge, maxParents);
        int[] order = WithArrowsForward(preferred, required, knowledge.Tiers);
        order = knowledge.HasPast ? [.. order.OrderByDescending(knowledge.IsPast)] : order;
        return knowledge.RequiredEdges.Count == 0 ? order : WithinLimit(order, required, names, maxParents);
    }

    private static void Check(Pdag required, NameIndex names, PriorKnowledge knowledge, int maxParents)
    {
        foreach (int node in knowledge.RequiredEdges.SelectMany(pair => (int[])[pair.Low, pair.High]).Distinct())
        {
            if (required.ParentsOf(node).Length > maxParents)
            {
                throw new BnException(
                    "ContradictoryKnowledge",
                    $"'{names[node]}' has more required parents than -MaxParents allows. Raise it, or require fewer."
                );
            }

            if (required.NeighboursOf(node).Count(other => knowledge.AllowsArrow(other, node)) > ParentChooser.MaxCandidates)
            {
                throw new BnException(
                    "InvalidConstraint",
                    $"Over {ParentChooser.MaxCandidates} required edges may point into '{names[node]}'. "
                        + "Require fewer, or direct them away from it."
                );
            }
        }
    }

    private static int[] WithArrowsForward(int[] shuffled, Pdag required, int?[]? tiers)
    {
        HashSet<int> placed = [];
        List<int> order = [];
        Stack<int> pending = new(shuffled.OrderByDescending(node => tiers?[node]));
        while (pending.TryPop(out int node))
        {
            if (required.ParentsOf(node).ToArray().Where(parent => !placed.Contains(parent)).ToArray() is [int unplaced, ..])
            {
                pending.Push(node);
                pending.Push(unplaced);
            }
            else if (placed.Add(node))
            {
                order.Add(node);
            }
        }

        return [.. order];
    }

    /// <summary>
    /// Fills the order from its end, each time with the latest node that may come last. To place one never rules out another, so this
    /// fails only if every order does, and it leaves an order that suits as it is.
    /// </summary>
    private static int[] WithinLimit(int[] order, Pdag required, NameIndex names, int maxParents)
    {
        int[] rankOf = new int[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            rankOf[order[rank]] = rank;
        }

        HashSet<int> unplaced = [.. order];
        bool MayComeLast(int node) =>
            required.NeighboursOf(node).Count(unplaced.Contains) <= maxParents
            && !required.NeighboursOf(node).Any(other => unplaced.Contains(other) && required.HasArrow(node, other));
        SortedSet<int> readyRanks = [.. order.Where(MayComeLast).Select(node => rankOf[node])];
        Stack<int> placed = [];
        while (readyRanks.Count > 0)
        {
            int last = order[readyRanks.Max];
            readyRanks.Remove(rankOf[last]);
            unplaced.Remove(last);
            placed.Push(last);
            readyRanks.UnionWith(required.NeighboursOf(last).Where(unplaced.Contains).Where(MayComeLast).Select(node => rankOf[node]));
        }

        if (unplaced.Count > 0)
        {
            throw new BnException(
                "ContradictoryKnowledge",
                $"However they are directed, the required edges among {Wording.Names(unplaced.Order().Select(node => names[node]), 5)} "
                    + "give a node more parents than -MaxParents allows. Raise it, or require fewer."
            );
        }

        return [.. placed];
    }
}
