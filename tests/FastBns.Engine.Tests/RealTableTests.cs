using FastBns.Learning;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Gaps, tiers, thin tables, bins, copies and hubs.</summary>
public class RealTableTests
{
    private static readonly PcSettings Robust = new() { Robust = true };

    [Fact]
    public void A_sparse_column_removes_no_edge() => Assert.Contains("A -- B", PcStable.Learn(Case("sparse-column.csv")).EdgeText());

    [Fact]
    public void Two_columns_never_seen_together_cost_no_edge_and_make_no_collider()
    {
        var full = Structures.Sample("X:", "Y:X", "A:X", "B:X");
        BnVariable Half(string name, int half) =>
            BnVariable.FromLabels(name, [.. full.Column(name).Labels().Select((label, row) => row % 2 == half ? label : null)]);
        var graph = PcStable.Learn(new BnDataset("split", [full.Column("X"), full.Column("Y"), Half("A", 0), Half("B", 1)]));
        Assert.Equal("A -- X, B -- X, X -- Y", graph.EdgeText());
        Assert.Equal("A -- X -- B", Assert.Single(graph.AmbiguousTriples).ToString());
    }

    [Fact]
    public void A_later_tier_explains_nothing_earlier()
    {
        Assert.DoesNotContain("X -- Y", PcStable.Learn(Case("later-tier.csv")).EdgeText());
        Assert.Contains("X -- Y", PcStable.Learn(Case("later-tier.csv"), new PcSettings { Tier = [["X", "Y"], ["Out"]] }).EdgeText());
    }

    [Fact]
    public void Noise_in_a_thin_table_is_no_discovery_under_the_expected_df()
    {
        BnTestResult Test(PcSettings settings) => BnTestResult.Run(Case("pure-noise.csv"), "X", "Y", ["A", "B", "C"], settings);
        Assert.InRange(Test(new PcSettings()).PValue, 0, 1e-8);

        // As by bnlearn's sp-mi. The sample is a little unlucky: 4,000 permutations give p = 0.03.
        Assert.Equal(0.044, Test(new PcSettings { DegreesOfFreedom = DegreesOfFreedom.Expected }).PValue, 1e-3);
        Assert.True(Test(Robust).Independent);
    }

    [Theory]
    [InlineData("one-flag.csv", "X -- Y, Y -- Z", "bins of 'X', 'Y', 'Z', cut to sit beside 'Coin'")]
    [InlineData("copy.csv", "Grade -- GradeCode, Grade -- Pay", "copies ('Grade' = 'GradeCode')")]
    [InlineData(
        "class-isolated.csv",
        "Kind -- M0, Kind -- M1, Kind -- M2, Kind -- M3, Kind -- M4, Kind -- M5, Kind -- M6, Kind -- M7",
        "thin tables at 'Kind'"
    )]
    public void Robust_is_right_where_the_default_warns(string file, string edges, string doubt)
    {
        var graph = PcStable.Learn(Case(file), Robust);
        Assert.Equal(edges, graph.EdgeText());
        Assert.Empty(graph.Warnings);
        var warning = Assert.Single(PcStable.Learn(Case(file)).Warnings);
        Assert.Contains(doubt, warning);
        Assert.Contains("-Robust", warning);
    }

    [Fact]
    public void Thin_tables_cost_no_edge_even_on_bins() =>
        Assert.Equal(
            8,
            PcStable
                .Learn(Case("class-isolated.csv"), Robust with { Test = IndependenceTest.GSquared })
                .Edges.Count(edge => edge.From == "Kind")
        );

    [Fact]
    public void The_sample_gets_no_warning() => Assert.Empty(PcStable.Learn(Case("alarm.csv")).Warnings);

    [Fact]
    public void Copies_hang_from_the_first_by_name_which_keeps_the_collider()
    {
        var sample = Structures.Sample("P:", "Q:", "C:PQ", "Y:C");
        BnVariable Copy(string name) =>
            BnVariable.FromLabels(name, [.. sample.Column("C").Labels().Select(label => label == "no" ? "z" : "a")]);
        var graph = PcStable.Learn(new BnDataset("copies", [.. sample.Variables, Copy("D"), Copy("E"), Copy("F")]), Robust);
        Assert.Equal("C -> D, C -> E, C -> F, C -> Y, P -> C, Q -> C", graph.EdgeText());
    }

    [Fact]
    public void A_measurement_in_other_units_is_a_copy()
    {
        var random = new Random(1);
        double[] celsius = [.. Enumerable.Range(0, 500).Select(_ => 30 * random.NextDouble())];
        BnVariable Of(string name, Func<double, double> convert) => BnVariable.FromNumbers(name, [.. celsius.Select(convert)]);
        var dataset = new BnDataset(
            "units",
            [Of("C", c => c), Of("F", c => 32 + (1.8 * c)), Of("K", c => c + 273.15), Of("Sales", c => c + (20 * random.NextDouble()))]
        );
        Assert.Equal("C -- F, C -- K, C -- Sales", PcStable.Learn(dataset, Robust).EdgeText());
        Assert.Contains("'C' = 'F'", Assert.Single(PcStable.Learn(dataset).Warnings));
    }

    [Fact]
    public void A_variable_that_another_fixes_keeps_its_own_children()
    {
        var random = new Random(2);
        int[] town = [.. Enumerable.Range(0, 4000).Select(_ => random.Next(9))];
        BnVariable Of(string name, Func<int, int> level) => BnVariable.FromLabels(name, [.. town.Select(each => $"v{level(each)}")]);
        int Noisy(int level, int levels) => random.NextDouble() < 0.5 ? level : random.Next(levels);
        var dataset = new BnDataset(
            "nested",
            [Of("Town", t => t), Of("Region", t => t / 3), Of("Tax", t => Noisy(t / 3, 3)), Of("Shop", t => Noisy(t, 9))]
        );
        Assert.Equal("Region -- Tax, Region -- Town, Shop -- Town", PcStable.Learn(dataset, Robust).EdgeText());
    }

    [Fact]
    public void A_hub_of_45_keeps_its_edges_and_is_named()
    {
        var children = Enumerable.Range(0, 45).Select(i => $"{(char)('À' + i)}:H");
        var graph = PcStable.Learn(Structures.Sample(["H:", .. children]), Robust);
        Assert.Equal(45, graph.Edges.Count(edge => edge.From == "H" || edge.To == "H"));

        // Alpha lets about 5 of the 990 pairs of children through.
        Assert.InRange(graph.Edges.Count, 45, 55);
        Assert.Equal(["H"], graph.BoundedNodes);
        Assert.Contains("'H'", Assert.Single(graph.Warnings));
    }

    [Fact]
    public void A_setting_beside_robust_wins()
    {
        var used = PcStable.Learn(Case("one-flag.csv"), Robust with { Collider = ColliderRule.Sepset }).Settings;
        Assert.Equal(
            (0.005, IndependenceTest.Mixed, DegreesOfFreedom.Expected, ColliderRule.Sepset),
            (used.Alpha, used.Test, used.DegreesOfFreedom, used.Collider)
        );
    }

    [Fact]
    public void The_strength_of_two_measurements_is_their_correlation()
    {
        var random = new Random(3);
        double[] x = [.. Enumerable.Range(0, 4000).Select(_ => random.NextDouble())],
            y = [.. x.Select(value => random.NextDouble() - value)];
        var graph = PcStable.Learn(new BnDataset("line", [BnVariable.FromNumbers("X", x), BnVariable.FromNumbers("Y", y)]));
        var evidence = Assert.Single(Evidence.For(new(graph, null, [("X", "Y")])));
        Assert.Equal(-MathNet.Numerics.Statistics.Correlation.Pearson(x, y), evidence.Strength.Value, 1e-3);
        Assert.Equal((-1, "higher X goes with lower Y"), (evidence.Sign, evidence.Trend));
    }

    [Theory]
    [InlineData("no", "yes", 1)]
    [InlineData("low", "high", 1)]
    [InlineData("10", "9", -1)]
    public void Two_levels_have_a_sign_in_their_natural_order(string low, string high, int sign)
    {
        var sample = Structures.Sample("X:", "Y:X");
        var renamed = BnVariable.FromLabels("Y", [.. sample.Column("Y").Labels().Select(label => label == "no" ? low : high)]);
        Assert.Equal(sign, Assert.Single(PcStable.Learn(new BnDataset("signs", [sample.Column("X"), renamed])).Edges).Sign);
    }

    [Fact]
    public void Labels_without_an_order_have_a_strength_and_no_sign()
    {
        var edges = PcStable.Learn(Case("passengers.csv"), Robust).Edges.ToDictionary(edge => edge.Ends);
        Assert.Null(edges[("Class", "Port")].Sign);
        Assert.InRange(edges[("Class", "Port")].Strength.Value, 0.2, edges[("Class", "Fare")].Strength.Value);
        Assert.Equal(-1, edges[("Class", "Fare")].Sign);
    }
}
