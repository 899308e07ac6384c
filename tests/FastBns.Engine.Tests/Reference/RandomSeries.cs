using FastBns.Data;

namespace FastBns.Tests.Reference;

/// <summary>Series with known links, and their lagged tables made by hand.</summary>
internal static class RandomSeries
{
    /// <summary>Each column follows its own last value. Each but the first also follows an earlier column, up to two rows back.</summary>
    public static (BnDataset Data, string Edges) Linked(int seed, int count, int rows, Func<int, bool> isCategory)
    {
        var random = new Random(seed);
        List<double[]> columns = [];
        List<BnEdge> edges = [];
        for (var node = 0; node < count; node++)
        {
            var (parent, lag, slope) = (random.Next(node), random.Next(3), node == 0 ? 0 : random.Pick(-0.8, 0.8));
            var values = new double[rows];
            for (var row = 2; row < rows; row++)
            {
                var sum = (0.6 * values[row - 1]) + (node == 0 ? 0 : slope * columns[parent][row - lag]) + random.NextNormal();
                values[row] = isCategory(node) ? Math.Sign(sum) : sum;
            }

            columns.Add(values);
            edges.AddRange(node == 0 ? [Arrow(0, 1, 0)] : [Arrow(node, 1, node), Arrow(parent, lag, node)]);
        }

        var kept = columns.Select(column => column[20..]).ToArray();
        var data = Enumerable.Range(0, count).Any(isCategory) ? Simulation.MixedTable(kept, isCategory) : Simulation.Numbers(kept);
        return (data, string.Join(", ", BnEdge.InOrder(edges)));
    }

    public static double[] Autoregression(Random random, int rows, double slope, Func<int, double> push = null)
    {
        var values = new double[rows];
        for (var row = 1; row < rows; row++)
        {
            values[row] = (slope * values[row - 1]) + (push?.Invoke(row) ?? 0) + random.NextNormal();
        }

        return values;
    }

    public static BnDataset BrokenEvery(this BnDataset data, int rows) =>
        new(data.Name, data.Variables) { Breaks = [.. Enumerable.Range(0, data.RowCount).Select(row => row % rows == 0)] };

    public static int[] PresentRows(BnDataset data, int lag) =>
        [
            .. Enumerable
                .Range(lag, data.RowCount - lag)
                .Where(row => Enumerable.Range(0, lag).All(back => data.Breaks?[row - back] != true)),
        ];

    /// <summary>Every measurement at every lag.</summary>
    public static BnDataset ByHand(BnDataset data, int lag) =>
        new(
            "by hand",
            from variable in data.VariablesByName()
            from back in Enumerable.Range(0, lag + 1)
            select BnVariable.FromNumbers(
                back == 0 ? variable.Name : $"{variable.Name}[t-{back}]",
                [.. PresentRows(data, lag).Select(row => variable.Measurements[row - back])]
            )
        );

    private static BnEdge Arrow(int from, int lag, int to) =>
        new BnEdge("", Simulation.NameOf(to), EdgeKind.Directed).StartingAt(new LaggedName(Simulation.NameOf(from), lag));
}
