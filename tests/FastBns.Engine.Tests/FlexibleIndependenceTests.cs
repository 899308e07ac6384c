using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Reference.Simulation;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class FlexibleIndependenceTests
{
    private static readonly PcSettings Flexible = new() { Test = IndependenceTest.Flexible };

    [Theory]
    [InlineData("plain", 0, 300)]
    [InlineData("plain", 1, 1000)]
    [InlineData("plain", 2, 300)]
    [InlineData("plain", 3, 80)]
    [InlineData("plain", 3, 1000)]
    [InlineData("spread", 2, 300)]
    [InlineData("skewed", 3, 300)]
    [InlineData("wild", 3, 300)]
    [InlineData("gaps", 2, 300)]
    [InlineData("one category", 3, 300)]
    [InlineData("two categories", 3, 500)]
    public void It_holds_its_level_given_curved_causes(string kind, int causes, int rows)
    {
        bool Rejects(int seed)
        {
            var random = new Random(seed);
            var given = Enumerable.Range(0, causes).Select(_ => random.Normal(rows)).ToArray();
            double[] Effect(bool isCategory)
            {
                var curves = Array.ConvertAll(given, _ => random.Pick(Curves.All));
                double Noise(int row) => random.NextNormal() * (kind == "spread" ? 0.3 + Math.Abs(given[0][row]) : 0.5);
                var sums = Curves.Standardized(Column(rows, row => Noise(row) + given.Select((cause, i) => curves[i](cause[row])).Sum()));
                sums[0] = kind == "wild" ? 1e6 : sums[0];
                return Array.ConvertAll(sums, sum => isCategory ? Math.Sign(sum) : kind == "skewed" ? Math.Exp(sum) : sum);
            }

            var categories = kind == "one category" ? 1 : kind == "two categories" ? 2 : 0;
            var columns = Curves.WithGaps([Effect(categories > 0), Effect(categories > 1), .. given], random, kind == "gaps" ? 0.1 : 0);
            return !Run(MixedTable(columns, column => column < categories)).Independent;
        }

        Assert.InRange(Enumerable.Range(0, 600).AsParallel().Count(Rejects) / 600.0, 0.005, 0.08);
    }

    [Theory]
    [InlineData("line")]
    [InlineData("bowl")]
    [InlineData("wave")]
    [InlineData("spread")]
    [InlineData("turning slope")]
    [InlineData("category")]
    public void It_finds_a_relation_of_any_simple_shape(string shape)
    {
        bool Rejects(int seed)
        {
            var random = new Random(seed);
            var cause = random.Normal(500);
            var own = random.Normal(500);
            var x = Column(500, row => cause[row] + own[row]);
            var y = Column(500, row =>
                shape switch
                {
                    "line" => (0.25 * own[row]) + random.NextNormal(),
                    "bowl" => (0.25 * own[row] * own[row]) + random.NextNormal(),
                    "wave" => (0.5 * Math.Sin(2 * own[row])) + random.NextNormal(),
                    "spread" => Math.Exp(0.3 * own[row]) * random.NextNormal(),
                    "turning slope" => (0.3 * cause[row] * own[row]) + random.NextNormal(),
                    _ => Math.Abs(own[row]) + random.NextNormal() > 0.8 ? 1 : 0,
                }
            );
            x[0] = 1e9;
            return !Run(MixedTable([x, y, cause], column => column == 1 && shape == "category")).Independent;
        }

        Assert.InRange(Enumerable.Range(0, 50).Count(Rejects), 45, 50);
    }

    [Fact]
    [Trait("Category", "Vector")]
    public void The_order_of_rows_columns_and_ends_changes_nothing_and_categories_are_counted()
    {
        var random = new Random(5);
        var data = MixedTable(Network(random, 5, 301, column => column > 2).Columns, column => column > 2);
        var result = BnTestResult.Run(data, "A", "D", ["B", "C", "E"], Flexible);
        Assert.Equal(result.Statistic, BnTestResult.Run(Curves.Shuffled(data, random), "D", "A", ["E", "C", "B"], Flexible).Statistic);
        Assert.False(result.IsLinear);
        Assert.Equal(BnTestResult.Run(data, "D", "E", [], new()).PValue, BnTestResult.Run(data, "D", "E", [], Flexible).PValue);
    }

    [Fact]
    public void A_constant_a_fixed_column_or_too_few_rows_is_lack_of_evidence()
    {
        var random = new Random(6);
        var x = random.Normal(100);
        Assert.True(Run(Numbers(new double[100], x)).LacksEvidence);
        Assert.True(Run(Numbers(x, random.Normal(100), x)).LacksEvidence);
        Assert.True(Run(Numbers(x[..5], x[..5])).LacksEvidence);
    }

    [Fact]
    public void Pc_and_the_test_of_a_graph_see_curves()
    {
        Assert.Equal("X -- Y", PcStable.Learn(Case("ushape.csv"), Flexible).EdgeText());
        Assert.Equal("a -- b, b -- c, d -- g", PcStable.Learn(Case("outlier2.csv"), Flexible with { Alpha = 0.01 }).EdgeText());
        var rows = new GraphTest(Typed("X->W", "Y->W"), Case("ushape.csv"), [], new() { Robust = true }).Run(Assert.Fail, default);
        Assert.Equal((false, false), (Assert.Single(rows).Holds, rows[0].IsLinear));
    }

    private static BnTestResult Run(BnDataset data) => BnTestResult.Run(data, "A", "B", data.Names()[2..], Flexible);
}
