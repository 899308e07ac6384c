using FastBns.Data;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class MixedTests
{
    private static readonly PcSettings Mixed = new() { Test = IndependenceTest.Mixed };

    // From R 4.2.2 on the complete rows: anova(lm(Y ~ S), lm(Y ~ S + X)), with Class:Sex for two categories in S,
    // and with test = "Wilks" on the indicators of Port where both ends are categories.
    [Theory]
    [InlineData("Age", "Fare", "", 1.34748732724e-44)]
    [InlineData("Age", "Fare", "Class Sex", 0.947107127289)]
    [InlineData("Fare", "Port", "Age Class", 0.26820187446)]
    [InlineData("Port", "Class", "Fare Sex", 4.75831453720e-29)]
    public void The_p_value_is_that_of_R_from_either_end(string x, string y, string given, double expected)
    {
        var passengers = Case("passengers.csv");
        var set = given.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var result = BnTestResult.Run(passengers, x, y, set, Mixed);
        Assert.Equal(1, result.PValue / expected, 1e-8);
        Assert.Equal(result.PValue, BnTestResult.Run(passengers, y, x, set, Mixed).PValue);
    }

    [Theory]
    [MemberData(nameof(Seeds), 40, MemberType = typeof(Tables))]
    public void A_test_is_the_plain_one(int seed)
    {
        var dataset = RandomData.Mixed(new Random(seed));
        var names = dataset.Names().Order(StringComparer.Ordinal).ToArray();
        var expected = new PlainTest(dataset, Mixed).Run(0, 1, [.. Enumerable.Range(2, names.Length - 2)]);
        var result = BnTestResult.Run(dataset, names[0], names[1], names[2..], Mixed);
        Assert.Equal(expected.Df, result.DegreesOfFreedom);
        Assert.Equal(expected.Statistic, result.Statistic, 1e-6);
    }

    [Fact]
    public void Categories_alone_get_g_squared()
    {
        var passengers = Case("passengers.csv");
        var counted = BnTestResult.Run(passengers, "Port", "Survived", ["Class"], new PcSettings());
        var mixed = BnTestResult.Run(passengers, "Port", "Survived", ["Class"], Mixed);
        Assert.Equal(
            (counted.Statistic, counted.DegreesOfFreedom, counted.PValue),
            (mixed.Statistic, mixed.DegreesOfFreedom, mixed.PValue)
        );
    }

    [Fact]
    public void A_category_of_thousands_of_levels_is_tested_on_them_all()
    {
        var random = new Random(1);
        int[] site = [.. Enumerable.Range(0, 12_000).Select(row => row % 3000)];
        BnVariable Measured(string name) => QuantileBins.Cut(name, [.. site.Select(s => (s % 7) + random.NextDouble())], 4);
        var dataset = new BnDataset("sites", [BnVariable.FromLabels("Site", [.. site.Select(s => $"s{s}")]), Measured("X"), Measured("Y")]);
        Assert.Equal("Site -- X, Site -- Y", PcStable.Learn(dataset, Mixed).EdgeText());
        Assert.Equal(2999, BnTestResult.Run(dataset, "Site", "X", [], Mixed).DegreesOfFreedom);
    }
}
