namespace FastBns.Tests;

/// <summary>
/// A random network in which a fault can be put. The Anomalies benchmark compiles this file too, so it uses nothing of FastBns.
/// The kinds are linear, curved, skewed, categories, gaps and restless. The last is skewed, and has weak edges and smaller faults beside
/// the true one.
/// </summary>
public sealed class FaultyNetwork
{
    private const int NodeCount = 15;

    private readonly string kind;
    private readonly Random random;
    private readonly double[][] weights;
    private readonly int[][] shapes;
    private readonly double[] spreads = [.. Enumerable.Repeat(1.0, NodeCount)];

    public FaultyNetwork(string kind, int seed)
    {
        this.kind = kind;
        random = new Random(seed);
        var nodes = Enumerable.Range(0, NodeCount).ToArray();
        Names = [.. nodes.Select(node => $"{(char)('A' + random.Next(26))}{node}")];
        Parents = [.. nodes.Select(node => nodes[..node].OrderBy(_ => random.Next()).Take(node < 3 ? 0 : random.Next(1, 4)).ToArray())];
        double DrawWeight(int parent) =>
            (0.7 + (1.5 * random.NextDouble())) * (random.Next(4) == 0 ? -1 : 1) * (kind == "restless" && random.Next(2) == 0 ? 0.1 : 1);
        weights = [.. Parents.Select(own => own.Select(DrawWeight).ToArray())];
        shapes = [.. Parents.Select(own => own.Select(_ => kind == "curved" ? random.Next(4) : 0).ToArray())];

        // Each parent acts in its own standard deviations, so that deep nodes stay moderate.
        foreach (int node in nodes)
        {
            spreads[node] = SpreadOf([.. Enumerable.Range(0, 300).Select(_ => DrawWhole(-1, 0)[node])]);
        }
    }

    public string[] Names { get; }

    public int[][] Parents { get; }

    public string[] Edges => [.. Parents.SelectMany((own, node) => own.Select(parent => $"{Names[parent]}->{Names[node]}"))];

    public static double SpreadOf(double[] values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    /// <summary>Its values are then 0, 1 and 2.</summary>
    public bool IsCategory(int node) => kind == "categories" && node % 3 == 1;

    public double[][] DrawNormal(int rows) => [.. Enumerable.Range(0, rows).Select(_ => Draw(-1, 0))];

    public string ToCsv(double[][] rows)
    {
        string TextOf(double value, int node) =>
            double.IsNaN(value) ? "" : IsCategory(node) ? $"level{value:0}" : FormattableString.Invariant($"{value:0.00000}");
        return string.Join('\n', rows.Select(row => string.Join(',', row.Select(TextOf))).Prepend(string.Join(',', Names)));
    }

    /// <summary>A measurement that has children.</summary>
    public int PickCause()
    {
        int[] causes = [.. Parents.SelectMany(own => own).Distinct().Where(node => !IsCategory(node))];
        return causes[random.Next(causes.Length)];
    }

    /// <summary>A row in which a node is raised by some of its standard deviations. That node never has a gap.</summary>
    public double[] Draw(int cause, double size) =>
        [.. DrawWhole(cause, size).Select((value, node) => kind == "gaps" && node != cause && random.Next(7) == 0 ? double.NaN : value)];

    private double[] DrawWhole(int cause, double size)
    {
        double[] row = new double[NodeCount];
        for (int node = 0; node < NodeCount; node++)
        {
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble()),
                sum = kind is "skewed" or "restless" ? Math.Exp(0.8 * normal) - 1.4 : normal;
            for (int place = 0; place < Parents[node].Length; place++)
            {
                double x = row[Parents[node][place]] / spreads[Parents[node][place]];
                sum += weights[node][place] * shapes[node][place] switch
                {
                    0 => x,
                    1 => 1.5 * Math.Tanh(x),
                    2 => (0.5 * x) + (0.4 * ((x * x) - 1)),
                    _ => Math.Max(0, 2 * x) - 0.8,
                };
            }

            double fault = node == cause ? size : kind == "restless" && random.Next(5) == 0 ? size / 5 : 0;
            row[node] = IsCategory(node) ? Math.Clamp(Math.Round(sum / 2) + 1, 0, 2) : sum + (fault * spreads[node]);
        }

        return row;
    }
}
