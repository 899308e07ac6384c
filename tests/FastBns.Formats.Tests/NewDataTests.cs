using System.Globalization;
using FastBns.Fitting;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Formats.Tables;
using FastBns.Inference;
using FastBns.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>A few new rows are read by what the network knows, whether they come as a path or as a dataset.</summary>
public class NewDataTests : Scratch
{
    public static TheoryData<int> Samples => Seeds(30);

    [Theory]
    [InlineData("thousands", "income", "buys", "3900 4200")]
    [InlineData("new-numbers", "Temp", "Fan", "28.5 11.5")]
    public void The_cases_are_read_as_in_training(string name, string column, string target, string numbers)
    {
        var data = Case($"{name}.train.csv");
        var fitted = TableFitter.Fit(Graph(data, $"{column}->{target}"), data, 0, Assert.Fail);
        var expected = Predict(fitted, target, Read($"{column}\n{numbers.Replace(' ', '\n')}\n"));
        foreach (var network in new[] { fitted, Saved(fitted) })
        {
            Assert.Equal(expected, Predict(network, target, ReadFor(network, CasePath($"{name}.csv"))));
            Assert.Equal(expected, Predict(network, target, Case($"{name}.csv")));
        }

        Assert.All(Warnings, warning => Assert.Contains("has no column for", warning));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Any_few_rows_of_the_training_file_get_the_levels_that_they_had(int seed)
    {
        var random = new Random(seed);
        var marks = seed % 2 == 0 ? ",." : ".,";
        var culture = new NumberFormatInfo { NumberDecimalSeparator = marks[..1], NumberGroupSeparator = marks[1..] };
        string[] formats = ["#,0", "0.000", "0.0", "$#,0", "#,0.00 €", "0.0'%'"];
        string Cell(string format) => (format[0] is '#' or '$' ? random.Next(9000) : 9 * random.NextDouble()).ToString(format, culture);
        string Row() =>
            string.Join(';', formats.Select(Cell))
            + string.Create(culture, $";{random.Next(3) * 1000:#,0};{random.Next(2) * 1.5:0.0};{"aB*"[random.Next(3)]}");
        string[] rows = [.. Enumerable.Range(0, 300).Select(_ => Row())];
        const string Header = "A;B;C;D;E;F;G;H;I\n";
        var training = Read(Header + string.Join('\n', rows), new() { MissingValue = ["*"] });
        var network = TableFitter.Fit(Graph(training), training, 0, Assert.Fail);
        Warnings.Clear();
        for (var trial = 0; trial < 20; trial++)
        {
            int[] chosen = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Next(rows.Length))],
                columns = [.. Enumerable.Range(0, 9).Where(column => column == trial % 8 || random.Next(3) == 0)];
            string Part(string line) => string.Join(';', columns.Select(column => line.Trim().Split(';')[column]));
            var path = Save(string.Join('\n', chosen.Select(row => rows[row]).Prepend(Header).Select(Part)));
            var data = new Observations(network, ReadFor(network, path), Warnings.Add);
            Assert.All(columns, column =>
                Assert.Equal(chosen.Select(row => training.Variables[column].Codes[row]), chosen.Select((_, row) => data[column][row]))
            );
        }

        Assert.All(Warnings, warning => Assert.Contains("has no column for", warning));
    }

    [Theory]
    [InlineData("[1200, 2000]|[2001, 5000]", "X;Y\n3.900;a\n1.300;a", "1 0", "")]
    [InlineData("[1200, 2000]|[2001, 5000]", "X;Y\n3,900;a\n1,300;a\n1,400;a\n900;a", "1 0 0 0", "")]
    [InlineData("[1.2, 2]|[2.1, 5]", "X;Y\n3.900;a\n1.300;a", "1 0", "")]
    [InlineData("[300, 2000]|[2001, 90000]", "X;Y\n3.900;a", "1", "")]
    [InlineData("(-inf, 3000)|[3000, inf)", "X;Y\n3.900;a", "1", "")]
    [InlineData("[0, 20]|[21, 5000]", "X;Y\n3.900;a", "0", "decimals or thousands: '3.900' in 'X' .read as 3.9.*-DecimalSeparator")]
    [InlineData("[0, 20]|[21, 5000]", "X;Y\n3.900;a\n2,5;a", "1 0", "")]
    [InlineData("[0, 20]|[21, 5000]", "X;Y\n3.900;2,5", "1", "")]
    [InlineData("[1200, 2000]|[2001, 5000]", "X;Y\n3.9;a\n5100;a", "0 1", "far outside.*3.9 in 'X', which had .1200, 5000.")]
    [InlineData("[0.001, 2]|[2.1, 5]", "X;Y\n0.00001;a\n9;a\n-1;a", "0 1 0", "")]
    [InlineData("[10, 20]|[21, 30]", "X;Y\n51;a", "1", "far outside.*51 in 'X'")]
    [InlineData("[10, 20]|[21, 30]", "X;Y\n25,5;a\nhot;a\n[10, 20];a", "1 2 0", "lacks count as gaps: 'hot'")]
    [InlineData("1|1000|2500", "X;Y\n2.500;a\n1;a", "2 0", "")]
    [InlineData("007|7|a|A", "X;Y\n7;a\n007;a\nA;a\na;a", "1 0 3 2", "")]
    [InlineData("1,5|2,5", "X;Y\n2.50;a", "1", "")]
    [InlineData("$5|$10", "X;Y\n10;a\n€5;a", "1 2", "lacks count as gaps: '€5'")]
    [InlineData("EU|NA", "X;Y\nNA;a", "2", "such a level: 'NA' in 'X'. Put them in quotes")]
    [InlineData("EU|NA", "X;Y\nNA;a\n\"NA\";a", "2 1", "")]
    public void A_network_from_a_file_goes_by_its_levels(string levels, string content, string codes, string warning)
    {
        var labels = levels.Split('|');
        BnNetworkNode x = new("X", labels, [], [.. labels.Select(_ => 1.0 / labels.Length)]),
            y = new("Y", ["a", "2,5"], [], [0.5, 0.5]);
        var network = new BnNetwork("n", [x, y]);
        var data = new Observations(network, ReadFor(network, Save(content)), Warnings.Add);
        Assert.Equal(codes, string.Join(' ', Enumerable.Range(0, data.RowCount).Select(row => data[0][row])));
        Assert.Equal(warning.Length > 0 ? 1 : 0, Warnings.Count);
        Assert.Matches(warning, string.Concat(Warnings));
    }

    [Fact]
    public void Training_does_not_overrule_what_the_new_data_proves()
    {
        var network = Train(Lines("Kg;Y", 60, i => $"{1 + (i % 3)},{i:000};{i % 2}"));
        double KgIn(BnDataset data) => new Observations(network, data, Warnings.Add).VariableOf(0).Measurements[0];
        Assert.Equal(2.125, KgIn(ReadFor(network, Save("Kg,Y\n2.125,0\n1.5,1"))));
        Assert.Equal(2.125, KgIn(ReadFor(network, Save("Kg,Y\n2.125,1.0"))));
        Assert.Equal(2.125, KgIn(ReadFor(network, Save("Kg,Y\n2.125,1"))));
        Assert.Empty(Warnings);
        Assert.Equal(2125, KgIn(ReadFor(network, Save("Kg;Y\n2.125;0"))));
        Predict(network, "Kg", ReadFor(network, Save("Kg;Y\n2.125;0")));
        Assert.Equal(2, Warnings.Count(warning => warning.Contains("far outside")));
    }

    [Fact]
    public void A_number_in_a_query_is_that_number_and_text_is_read_as_in_training()
    {
        var network = Train(Lines("Pay;Y", 60, i => $"{1 + (i / 20)}.{i:000} €;{i % 2},5"));
        int LevelOf(string value, bool isNumber = false)
        {
            var query = new Query(network, ["Y"], [("Pay", value)], [], isNumber ? new HashSet<string> { "Pay" } : null);
            Posterior.Of(query, Sampling.WhereNeeded, new() { Warn = Warnings.Add });
            return query.Levels[0];
        }

        Assert.Equal((3, 3, 3), (LevelOf("3.055"), LevelOf("3.055,00 €"), LevelOf("3055", isNumber: true)));
        Assert.Empty(Warnings);
        Assert.Equal((0, 3), (LevelOf("3.055", isNumber: true), LevelOf("$3055")));
        Assert.Matches("far outside.*3.055 in 'Pay'.*'Pay' has \\$, and had €", string.Concat(Warnings));
    }

    [Fact]
    public void Training_says_when_a_point_may_group_thousands()
    {
        var data = ReadFile(CasePath("thousands.train.csv"), new() { Column = ["income", "buys"] });
        Assert.Equal(1.92, data.Column("income").Measurements[0]);
        Assert.Contains("'1.920' in 'income' was read with decimals", Assert.Single(Warnings));
        Read(Lines("A\tB", 40, i => $"{1 + (i / 10.0):0.000}\t{(i < 5 ? $"{900 + i}" : $"1.{100 + i}")}"));
        Assert.Contains("'1.105' in 'B' was read with decimals", Assert.Single(Warnings[1..]));
    }

    [Fact]
    public void The_intervals_of_a_table_take_numbers()
    {
        var data = Case("intervals.csv");
        var network = TableFitter.Fit(Graph(data, "Years->Leaves"), data, 1, Assert.Fail);
        var answer = Posterior.Of(new Query(network, ["Leaves"], [("Years", "7")], []), Sampling.WhereNeeded, new() { Warn = Assert.Fail });
        Assert.Equal(0.964, answer[1].Probability, 0.0005);
    }

    [Fact]
    public void A_filled_table_is_saved_with_its_numbers()
    {
        var data = Read(File.ReadAllText(CasePath("fill-values.csv")) + ",yes\n");
        var network = TableFitter.Fit(Graph(data, "Temp->Fan"), data, 0, Assert.Fail);
        var filled = Completion.Of(data, network, new());
        var saved = Read(OutputFile.ToText(output => DatasetWriter.Write(filled, output, writesNumbers: true))).Column("Temp");
        Assert.InRange(saved.Measurements[^1], 20, 30);
        Assert.All(data.Column("Temp").Measurements.Zip(saved.Measurements), pair =>
            Assert.True(double.IsNaN(pair.First) || pair.First == pair.Second)
        );
    }

    [Fact]
    public void Filling_a_file_keeps_its_other_columns_and_fills_an_empty_one()
    {
        var content = Lines("Pay;Rich;Age", 60, i => $"{1 + (i / 20)}.{i:000};{(i < 30 ? "no" : "yes")};{20 + i},5");
        var network = Train(content, "Pay->Rich", "Pay->Age");
        var data = NewDataReader.Read(network, Save("Note;Pay;Rich;Age\nx;3.055;;\ny;1.001;;"), Warnings.Add, keepsOthers: true, default);
        var filled = Completion.Of(data, network, new() { Warn = Warnings.Add });
        Assert.Equal(
            "Note,Pay,Rich,Age\nx,3055,yes,72.5\ny,1001,no,27.5\n",
            OutputFile.ToText(output => DatasetWriter.Write(filled, output, writesNumbers: true))
        );
        Assert.Empty(Warnings);

        // A dataset of so few rows holds its numbers as labels, and the network still has them all.
        data = Read("Pay;Rich;Age\n3.055;yes;\n1.001;no;21,5");
        Warnings.Clear();
        filled = Completion.Of(data, network, new() { Warn = Warnings.Add });
        Assert.Equal(
            "Pay,Rich,Age\n3055,yes,72.5\n1001,no,21.5\n",
            OutputFile.ToText(output => DatasetWriter.Write(filled, output, writesNumbers: true))
        );
        Likelihood.Measure(network, data, new() { Warn = Warnings.Add }, []);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void New_rows_need_no_header_if_training_had_none()
    {
        var network = Train(string.Concat(Enumerable.Range(0, 40).Select(i => $"{i % 2},{i % 3}\n")));
        Assert.Equal("V1: 1 / V2: 2", Show(ReadFor(network, Save("1,2"))));
        Assert.Equal("V1: 1 / V2: 2", Show(ReadFor(network, Save("V1,V2\n1,2"))));
    }

    [Fact]
    public void Cut_points_make_the_bins()
    {
        var content = Lines("Age,Pay,Kids", 60, i => $"{20 + i},{i}.5,{i % 4}");
        var data = Read(content, new() { CutPoints = [("age", [40, 60]), ("Kids", [1])] });
        Assert.Equal(["(-inf, 40)", "[40, 60)", "[60, inf)"], data.Column("Age").Levels);
        Assert.Equal([20, 20, 20], data.Column("Age").Codes.CodeCounts.ToArray());
        Assert.Equal((4, 2), (data.Column("Pay").Levels.Count, data.Column("Kids").Levels.Count));
        Assert.Empty(Warnings);

        var network = TableFitter.Fit(Graph(data), data, 0, Assert.Fail);
        Posterior.Of(new Query(network, null, [("Age", "400")], []), Sampling.WhereNeeded, new() { Warn = Warnings.Add });
        Assert.Contains("400 in 'Age', which had [20, 79]", Assert.Single(Warnings));
        Assert.Equal(["[10, 60)", "[60, inf)"], Read(content, new() { CutPoints = [("Age", [10, 60])] }).Column("Age").Levels);
        Assert.Contains("left out: (-inf, 10) of 'Age'", Warnings[^1]);
        Refuses("UnknownColumn", () => Read(content, new() { CutPoints = [("Aeg", [40])] }));
        Refuses("ConflictingColumnOptions", () => Read(content, new() { CutPoints = [("Age", [40])], Categorical = ["Age"] }));
    }

    private BnDataset ReadFor(BnNetwork network, string path) =>
        NewDataReader.Read(network, path, Warnings.Add, keepsOthers: false, default);

    private string[] Predict(BnNetwork network, string target, BnDataset data) =>
        [.. new Predictions(network, target, data, new() { Warn = Warnings.Add }).Rows().Select(row => row.ToString())];

    private BnNetwork Saved(BnNetwork network) =>
        NetworkFiles.Read(Save(OutputFile.ToText(output => NetworkFiles.Write(network, NetworkFormat.Bif, output)), "saved.bif"));

    private BnNetwork Train(string content, params string[] edges)
    {
        var data = DatasetReader.Read(Save(content), new() { Columns = new ColumnOptions { Bins = 4 } });
        return TableFitter.Fit(Graph(data, edges), data, 0, _ => { });
    }
}
