using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

public class ExpectedDfTests
{
    private static readonly PcSettings Expected = new() { DegreesOfFreedom = DegreesOfFreedom.Expected };

    [Theory]
    [InlineData(1600, 4, 0, false)]
    [InlineData(1600, 4, 2, false)]
    [InlineData(1600, 4, 3, false)]
    [InlineData(5000, 2, 8, false)]
    [InlineData(5000, 2, 10, false)]
    [InlineData(300, 3, 3, false)]
    [InlineData(5000, 4, 3, true)]
    public void The_test_holds_its_level_in_thin_tables(int rows, int levels, int setSize, bool skewed)
    {
        var random = new SeededRandom(rows + levels + setSize);
        int Draw(int row) => skewed && random.NextDouble() < 0.8 ? 0 : random.Next(levels);
        var rejections = Enumerable.Range(0, 1000).Count(_ =>
        {
            DiscreteColumn[] columns = [.. Enumerable.Range(0, setSize + 2).Select(_ => DiscreteColumn.Create(rows, levels, Draw))];
            var tester = new DiscreteModel(columns, Expected.TestOptions, new()).CreateTester();
            tester.SelectPair(0, 1);
            return tester.Decide([.. Enumerable.Range(2, setSize)]) == Verdict.Dependent;
        });
        Assert.InRange(rejections, 5, 80);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 60, MemberType = typeof(Tables))]
    public void Every_kernel_gives_the_plain_mean_within_its_limits(int seed)
    {
        var random = new Random(seed);
        var dataset = RandomData.Categorical(random);
        var settings = Expected with { Test = seed % 4 == 0 ? IndependenceTest.ChiSquared : IndependenceTest.GSquared };
        int[] given = [.. Enumerable.Range(2, Math.Min(seed % 3, dataset.Variables.Count - 2))];
        var plain = new PlainTest(dataset, settings).Run(0, 1, given).Df;
        var adjusted = new PlainTest(dataset, new PcSettings()).Run(0, 1, given).Df;
        var columns = Array.ConvertAll(dataset.VariablesByName(), variable => variable.Codes);
        var dfs = Enum.GetValues<Kernel>().Select(kernel =>
        {
            var tester = new DiscreteModel(columns, settings.TestOptions, new() { ForcedKernel = kernel }).CreateTester();
            tester.SelectPair(0, 1);
            return tester.Measure(given).DegreesOfFreedom;
        });
        Assert.Equal(plain, Assert.Single(dfs.Distinct()), 1e-7 * (1 + plain));
        Assert.InRange(plain, 0, ExpectedStatistic.MostPerAdjustedDf * adjusted);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 60, MemberType = typeof(Tables))]
    public void The_limits_hold_the_mean(int seed)
    {
        var random = new Random(seed);
        int[] table = [.. Enumerable.Range(0, 36).Select(_ => random.Next(random.Pick(1, 2, 10, 400)))];
        var expected = new ExpectedStatistic(
            new DiscreteModel([DiscreteColumn.Create(table.Sum(), 1, _ => 0)], Expected.TestOptions, new())
        );
        expected.Margins.Read(table, 3, 4);
        Assert.InRange(expected.Limits().Least, 0.7 * expected.Mean(), expected.Mean());
        Assert.InRange(expected.Limits().Most, expected.Mean(), 1.7 * expected.Mean());
    }

    [Fact]
    public void Two_rare_levels_that_never_meet_are_no_evidence()
    {
        var common = new string('a', 5000);
        Assert.True(BnTestResult.Run(Tables.Of($"X:b{common}", $"Y:{common}b"), "X", "Y", [], Expected).Independent);
    }
}
