using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class DegenerateDataTests
{
    private const string Varied = "aabbaabbababaabbbbaaabab";

    [Fact]
    public void One_column_is_a_graph_of_one_node()
    {
        var graph = PcStable.Learn(Of($"A:{Varied}"));
        Assert.Equal(["A"], graph.Nodes);
        Assert.Empty(graph.Edges);
        Assert.Empty(graph.Warnings);
    }

    [Fact]
    public void One_row_gives_no_edges_and_says_why()
    {
        var graph = PcStable.Learn(Of("A:a", "B:b", "C:c"));
        Assert.Empty(graph.Edges);
        Assert.Contains("lack of evidence", Assert.Single(graph.Warnings));
    }

    [Fact]
    public void A_constant_column_is_isolated_and_a_duplicate_is_joined()
    {
        var graph = PcStable.Learn(Of($"A:{Varied}", $"Copy:{Varied}", $"Same:{new string('k', Varied.Length)}"));
        Assert.Equal("A -- Copy", graph.EdgeText());
        Assert.Matches("'A' = 'Copy'.*A -- Same at depth 0", Assert.Single(graph.Warnings));
    }

    [Fact]
    public void Three_copies_fall_for_lack_of_evidence_with_one_warning()
    {
        var graph = PcStable.Learn(Of($"A:{Varied}", $"B:{Varied}", $"C:{Varied}"));
        Assert.Empty(graph.Edges);
        Assert.Matches("copies .'A' = 'B', 'A' = 'C'.*-Robust", Assert.Single(graph.Warnings));
    }

    [Fact]
    public void A_minimum_rows_rule_is_named_as_the_cause()
    {
        var dataset = Of($"A:{Varied}", $"B:{Varied}");
        Assert.Contains("minimum-rows rule", Assert.Single(PcStable.Learn(dataset, new PcSettings { MinRowsPerCell = 6.1 }).Warnings));
        Assert.Equal("A -- B", PcStable.Learn(dataset, new PcSettings { MinRowsPerCell = 6 }).EdgeText());
    }

    [Fact]
    public void Variables_that_share_no_complete_row_have_a_p_value_of_one()
    {
        var result = BnTestResult.Run(Of("A:abab????", "B:????abab"), "A", "B", [], new PcSettings());
        Assert.Equal((0, 0, 1, 0, true), (result.Statistic, result.DegreesOfFreedom, result.PValue, result.RowCount, result.LacksEvidence));
    }

    [Fact]
    public void Empty_strata_add_no_degrees_of_freedom_and_exact_independence_is_exactly_zero()
    {
        var dataset = Of("X:aaabbbaaabbb", "Y:abcabcabcabc", "S:aaaaaabbbbbb", "T:aaaaaabbbbbb");
        var result = BnTestResult.Run(dataset, "X", "Y", ["S", "T"], new PcSettings());
        Assert.Equal((0, 4, 1), (result.Statistic, result.DegreesOfFreedom, result.PValue));
        Assert.Equal(
            8,
            BnTestResult.Run(dataset, "X", "Y", ["S", "T"], new PcSettings { DegreesOfFreedom = DegreesOfFreedom.Classic }).DegreesOfFreedom
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Collinear_and_constant_measurements_give_no_NaN_at_any_scale(double scale)
    {
        var random = new Random(1);
        double[] a = [.. Enumerable.Range(0, 100).Select(_ => random.NextDouble())],
            b = [.. a.Select(value => value + random.NextDouble())];
        BnVariable Scaled(string name, IEnumerable<double> values) =>
            BnVariable.FromNumbers(name, [.. values.Select(value => value * scale)]);
        var dataset = new BnDataset(
            "",
            [Scaled("A", a), Scaled("B", b), Scaled("Twice", a.Select(value => (2 * value) + 1)), Scaled("Flat", a.Select(_ => 0.1))]
        );
        BnTestResult Test(string x, string y, params string[] given) => BnTestResult.Run(dataset, x, y, given, new PcSettings());
        Assert.True(Test("A", "Twice") is { Independent: false, Statistic: > 100 and < 1000 });
        Assert.True(Test("A", "Flat") is { PValue: 1, LacksEvidence: true });
        Assert.True(Test("A", "B", "Twice") is { PValue: 1, LacksEvidence: true });
        Assert.Equal(Test("A", "B").Statistic / Math.Sqrt(97), Test("A", "B", "Flat").Statistic / Math.Sqrt(96), 1e-12);
        Assert.Equal("A -- Twice", PcStable.Learn(dataset).EdgeText());
    }

    [Fact]
    public void Settings_and_tables_that_cannot_work_are_refused()
    {
        var dataset = Of("A:ab", "B:ab");
        PcSettings[] bad =
        [
            new() { Alpha = 0 },
            new() { Alpha = double.NaN },
            new() { Threads = 0 },
            new() { GroupSize = 0 },
            new() { MaxDepth = -1 },
            new() { MinRowsPerDf = -1 },
        ];
        Assert.All(bad, settings => Refuses("InvalidSetting", () => PcStable.Learn(dataset, settings)));
        Assert.Contains(
            "-Continuous *",
            Refuses("TestDoesNotFitData", () => PcStable.Learn(dataset, new PcSettings { Test = IndependenceTest.FisherZ })).Message
        );
        Refuses("InvalidDataset", () => Of("A:ab", "A:ab"));
        Refuses("InvalidDataset", () => Of("A:ab", "B:a"));
        Refuses("RepeatedVariable", () => BnTestResult.Run(dataset, "A", "B", ["a"], new PcSettings()));
    }
}
