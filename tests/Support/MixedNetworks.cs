using FastBns.Data;
using FastBns.Fitting;

namespace FastBns.Tests;

/// <summary>Regression networks with every kind of node, fitted to seeded simulations.</summary>
internal static class MixedNetworks
{
    public static BnGraph Dag(params string[] arrows)
    {
        BnEdge[] edges = [.. arrows.Select(arrow => arrow.Split('>')).Select(ends => new BnEdge(ends[0], ends[1], EdgeKind.Directed))];
        return new BnGraph("dag", edges.SelectMany(edge => new[] { edge.From, edge.To }).Distinct(), edges);
    }

    public static BnVariable Measured(string name, IEnumerable<double> values) => QuantileBins.Cut(name, [.. values], 4);

    public static BnVariable Labelled<T>(string name, IEnumerable<T> values) =>
        BnVariable.FromLabels(name, [.. values.Select(value => $"{value}")]);

    public static BnNetwork Fit(BnGraph graph, BnDataset data, int threads = 2, Action<string> warn = null) =>
        new FitRequest { Model = NetworkModel.Regression }.Fit(graph, data, new() { Threads = threads, Warn = warn ?? (_ => { }) });

    public static BnGraph VariedDag() =>
        Dag(
            "group>x",
            "x>bent",
            "x>wide",
            "x>flag",
            "bent>flag",
            "flag>rain",
            "group>kind",
            "flag>kind",
            "kind>count",
            "x>count",
            "x>cost",
            "cost>visits"
        );

    /// <summary>It has a curve, uneven and skewed noise, a floor, a pile, whole numbers, a logistic node and a table.</summary>
    public static BnDataset VariedData(int rows, int seed)
    {
        var random = new SeededRandom(seed, 0);
        T[] Column<T>(Func<int, T> valueOf) => [.. Enumerable.Range(0, rows).Select(valueOf)];
        var group = Column(_ => random.Next(3));
        var x = Column(row => group[row] - 1 + random.NextNormal());
        var bent = Column(row => (x[row] * x[row] / 2) + (0.5 * random.NextNormal()));
        var wide = Column(row => x[row] - (Math.Exp(0.3 * x[row]) * (1 + Math.Log(1 - random.NextDouble()))));
        var flag = Column(row => random.NextDouble() < 1 / (1 + Math.Exp(1 - x[row] - (bent[row] / 2))) ? 1 : 0);
        var rain = Column(row => Math.Max(0, (2 * flag[row]) - 0.5 + (2 * random.NextNormal())));
        var kind = Column(row => random.NextDouble() < 0.6 ? (group[row] + flag[row]) % 3 : random.Next(3));
        var count = Column(row => Math.Round(40 + (5 * kind[row]) + (4 * x[row]) + (3 * random.NextNormal())));
        var cost = Column(row => random.NextDouble() < 1 / (1 + Math.Exp(-x[row])) ? 0 : Math.Exp(3 + (x[row] + random.NextNormal()) / 2));
        var visits = Column(row => Poisson(1 + Math.Sqrt(cost[row]) / 2, random.NextDouble));
        return new BnDataset(
            "varied",
            [
                Labelled("group", group.Select(level => $"g{level}")),
                Measured("x", x),
                Measured("bent", bent),
                Measured("wide", wide),
                Labelled("flag", flag.Select(level => level == 1 ? "yes" : "no")),
                Measured("rain", rain),
                Labelled("kind", kind),
                Measured("count", count),
                Measured("cost", cost),
                Measured("visits", visits),
            ]
        );
    }

    public static double Poisson(double mean, Func<double> nextShare)
    {
        var count = 0;
        for (var left = mean + Math.Log(1 - nextShare()); left > 0; left += Math.Log(1 - nextShare()))
        {
            count++;
        }

        return count;
    }

    public static BnNetwork Varied { get; } = Fit(VariedDag(), VariedData(4000, 1));

    public static BnDataset WithGaps(BnDataset data, double share, int seed)
    {
        var random = new Random(seed);
        BnVariable Punched(BnVariable column) =>
            column.Measurements is { } values
                ? Measured(column.Name, values.Select(value => random.NextDouble() < share ? double.NaN : value))
                : BnVariable.FromLabels(
                    column.Name,
                    [.. Enumerable.Range(0, column.Length).Select(row => random.NextDouble() < share ? null : column.TextOf(row))]
                );
        return new BnDataset(data.Name, data.Variables.Select(Punched));
    }
}
