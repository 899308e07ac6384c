using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>What every graph must keep to, whether it is read, typed or edited.</summary>
internal static class GraphRules
{
    public static string TooManyNodes => $"it has more than {Wording.Count(BnDataset.MaxVariables, "node")}, the limit. Remove some.";

    /// <summary>The first rule that is broken, with a message that can follow a file's name; null if none is.</summary>
    public static (string ErrorId, string Problem)? FindFault(
        IReadOnlyList<string> nodes,
        IReadOnlyList<BnEdge> edges,
        CancellationToken cancellation = default
    )
    {
        if (nodes.Count > BnDataset.MaxVariables)
        {
            return ("InvalidGraph", TooManyNodes);
        }

        Dictionary<string, int> numbers = [];
        foreach (string node in nodes)
        {
            if (!numbers.TryAdd(node, numbers.Count))
            {
                return ("InvalidGraph", $"the node {Wording.Quote(node)} is listed twice. Remove one.");
            }
        }

        if (edges.Any(edge => edge.Lag != 0) && FindClash(nodes) is { } clash)
        {
            return ("InvalidGraph", clash);
        }

        Dictionary<(string, string), BnEdge?> onlyEdgeOf = [];
        List<int>[] parents = [.. nodes.Select(_ => new List<int>())];
        foreach (BnEdge edge in edges)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!numbers.TryGetValue(edge.From, out int from) || !numbers.TryGetValue(edge.To, out int to))
            {
                return ("InvalidGraph", $"the edge {edge} names a node that is not listed. Add the node.");
            }

            if (from == to && edge.Lag == 0)
            {
                return ("InvalidGraph", $"the edge {edge} is a loop. Remove it, or give it a lag.");
            }

            if (edge.Lag is < 0 or > LaggedName.MaxLag || (edge.Lag > 0 && edge.Kind != EdgeKind.Directed))
            {
                string limit = Wording.Number(LaggedName.MaxLag);
                return ("InvalidGraph", $"the edge {edge} cannot have its lag. Give a lag only to an arrow, and from 0 to {limit}.");
            }

            // An arrow each way is left to be found as a cycle.
            bool isJoined = onlyEdgeOf.TryGetValue(edge.Ends, out BnEdge? other),
                isOpposite = other is { Kind: EdgeKind.Directed } && edge.Kind == EdgeKind.Directed && other.Source == edge.To;
            if (isJoined && !isOpposite && other?.CanStandBeside(edge) != true)
            {
                return ("InvalidGraph", $"the edge {edge} joins a pair twice. Keep one edge, or an arrow and a <->.");
            }

            onlyEdgeOf[edge.Ends] = isJoined ? null : edge;
            if (edge is { Kind: EdgeKind.Directed, Lag: 0 })
            {
                parents[to].Add(from);
            }
        }

        List<string> cycle = Dag.FindCycle(Array.ConvertAll(parents, own => own.ToArray())).ConvertAll(node => nodes[node]);
        return cycle.Count == 0
            ? null
            : ("CyclicGraph", $"the arrows {Wording.Cycle(cycle)} form a directed cycle. Remove or reverse one.");
    }

    /// <summary>With lags, the names of the past must be free. The message can follow a file's name; it is null if they are.</summary>
    public static string? FindClash(IReadOnlyList<string> nodes)
    {
        HashSet<string> names = [.. nodes];
        return nodes.FirstOrDefault(node => LaggedName.Parse(node) is { } past && names.Contains(past.Column)) is { } clash
            ? $"the node {Wording.Quote(clash)} has the name that lags give to another's past. Rename it, or give its edges a Lag instead."
            : null;
    }
}
