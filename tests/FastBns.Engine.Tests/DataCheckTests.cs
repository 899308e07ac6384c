using FastBns.Formats.Columns;
using FastBns.Formats.Tables;
using FastBns.Learning;
using FastBns.Tests.Reference;
using static FastBns.Tests.Reference.Simulation;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class DataCheckTests
{
    public static TheoryData<int> Cases => Seeds(12);

    [Theory]
    [InlineData("outlier.csv", "'b' (row 6).")]
    [InlineData("outlier2.csv", "'b' (row 6), 'e' (row 6).")]
    [InlineData("spike.csv", "'disk' (rows 1501, 1502, 1503, 1504, 1505)")]
    [InlineData("sum.csv", "'total' (by 'a', 'b', 'c', 'd').")]
    [InlineData("independent-series.csv", "The rows are not independent: 's1', 's2', 's3' and 5 more")]
    [InlineData("integer-temp.csv", "'Temp' (22 values) were taken as labels, which can hide edges. Name amounts in Import-BnDataset")]
    public void Every_learner_gives_one_warning(string file, string expected)
    {
        var dataset = Case(file);
        var bootstrap = new Bootstrap(dataset, new ScoreLearner(new()), new(1));
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(2), tally.Add, new());
        BnGraph[] graphs =
        [
            PcStable.Learn(dataset),
            PcStable.Learn(dataset, new() { Robust = true }),
            ScoreSearch.Learn(dataset),
            bootstrap.Consensus(tally, 0.5, TimeSpan.Zero),
        ];
        Assert.All(graphs, graph => Assert.Contains(expected, Assert.Single(graph.Warnings)));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Clean_tables_are_quiet_however_they_are_sorted(int seed)
    {
        var random = new Random(seed);
        bool IsCategory(int column) => column % 3 <= (seed % 3) - 1 || seed % 4 == 3;
        var rows = random.Pick(60, 400, 3000);
        var (columns, _) = Network(random, 9, rows, IsCategory);
        columns[2] = IsCategory(2) ? columns[2] : Array.ConvertAll(columns[2], Math.Exp);
        columns[5] = IsCategory(5) ? columns[5] : Array.ConvertAll(columns[5], value => Math.Max(0, value - 1));
        var dataset = MixedTable(columns, IsCategory);
        var all = Enumerable.Range(0, rows);
        IEnumerable<int>[] orders =
        [
            all,
            .. columns.Select(key => all.OrderBy(row => key[row])),
            all.OrderByDescending(row => columns[3][row]).ThenBy(row => columns[1][row]),
            columns.Aggregate(all.OrderBy(_ => 0), (sorted, key) => sorted.ThenBy(row => key[row])),
        ];
        Assert.All(orders, order => Assert.Equal("", WarningOf(dataset.SelectRows([.. order]))));
    }

    [Theory]
    [InlineData(40, 1, 60)]
    [InlineData(1000, 1, -20)]
    [InlineData(1000, 5, 15)]
    [InlineData(1000, 60, -999)]
    [InlineData(50_001, 1, 1e200)]
    public void Wild_values_are_found_alone_and_in_groups(int rows, int count, double value)
    {
        var random = new Random(rows);
        var wild = Column(rows, row => row >= rows - count ? value : row % 7 == 0 ? double.NaN : random.NextNormal());
        var warning = WarningOf(Numbers(Column(rows, _ => 1e9 + random.NextNormal()), wild));
        Assert.Matches($@"edges: 'B' \(rows? {rows - count + 1}\b[^']*$", warning);
    }

    [Theory]
    [InlineData(0.5, 1000, false)]
    [InlineData(1, 100, false)]
    [InlineData(0.9, 100_000, false)]
    [InlineData(0.9, 1000, true)]
    public void Series_are_found_also_beside_a_time_and_within_groups(double memory, int rows, bool asCategories)
    {
        var random = new Random(1);
        double[] Series()
        {
            var last = 0.0;
            var values = Column(rows, _ => last = (memory * last) + random.NextNormal());
            return asCategories ? Array.ConvertAll(values, value => (double)Math.Sign(value)) : values;
        }

        double[][] columns = [Column(rows, row => 2 * row / rows), Column(rows, row => row % (rows / 2)), Series(), Series()];
        var dataset = MixedTable(columns, column => column == 0 || (asCategories && column > 1));
        Assert.Contains("not independent: 'C', 'D' follow", WarningOf(dataset));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    public void Series_that_take_turns_are_found_and_turns_alone_are_quiet(double memory, bool hasDay)
    {
        var random = new Random(1);
        double[] Series()
        {
            var last = new double[5];
            return Column(2000, row => last[row % 5] = (memory * last[row % 5]) + (row % 5 * (1 - memory)) + random.NextNormal());
        }

        var day = Column(2000, row => hasDay ? row / 5 : random.NextNormal());
        double[][] columns = [Column(2000, row => row % 5), Series(), Series(), day];
        Assert.Equal(memory > 0, WarningOf(MixedTable(columns, column => column == 0)).Contains("not independent: 'B', 'C' follow"));
    }

    [Fact]
    public void Rows_written_out_by_their_counts_are_no_series()
    {
        var random = new Random(1);
        var cells = Enumerable.Range(0, 32).Shuffle(random).SelectMany(cell => Enumerable.Repeat(cell, random.Next(10, 60))).ToArray();
        double[][] columns = [.. Enumerable.Range(0, 5).Select(bit => Column(cells.Length, row => (cells[row] >> bit) & 1))];
        Assert.Equal("", WarningOf(MixedTable(columns, _ => true)));
    }

    [Theory]
    [InlineData("mean", 0, "'D' (by 'A', 'B', 'C')")]
    [InlineData("mean", 70, "'D' (by 'A', 'B', 'C')")]
    [InlineData("product", 0, "'D' (by 'A', 'B')")]
    [InlineData("copy", 0, "'D' (by 'B')")]
    [InlineData("noisy", 0, null)]
    public void A_measurement_that_others_fix_is_named_despite_rounding_and_gaps(string rule, int otherColumns, string expected)
    {
        var random = new Random(1);
        double[][] parts = [.. Enumerable.Range(0, 3 + otherColumns).Select(_ => Column(800, _ => 50 + (10 * random.NextNormal())))];
        double ValueOf(double a, double b, double c) =>
            rule switch
            {
                "mean" => (a + b + c) / 3,
                "product" => a * b,
                "copy" => (1.8 * b) + 32,
                _ => a + b + c + random.NextNormal(),
            };
        var result = Column(800, row => row % 9 == 0 ? double.NaN : Math.Round(ValueOf(parts[0][row], parts[1][row], parts[2][row]), 1));
        var warning = WarningOf(Numbers([.. parts[..3], result, .. parts[3..]]));
        Assert.Equal(expected, warning == "" ? null : warning.Split(": ")[1].Split('.')[0]);
    }

    [Fact]
    public void A_category_is_fixed_by_a_cut_or_by_other_categories_and_a_total_by_its_items()
    {
        var random = new Random(1);
        double[] Item() => Column(900, _ => random.Next(1, 6));
        double[] age = Column(900, _ => 80 * random.NextDouble()),
            first = Item(),
            second = Item();
        double[] Both(Func<double, double, double> rule) => [.. first.Zip(second, rule)];
        double[] isAdult = Array.ConvertAll(age, years => years < 18 ? 0.0 : 1),
            total = Both((a, b) => (5 * a) + (3 * b));
        Assert.Contains("'B' (by 'A')", WarningOf(MixedTable([age, isAdult], column => column == 1)));
        Assert.Contains("'C' (by 'A', 'B')", WarningOf(MixedTable([first, second, Both(Math.Max)], _ => true)));
        Assert.Contains("'C' (by 'A', 'B')", WarningOf(MixedTable([first, second, total], column => column < 2)));
        double[][] items = [first, second, Item(), Item()];
        var sum = Column(900, row => items.Sum(item => item[row]));
        Assert.Contains("'E' (by 'A', 'B', 'C', 'D')", WarningOf(MixedTable([.. items, sum], _ => true)));
    }

    [Fact]
    public void Whole_numbers_are_quiet_once_the_user_has_said_what_they_are()
    {
        BnDataset Read(ColumnOptions columns) => DatasetReader.Read(CasePath("integer-temp.csv"), new() { Columns = columns });
        Assert.Empty(ScoreSearch.Learn(Read(new() { Categorical = ["Temp"] })).Warnings);
        var asAmounts = ScoreSearch.Learn(Read(new() { Continuous = ["Temp"] }));
        Assert.Empty(asAmounts.Warnings);
        Assert.Contains(("Fire", "Temp"), asAmounts.Edges.Select(edge => edge.Ends));
        Assert.Contains("-Continuous", WarningOf(Read(new()).Split(0.8, 1)[0]));
    }

    [Fact]
    public void A_curve_that_no_line_finds_is_not_called_independent()
    {
        var dataset = Case("ushape.csv");
        foreach (var graph in new[] { PcStable.Learn(dataset), ScoreSearch.Learn(dataset) })
        {
            var reason = Evidence.For(new(graph, null, [("X", "Y")]))[0].Reason;
            Assert.Contains("Only straight lines were tested", reason);
            Assert.DoesNotContain("independent", reason);
        }

        Assert.True(BnTestResult.Run(dataset, "X", "Y", [], new()).IsLinear);
        var categories = Structures.Sample("A:", "B:");
        Assert.False(BnTestResult.Run(categories, "A", "B", [], new()).IsLinear);
        Assert.StartsWith("They are independent", Evidence.For(new(PcStable.Learn(categories), null, [("A", "B")]))[0].Reason);
    }

    private static string WarningOf(BnDataset dataset) => string.Concat(ScoreSearch.Learn(dataset, new() { Effort = 0 }).Warnings);
}
