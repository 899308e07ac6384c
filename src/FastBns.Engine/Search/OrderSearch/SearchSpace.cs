namespace FastBns.OrderSearch;

/// <summary>A node whose place relative to another matters, since one is a candidate parent of the other.</summary>
/// <param name="Node">The node.</param>
/// <param name="ItsBit">Its bit among the other's candidates, or zero.</param>
/// <param name="OurBit">The other's bit among its candidates, or zero.</param>
internal readonly record struct Relative(int Node, ulong ItsBit, ulong OurBit);

/// <summary>Every node's candidate parents, shared by all workers.</summary>
/// <param name="nodeCount">The nodes.</param>
/// <param name="maxParents">The most parents of one.</param>
/// <param name="isPast">Whether a node comes before all the rest in every order, so that it is never moved or passed.</param>
internal sealed class SearchSpace(int nodeCount, int maxParents, Predicate<int> isPast)
{
    public int NodeCount => nodeCount;

    public int[] Movable { get; } = Array.FindAll([.. Enumerable.Range(0, nodeCount)], node => !isPast(node));

    /// <summary>For each node, the bits of its candidates that are of the past.</summary>
    public ulong[] AlwaysBefore { get; } = new ulong[nodeCount];

    public ParentChooser[] Choosers { get; } = [.. Enumerable.Range(0, nodeCount).Select(node => new ParentChooser(node, maxParents))];

    public Relative[][] Relatives { get; } = new Relative[nodeCount][];

    public bool IsPast(int node) => isPast(node);

    /// <summary>To be called after candidates are added.</summary>
    public void Relate()
    {
        SortedList<int, Relative>[] lists = Array.ConvertAll(Choosers, _ => new SortedList<int, Relative>());
        for (int node = 0; node < nodeCount; node++)
        {
            foreach ((int position, int candidate) in Choosers[node].Candidates.Index())
            {
                if (isPast(candidate))
                {
                    AlwaysBefore[node] |= 1UL << position;
                    continue;
                }

                lists[node][candidate] = lists[node].GetValueOrDefault(candidate) with { Node = candidate, ItsBit = 1UL << position };
                lists[candidate][node] = lists[candidate].GetValueOrDefault(node) with { Node = node, OurBit = 1UL << position };
            }
        }

        for (int node = 0; node < nodeCount; node++)
        {
            Relatives[node] = [.. lists[node].Values];
        }
    }

    /// <summary>Forgetting changes no choice. No worker may be running.</summary>
    public void KeepWithin(long bytes)
    {
        long held = Choosers.Sum(chooser => chooser.Bytes);
        foreach (ParentChooser chooser in held > bytes ? Choosers.OrderByDescending(chooser => chooser.Bytes).ToArray() : [])
        {
            if (held > bytes / 2)
            {
                held -= chooser.Bytes;
                chooser.Forget();
            }
        }
    }
}
