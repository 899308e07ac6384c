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

        Dictionary<(string, string), BnEdge?> onlyEdgeOf = [];
        List<int>[] parents = [.. nodes.Select(_ => new List<int>())];
        foreach (BnEdge edge in edges)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!numbers.TryGetValue(edge.From, out int from) || !numbers.TryGetValue(edge.To, out int to))
            {
                return ("InvalidGraph", $"the edge {edge} names a node that is not listed. Add the node.");
            }

            if (from == to)
            {
                return ("InvalidGraph", $"the edge {edge} is a loop. Remove it.");
            }

            // An arrow each way is left to be found as a cycle.
            bool isJoined = onlyEdgeOf.TryGetValue(edge.Ends, out BnEdge? other),
                isOpposite = other is { Kind: EdgeKind.Directed } && edge.Kind == EdgeKind.Directed && other.From == edge.To;
            if (isJoined && !isOpposite && other?.CanStandBeside(edge) != true)
            {
                return ("InvalidGraph", $"the edge {edge} joins a pair twice. Keep one edge, or an arrow and a <->.");
            }

            onlyEdgeOf[edge.Ends] = isJoined ? null : edge;
            if (edge.Kind == EdgeKind.Directed)
            {
                parents[to].Add(from);
            }
        }

        List<string> cycle = Dag.FindCycle(Array.ConvertAll(parents, own => own.ToArray())).ConvertAll(node => nodes[node]);
        return cycle.Count == 0
            ? null
            : ("CyclicGraph", $"the arrows {Wording.Cycle(cycle)} form a directed cycle. Remove or reverse one.");
    }
}
