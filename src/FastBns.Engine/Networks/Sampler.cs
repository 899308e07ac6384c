using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Forward sampling. Each node has its own stream of numbers, so a smaller sample is the start of a larger one.</summary>
internal static class Sampler
{
    public static BnDataset Draw(BnNetwork network, int rowCount, long seed, CancellationToken cancellation = default)
    {
        if ((long)rowCount * network.Nodes.Count > MemoryLimit.Bytes)
        {
            throw new BnException(
                "TooLarge",
                $"{Wording.Count(rowCount, "row")} of '{network.Name}' would not fit in memory. Ask for fewer."
            );
        }

        DiscreteColumn[] columns = new DiscreteColumn[network.Nodes.Count];
        foreach (int number in network.TopologicalOrder())
        {
            cancellation.ThrowIfCancellationRequested();
            BnNetworkNode node = network.Nodes[number];
            DiscreteColumn[] parents = Array.ConvertAll(network.ParentNumbers[number], parent => columns[parent]);
            int levels = node.Levels.Count;
            double[] cumulative = Accumulate(node.Table, levels);
            SeededRandom random = new(seed, number);
            columns[number] = DiscreteColumn.Create(rowCount, levels, row =>
            {
                ReadOnlySpan<double> bounds = cumulative.AsSpan(DiscreteColumn.CombinationOf(parents, row) * levels, levels);
                double draw = random.NextDouble() * bounds[^1];
                int level = 0;
                foreach (double bound in bounds[..^1])
                {
                    level += draw >= bound ? 1 : 0;
                }

                return level;
            });
        }

        return new BnDataset(
            network.Name,
            network.Nodes.Select((node, number) => new BnVariable(node.Name, node.Levels, columns[number]).WithoutUnusedLevels())
        );
    }

    private static double[] Accumulate(double[] table, int levels)
    {
        double[] cumulative = [.. table];
        for (int cell = 0; cell < cumulative.Length; cell++)
        {
            cumulative[cell] += cell % levels == 0 ? 0 : cumulative[cell - 1];
        }

        return cumulative;
    }
}
