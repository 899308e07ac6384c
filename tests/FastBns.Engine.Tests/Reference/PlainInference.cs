namespace FastBns.Tests.Reference;

/// <summary>Inference by adding up every joint level of a network.</summary>
internal static class PlainInference
{
    /// <summary>The weight of each level of each node among the joint levels that agree with the evidence, where -1 is a gap.</summary>
    public static double[][] Weights(BnNetwork network, int[] evidence, bool[] isSet = null)
    {
        double[][] weights = [.. network.Nodes.Select(node => new double[node.Levels.Count])];
        foreach (var (levels, weight) in Joint(network, evidence, isSet))
        {
            for (var node = 0; node < levels.Length; node++)
            {
                weights[node][levels[node]] += weight;
            }
        }

        return weights;
    }

    public static IEnumerable<(int[] Levels, double Weight)> Joint(BnNetwork network, int[] evidence, bool[] isSet = null)
    {
        IEnumerable<int[]> all = [[]];
        foreach (var (number, node) in network.Nodes.Index())
        {
            int[] own = evidence[number] < 0 ? [.. Enumerable.Range(0, node.Levels.Count)] : [evidence[number]];
            all = all.SelectMany(start => own.Select(level => (int[])[.. start, level]));
        }

        return all.Select(levels =>
            (
                levels,
                network.Nodes.Select((node, i) => isSet?[i] == true ? 1 : node.Table[CellOf(network, i, levels)]).Aggregate((a, b) => a * b)
            )
        );
    }

    public static int CellOf(BnNetwork network, int node, int[] levels) =>
        network
            .ParentNumbers[node]
            .Append(node)
            .Aggregate(0, (cell, member) => (cell * network.Nodes[member].Levels.Count) + levels[member]);
}
