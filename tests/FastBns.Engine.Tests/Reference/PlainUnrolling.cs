namespace FastBns.Tests.Reference;

/// <summary>Graphs with lags, and their separations by the textbook method on a long stretch of time.</summary>
internal static class PlainUnrolling
{
    public static string NameOf((string Column, int Lag) node) => node.Lag == 0 ? node.Column : $"{node.Column}[t-{node.Lag}]";

    public static BnGraph RandomGraph(Random random, int nodeCount, double bidirectedShare = 0)
    {
        var present = RandomDiagrams.Dag(random, nodeCount, bidirectedShare);
        string Any() => present.Nodes[random.Next(nodeCount)];
        var lagged = Enumerable
            .Range(0, 1 + random.Next(nodeCount + 1))
            .Select(_ => new BnEdge(Any(), Any(), EdgeKind.Directed).WithLag(1 + random.Next(4)));
        return new BnGraph("random", present.Nodes, [.. present.Edges.Where(_ => random.Next(3) > 0), .. lagged.Distinct()]);
    }

    /// <summary>Each bidirected edge gets a cause of its own at each step.</summary>
    public static List<(string From, string To)> ArrowsOf(BnGraph dag, int depth)
    {
        List<(string, string)> arrows = [];
        foreach (var edge in dag.Edges)
        {
            for (var step = 0; step + edge.Lag <= depth; step++)
            {
                var (from, to) = (NameOf((edge.From, step + edge.Lag)), NameOf((edge.To, step)));
                arrows.AddRange(edge.Kind == EdgeKind.Directed ? [(from, to)] : [($"{from}&{to}", from), ($"{from}&{to}", to)]);
            }
        }

        return arrows;
    }

    public static HashSet<string> Reach(IEnumerable<string> starts, IEnumerable<(string From, string To)> links)
    {
        var next = links.ToLookup(link => link.From, link => link.To);
        HashSet<string> reached = [];
        for (var pending = new Stack<string>(starts); pending.TryPop(out var node);)
        {
            if (reached.Add(node))
            {
                next[node].ToList().ForEach(pending.Push);
            }
        }

        return reached;
    }

    /// <summary>In the moral graph of the ancestors.</summary>
    public static bool AreSeparated(List<(string From, string To)> arrows, string x, string y, IReadOnlyList<string> given)
    {
        var ancestors = Reach([x, y, .. given], arrows.Select(arrow => (arrow.To, arrow.From)));
        var families = arrows
            .Where(arrow => ancestors.Contains(arrow.To))
            .GroupBy(arrow => arrow.To)
            .Select(family => family.Select(arrow => arrow.From).Append(family.Key).Except(given).ToArray());
        return !Reach([x], families.SelectMany(family => family.SelectMany(one => family.Select(other => (one, other))))).Contains(y);
    }
}
