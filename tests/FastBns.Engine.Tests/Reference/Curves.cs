namespace FastBns.Tests.Reference;

/// <summary>Tables of measurements whose relations are not straight lines.</summary>
internal static class Curves
{
    public static readonly Func<double, double>[] All =
    [
        x => 0.7 * x * x,
        x => 1.4 * Math.Sin(2 * x),
        x => 1.3 * Math.Tanh(2 * x),
        x => 1.6 * Math.Abs(x),
        x => 0.3 * x * x * x,
        x => Math.Exp(0.7 * x),
    ];

    public static double[] Normal(this Random random, int rows) => Simulation.Column(rows, _ => random.NextNormal());

    public static double[] Standardized(double[] values)
    {
        var mean = values.Average();
        var spread = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(values, value => (value - mean) / spread);
    }

    /// <summary>Each column but the first is a sum of curves of one or two earlier ones, with uniform noise.</summary>
    public static (double[][] Columns, HashSet<string> Arrows) Network(Random random, int count, int rows)
    {
        List<double[]> columns = [];
        HashSet<string> arrows = [];
        for (var node = 0; node < count; node++)
        {
            var values = Simulation.Column(rows, _ => 2.5 * (random.NextDouble() - 0.5));
            foreach (var parent in Enumerable.Range(0, node).Shuffle(random).Take(random.Pick(1, 1, 2)))
            {
                var effect = Standardized(Array.ConvertAll(columns[parent], random.Pick(All).Invoke));
                values = [.. values.Zip(effect, (a, b) => a + (0.8 * b))];
                arrows.Add($"{Simulation.NameOf(parent)} -> {Simulation.NameOf(node)}");
            }

            columns.Add(Standardized(values));
        }

        return ([.. columns], arrows);
    }

    public static double[][] WithGaps(double[][] columns, Random random, double share) =>
        Array.ConvertAll(columns, column => Array.ConvertAll(column, value => random.NextDouble() < share ? double.NaN : value));

    public static BnDataset Shuffled(BnDataset data, Random random) =>
        new("shuffled", data.SelectRows([.. Enumerable.Range(0, data.RowCount).Shuffle(random)]).Variables.Shuffle(random));
}
