using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Forward sampling. Each node has its own stream of numbers, so a smaller sample is the start of a larger one.</summary>
internal static class Sampler
{
    public static BnDataset Draw(BnNetwork network, int rowCount, long seed, CancellationToken cancellation = default)
    {
        bool hasOnlyTables = network.HasOnlyTables;
        if ((long)rowCount * network.Nodes.Count * (hasOnlyTables && network.Lag == 0 ? 1 : 1 + sizeof(double)) > MemoryLimit.Bytes)
        {
            throw new BnException(
                "TooLarge",
                $"{Wording.Count(rowCount, "row")} of '{network.Name}' would not fit in memory. Ask for fewer."
            );
        }

        return network.Lag > 0 ? ToDataset(network, SeriesSampler.DrawValues(network, rowCount, seed, cancellation))
            : hasOnlyTables ? DrawFromTables(network, rowCount, seed, cancellation)
            : ToDataset(network, DrawValues(network, rowCount, seed, cancellation));
    }

    /// <summary>A column for each node of any kind, with its measurements or the numbers of its levels.</summary>
    public static double[][] DrawValues(BnNetwork network, int rowCount, long seed, CancellationToken cancellation)
    {
        double[][] columns = new double[network.Nodes.Count][];
        Assignment assignment = new(network);
        foreach (int node in network.TopologicalOrder())
        {
            SeededRandom random = new(seed, node);
            double[] column = columns[node] = new double[rowCount];
            for (int row = 0; row < rowCount; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (int parent in network.ParentNumbers[node])
                {
                    assignment.Values[parent] = columns[parent][row];
                }

                assignment.Draw(node, random);
                column[row] = assignment.MeasurementOf(node)?.Rounded(assignment.Values[node]) ?? assignment.Values[node];
            }
        }

        return columns;
    }

    /// <summary>As an import would give it, with bins for the measurements if there are categories too.</summary>
    private static BnDataset ToDataset(BnNetwork network, double[][] columns)
    {
        bool isContinuous = network.Nodes.All(node => node.IsContinuous);
        BnVariable VariableOf(BnNetworkNode node, double[] values) =>
            isContinuous ? new BnVariable(node.Name, values)
            : node.IsContinuous ? QuantileBins.Cut(node.Name, values, MeasurementBins.UsualCount)
            : new BnVariable(node.Name, node.Levels, DiscreteColumn.Create(values.Length, node.LevelCount, row => (int)values[row]));
        return new BnDataset(network.Name, network.PresentNodes.Zip(columns, VariableOf).Select(each => each.WithoutUnusedLevels()));
    }

    private static BnDataset DrawFromTables(BnNetwork network, int rowCount, long seed, CancellationToken cancellation)
    {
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
