using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Draws one unbroken series from a network with lags, each row given the rows before it.</summary>
internal static class SeriesSampler
{
    // The rows that are thrown away for each step of lag, while the series forgets its start.
    private const int BurnInPerLag = 100;

    /// <summary>A column for each node of the present, in their order.</summary>
    public static double[][] DrawValues(BnNetwork network, int rowCount, long seed, CancellationToken cancellation)
    {
        int start = BurnInPerLag * network.Lag;
        double[]?[] columns = [.. network.Nodes.Select(node => node.Lag == 0 ? new double[start + rowCount] : null)];
        SeededRandom[] randoms = [.. network.Nodes.Select((_, node) => new SeededRandom(seed, node))];
        int[] presentOf = [.. network.Nodes.Select(node => network.Resolve(node.Column))];
        List<int> order = network.TopologicalOrder();
        Assignment assignment = new(network);
        for (int row = 0; row < start + rowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int node in order)
            {
                int lag = network.Nodes[node].Lag;
                if (lag > 0 && lag <= row)
                {
                    assignment.Values[node] = columns[presentOf[node]]![row - lag];
                    continue;
                }

                assignment.Draw(node, randoms[node]);
                assignment.Values[node] = assignment.MeasurementOf(node)?.Rounded(assignment.Values[node]) ?? assignment.Values[node];
                columns[node]?[row] = double.IsFinite(assignment.Values[node]) ? assignment.Values[node] : throw Unbounded(network, node);
            }
        }

        return [.. columns.OfType<double[]>().Select(column => column[start..])];
    }

    private static BnException Unbounded(BnNetwork network, int node) =>
        new(
            "UnstableNetwork",
            $"{Wording.Quote(network.Nodes[node].Name)} grows without bound in this network. "
                + "Fit it to data imported with -Difference or -RemoveTrend."
        );
}
