using FastBns.Data;

namespace FastBns.Tests.Reference;

/// <summary>Tables of numbers with a known truth.</summary>
internal static class Simulation
{
    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static double[] Column(int rows, Func<int, double> valueOf) => [.. Enumerable.Range(0, rows).Select(valueOf)];

    /// <summary>Measurements named A, B, C and so on.</summary>
    public static BnDataset Numbers(params double[][] columns) =>
        new("numbers", columns.Select((values, i) => BnVariable.FromNumbers(NameOf(i), values)));

    /// <summary>The same, but that some columns are labels, as an import would give them.</summary>
    public static BnDataset MixedTable(double[][] columns, Func<int, bool> isCategory) =>
        new(
            "mixed",
            columns.Select((values, i) =>
                isCategory(i)
                    ? BnVariable.FromLabels(NameOf(i), [.. values.Select(value => double.IsNaN(value) ? null : $"{(int)value}")])
                    : QuantileBins.Cut(NameOf(i), values, 4)
            )
        );

    public static string NameOf(int column) => column < 26 ? $"{(char)('A' + column)}" : $"V{column}";

    /// <summary>Each column but the first depends on one or two earlier ones. A category is a noisy sum cut into three levels.</summary>
    public static (double[][] Columns, HashSet<(string, string)> Edges) Network(
        Random random,
        int count,
        int rows,
        Func<int, bool> isCategory
    )
    {
        List<double[]> columns = [];
        HashSet<(string, string)> edges = [];
        for (var node = 0; node < count; node++)
        {
            var parents = Enumerable.Range(0, node).Shuffle(random).Take(random.Pick(1, 1, 2)).ToArray();
            var slopes = Array.ConvertAll(parents, _ => random.Pick(-1, 1) * (0.6 + (0.4 * random.NextDouble())));
            var sums = Column(rows, row => random.NextNormal() + parents.Select((parent, i) => slopes[i] * columns[parent][row]).Sum());
            var spread = Math.Sqrt(sums.Average(sum => sum * sum));
            columns.Add(Array.ConvertAll(sums, sum => isCategory(node) ? Math.Clamp(Math.Round(sum / spread), -1, 1) : sum / spread));
            edges.UnionWith(parents.Select(parent => (NameOf(parent), NameOf(node))));
        }

        return ([.. columns], edges);
    }
}
