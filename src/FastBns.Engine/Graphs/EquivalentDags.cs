namespace FastBns.Graphs;

/// <summary>Moves among the DAGs that have the independences of a given one.</summary>
internal sealed class EquivalentDags
{
    private readonly Func<int, int, bool> allowsArrow;

    // The edges that the CPDAG leaves open.
    private readonly Pdag free;

    public EquivalentDags(int[][] parents, Func<int, int, bool> allowsArrow)
    {
        this.allowsArrow = allowsArrow;
        int[][] compelled = Dag.CompelledParentsOf(parents);
        free = Pdag.SkeletonOf([.. parents.Select((own, node) => own.Except(compelled[node]).ToArray())]);
    }

    public bool IsOpen(int one, int other) => free.AreAdjacent(one, other);

    /// <summary>
    /// The nearest DAG to <paramref name="parents"/> that turns an open arrow round, as the nodes whose parents differ. There are none if
    /// the arrows that are allowed compel this one. Only its chain component can change.
    /// </summary>
    public Dictionary<int, int[]> Turning(int from, int to, int[][] parents)
    {
        List<int> members = ComponentOf(to, free);
        Dictionary<int, int> placeOf = members.Index().ToDictionary(member => member.Item, member => member.Index);
        int[][] inside = [.. members.Select(node => parents[node].Where(placeOf.ContainsKey).Select(parent => placeOf[parent]).ToArray())];
        Pdag rival = Pdag.SkeletonOf(inside);
        Meek meek = new(rival, new HashSet<Triple>(), (_, _) => true);
        foreach ((int tail, int head) in Dag.ArrowsOf(inside).Where(arrow => !allowsArrow(members[arrow.To], members[arrow.From])))
        {
            rival.TryDirect(tail, head, ArrowReason.Given);
        }

        meek.Apply();
        rival.TryDirect(placeOf[to], placeOf[from], ArrowReason.Given);
        meek.Apply();
        foreach ((int tail, int head) in Dag.ArrowsOf(inside).Where(arrow => rival.IsUndirected(arrow.From, arrow.To)))
        {
            rival.TryDirect(tail, head, ArrowReason.Given);
            meek.Apply();
        }

        Dictionary<int, int[]> changed = [];
        foreach ((int place, int node) in members.Index())
        {
            IEnumerable<int> outside = parents[node].Where(parent => !placeOf.ContainsKey(parent));
            int[] others = [.. outside, .. rival.ParentsOf(place).ToArray().Select(each => members[each])];
            if (!others.ToHashSet().SetEquals(parents[node]))
            {
                changed[node] = others;
            }
        }

        return changed;
    }

    private static List<int> ComponentOf(int node, Pdag graph)
    {
        List<int> members = [node];
        HashSet<int> seen = [node];
        for (int i = 0; i < members.Count; i++)
        {
            members.AddRange(graph.NeighboursOf(members[i]).Where(seen.Add));
        }

        return members;
    }
}
