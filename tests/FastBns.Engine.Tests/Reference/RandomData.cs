using FastBns.Data;

namespace FastBns.Tests.Reference;

/// <summary>Seeded tables of the kinds that stress the shortcuts.</summary>
internal static class RandomData
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Noisy functions of earlier columns, among them skewed, deterministic, duplicated, constant, wide and gappy ones.</summary>
    public static BnDataset Categorical(Random random)
    {
        int rows = random.Pick(1, 3, 12, 64, 130, 300, 513, 900),
            count = random.Next(2, 10);
        double skew = random.Pick(0, 0, 0.6, 0.93),
            gaps = random.Pick(0, 0, 0, 0.02, 0.3, 0.7);
        var aroundHub = random.Next(2) == 0;
        List<int[]> columns = [];
        for (var i = 0; i < count; i++)
        {
            int levels = random.Next(14) == 0 ? random.Pick(1, 21, 40, 300) : random.Next(2, 5),
                stride = random.Next(1, 3);
            int[] first = i == 0 ? new int[rows] : columns[aroundHub ? 0 : random.Next(i)],
                second = i == 0 || random.Next(2) == 0 ? new int[rows] : columns[random.Next(i)];
            var noise = i == 0 ? 1 : random.Pick(0, 0.05, 0.3, 0.3, 0.5, 0.5, 0.7);
            columns.Add(
                i > 0 && random.Next(14) == 0
                    ? first
                    :
                    [
                        .. Enumerable
                            .Range(0, rows)
                            .Select(row =>
                                random.NextDouble() >= noise ? (first[row] + (stride * Math.Min(second[row], 1))) % levels
                                : random.NextDouble() < skew ? 0
                                : random.Next(levels)
                            ),
                    ]
            );
        }

        return new BnDataset(
            "random",
            columns.Select(
                (column, i) =>
                {
                    var share = random.Next(3) == 0 ? gaps : 0;
                    return BnVariable.FromLabels(
                        NameOf(i, random),
                        [.. column.Select((code, row) => row > 0 && random.NextDouble() < share ? null : $"v{code}")]
                    );
                }
            )
        );
    }

    /// <summary>A hub whose children stay dependent on it under large sets, so that the search goes deep.</summary>
    public static BnDataset Hub(Random random, int children, int rows, double? noise = null)
    {
        int hubLevels = random.Pick(2, 2, 3, 6),
            levels = random.Pick(2, 3, 4, 9, 20);
        noise ??= random.Pick(0.6, 0.75, 0.85);
        var hub = Enumerable.Range(0, rows).Select(_ => random.Next(hubLevels)).ToArray();
        return new BnDataset(
            "hub",
            Enumerable
                .Range(0, children + 1)
                .Select(i =>
                {
                    var gaps = random.Next(10) == 0 ? 0.05 : 0;
                    return BnVariable.FromLabels(
                        NameOf(i, random),
                        [
                            .. hub.Select(
                                (code, row) =>
                                    row > 0 && random.NextDouble() < gaps
                                        ? null
                                        : $"v{(i == 0 ? code : random.NextDouble() < noise ? random.Next(levels) : code % levels)}"
                            ),
                        ]
                    );
                })
        );
    }

    public static List<double[]> NearCopies(Random random, int count)
    {
        var rows = random.Pick(9, 61, 400);
        List<double[]> columns = [];
        for (var i = 0; i < count; i++)
        {
            var parents = columns.Shuffle(random).Take(random.Next(4)).ToArray();
            var noise = random.Pick(0, 1e-6, 1e-3, 1, 1, 1, 1, 1);
            columns.Add([
                .. Enumerable.Range(0, rows).Select(row => (noise * random.NextDouble()) + parents.Sum(parent => 0.6 * parent[row])),
            ]);
        }

        return columns;
    }

    public static BnDataset Continuous(Random random)
    {
        int rows = random.Pick(30, 101, 400),
            count = random.Next(2, 8);
        List<double[]> columns = [];
        for (var i = 0; i < count; i++)
        {
            var parents = columns
                .Where(_ => random.Next(3) == 0)
                .Select(column => (Values: column, Weight: random.Pick(-0.8, 0.4, 1)))
                .ToArray();
            columns.Add([
                .. Enumerable
                    .Range(0, rows)
                    .Select(row => random.NextDouble() + random.NextDouble() + parents.Sum(parent => parent.Weight * parent.Values[row])),
            ]);
        }

        var gaps = random.Pick(0, 0, 0.05);
        return new BnDataset(
            "random",
            columns.Select(
                (column, i) =>
                    BnVariable.FromNumbers(
                        NameOf(i, random),
                        [.. column.Select(value => i % 2 == 0 && random.NextDouble() < gaps ? double.NaN : value)]
                    )
            )
        );
    }

    /// <summary>Measurements and categories that depend on each other both ways, some with gaps.</summary>
    public static BnDataset Mixed(Random random)
    {
        var rows = random.Pick(40, 150, 300);
        var gaps = random.Pick(0, 0, 0.1, 0.5);
        List<double[]> columns = [];
        List<BnVariable> variables = [];
        for (int i = 0, count = random.Next(3, 8); i < count; i++)
        {
            var parents = columns.Where(_ => random.Next(3) == 0).ToArray();
            var levels = i == 0 ? 0 : random.Pick(0, 0, 2, 3, 4);
            double[] values =
            [
                .. Enumerable.Range(0, rows).Select(row => (4 * random.NextDouble()) + parents.Sum(parent => 0.7 * parent[row])),
            ];
            columns.Add(levels == 0 ? values : Array.ConvertAll(values, value => Math.Floor(value / 1.3) % levels));
            var share = random.Next(3) == 0 ? gaps : 0;
            double[] seen = [.. columns[i].Select((value, row) => row > 0 && random.NextDouble() < share ? double.NaN : value)];
            variables.Add(
                levels == 0
                    ? QuantileBins.Cut(NameOf(i, random), seen, 4)
                    : BnVariable.FromLabels(NameOf(i, random), Array.ConvertAll(seen, value => double.IsNaN(value) ? null : $"v{value}"))
            );
        }

        return new BnDataset("mixed", variables);
    }

    /// <summary>Now and then, two or three tiers that leave some variables out.</summary>
    public static PcSettings WithTiers(this PcSettings settings, BnDataset dataset, Random random)
    {
        var tierOf = dataset.Names().ToLookup(_ => random.Next(4));
        return random.Next(4) > 0 ? settings : settings with { Tier = [[.. tierOf[0]], [.. tierOf[1]], [.. tierOf[2]]] };
    }

    public static PcSettings Settings(Random random) =>
        new()
        {
            Robust = random.Next(3) == 0,
            Alpha = random.Pick(0.05, 0.05, 0.001, 0.3, 0.8),
            Test = random.Pick(
                IndependenceTest.GSquared,
                IndependenceTest.GSquared,
                IndependenceTest.GSquared,
                IndependenceTest.ChiSquared
            ),
            DegreesOfFreedom = random.Pick(
                DegreesOfFreedom.Classic,
                DegreesOfFreedom.Adjusted,
                DegreesOfFreedom.Adjusted,
                DegreesOfFreedom.Expected,
                DegreesOfFreedom.Expected
            ),
            MinRowsPerCell = random.Next(8) == 0 ? 2 : 0,
            MinRowsPerDf = random.Next(8) == 0 ? 10 : 0,
            MaxDepth = random.Next(6) == 0 ? random.Next(3) : null,
            Collider = random.Pick(
                ColliderRule.Sepset,
                ColliderRule.Sepset,
                ColliderRule.Majority,
                ColliderRule.Conservative,
                ColliderRule.MaxP
            ),
        };

    public static T[] Shuffle<T>(this IEnumerable<T> items, Random random)
    {
        T[] all = [.. items];
        random.Shuffle(all);
        return all;
    }

    /// <summary>Up to three parents a node, with lopsided tables that may hold zeros.</summary>
    public static BnNetwork Network(Random random, int count, double zeros = 0)
    {
        List<BnNetworkNode> nodes = [];
        for (var i = 0; i < count; i++)
        {
            var parents = nodes.Shuffle(random).Take(random.Next(4)).ToArray();
            var levels = random.Pick(2, 2, 3, 4);
            double[] table =
            [
                .. Enumerable
                    .Range(0, parents.Aggregate(levels, (cells, parent) => cells * parent.Levels.Count))
                    .Select(_ => random.NextDouble() < zeros ? 0 : 0.02 + Math.Pow(random.NextDouble(), 3)),
            ];
            Networks.Distributions.Normalize(table, levels);
            nodes.Add(
                new(NameOf(i, random), Enumerable.Range(0, levels).Select(level => $"v{level}"), parents.Select(each => each.Name), table)
            );
        }

        return new BnNetwork("random", nodes.Shuffle(random));
    }

    public static BnDataset Any(Random random) => random.Pick(Categorical, Categorical, Continuous, Mixed)(random);

    public static BnDataset WithoutGaps(this BnDataset dataset) =>
        dataset.SelectRows([.. Enumerable.Range(0, dataset.RowCount).Where(row => !dataset.Variables.Any(each => each.IsMissing(row)))]);

    /// <summary>Blanks the given share of the named categories' cells, or of all.</summary>
    public static BnDataset WithGaps(this BnDataset dataset, double share, Random random, params string[] names) =>
        new(
            dataset.Name,
            dataset.Variables.Select(variable =>
                names.Length > 0 && !names.Contains(variable.Name)
                    ? variable
                    : BnVariable.FromLabels(
                        variable.Name,
                        [.. variable.Labels().Select(label => random.NextDouble() < share ? null : label)]
                    )
            )
        );

    public static BnDataset Shuffled(BnDataset dataset, Random random)
    {
        var rows = Enumerable.Range(0, dataset.RowCount).ToArray();
        random.Shuffle(rows);
        var variables = dataset.SelectRows(rows).Variables.ToArray();
        random.Shuffle(variables);
        return new BnDataset(dataset.Name, variables);
    }

    private static string NameOf(int column, Random random) => $"{random.Pick('a', 'B', 'c', 'Z')}{column}";
}
