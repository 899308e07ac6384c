using System.Globalization;
using System.Text;
using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>What the cells of a table are taken to mean.</summary>
public class ValueTests : Scratch
{
    [Fact]
    public void Spellings_of_one_value_are_one_level()
    {
        Assert.Equal("A: 3 3 3 3 0 0 / B: é é é é a a", Show(Read("A;B\n3;é\n3.0;e\u0301\n3,00; é\n+3;é\n-0;a\n0;a\n")));
        Assert.Empty(Warnings);
        Assert.Equal(
            2,
            Read("A\n12345678901234567890\n12345678901234567891\n", options: new() { HasHeader = true }).Variables[0].Levels.Count
        );
    }

    [Fact]
    public void Labels_that_differ_in_case_are_merged_aloud_or_kept_apart()
    {
        const string Content = "Answer\nyes\nYes\nYes\nno\n";
        Assert.Equal("Answer: Yes Yes Yes no", Show(Read(Content)));
        Assert.Contains("'yes' = 'Yes' in 'Answer'", Assert.Single(Warnings));
        Assert.Equal("Answer: yes Yes Yes no", Show(Read(Content, new() { CaseSensitive = true })));
    }

    [Theory]
    [InlineData("A;B\nno;1\nｎｏ;１\n", "A: no no / B: 1 1", "case or width")]
    [InlineData("A;B\nno;1\nno.;1\n", "A: no no. / B: 1 1", "'no' and 'no.' in 'A'")]
    [InlineData("A;B\nno;1\nno;1\nTotal;2\n\n", "A: no no Total / B: 1 1 2", "line 4, says 'Total'")]
    [InlineData("A:B\nx:y\nx:z\n", "A:B: x:y x:z", "-Delimiter")]
    public void Likely_slips_are_pointed_out(string content, string table, string warning)
    {
        Assert.Equal(table, Show(Read(content)));
        Assert.Contains(warning, Assert.Single(Warnings));
    }

    [Fact]
    public void Missing_values_get_one_warning_and_None_is_a_level()
    {
        Assert.Equal(
            "A: ? ? ? ? None NA Na / B: ? ? x x x x ?",
            Show(Read("A,B\nNA,N/A\n,NaN\nNULL,x\n?,x\nNone,x\n\"NA\",x\nNa,\"\"\n", new() { CaseSensitive = true }))
        );
        Assert.Contains("missing values in 'A' (4), 'B' (3)", Assert.Single(Warnings));
    }

    [Fact]
    public void MissingValue_replaces_the_list_for_labels_and_for_numbers()
    {
        Assert.Equal(
            "A: NA ? ? / B: ? 1 ?",
            Show(Read("A,B\nNA,-99.0\n\"unknown\",1\nUnknown,-99\n", new() { MissingValue = ["unknown", "-99"] }))
        );
        Assert.Equal(
            100,
            Read(Lines("M", 1000, i => $"{(i % 10 == 9 ? -99 : i + 0.5)}"), new() { MissingValue = ["-99"] }).Variables[0].MissingCount
        );
    }

    [Theory]
    [InlineData("1,5|2,25|-3e2", ';', "1.5 2.25 -300")]
    [InlineData("1.234,5|1.234|999", ';', "1234.5 1234 999")]
    [InlineData("1,234.5|1,234|999", '\t', "1234.5 1234 999")]
    [InlineData("1,234|2,345|999", ';', "1.234 2.345 999")]
    [InlineData("1.234|2.345|999", '\t', "1.234 2.345 999")]
    [InlineData("1,234,567|1,234|0", '\t', "1234567 1234 0")]
    [InlineData("$1.50|−2|12 345,5 €", '\t', "1.5 -2 12345.5")]
    [InlineData(".5|\"NA\"|12.5%", '\t', "0.5 ? 12.5")]
    public void Numbers_are_read_as_people_write_them(string values, char delimiter, string expected) =>
        Assert.StartsWith(
            $"M: {expected} /",
            Show(
                Read(
                    $"M{delimiter}K\n" + string.Concat(values.Split('|').Select(value => $"{value}{delimiter}1\n")),
                    new() { Continuous = ["M"] }
                )
            )
        );

    [Theory]
    [InlineData(40)]
    [InlineData(2000)]
    public void A_number_that_could_have_decimals_or_thousands_is_refused_until_the_user_says(int rows)
    {
        var content = Lines("M\tK", rows, i => $"{(i == 0 ? "999" : $"{1 + (i / 1000)},{i % 1000:000}")}\t1");
        Assert.Matches("line 3: '1,001' in 'M'.*-DecimalSeparator", Refuses("AmbiguousNumber", () => Read(content)).Message);
        Assert.Equal([999, 1001], Read(content, new() { DecimalSeparator = '.', Continuous = ["M"] }).Variables[0].Values[..2]);
        Assert.Equal([999, 1.001], Read(content, new() { DecimalSeparator = ',' }).Variables[0].Values[..2]);
    }

    [Fact]
    public void The_fast_number_reader_agrees_with_the_general_one()
    {
        var random = new Random(1);
        var accepted = 0;
        for (var i = 0; i < 100_000; i++)
        {
            var text = new string(random.GetItems<char>("00123456789012345678999.,-", random.Next(1, 20)));
            if (Number.TryParseSimple(Encoding.UTF8.GetBytes(text), out var simple))
            {
                Assert.Equal(Number.Parse(text), simple);
                accepted++;
            }
        }

        Assert.InRange(accepted, 10_000, 90_000);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void Culture_changes_nothing(string culture)
    {
        var content = Lines("Id,M,Kind,Step", 300, i => $"{i},{(i - 100) * 1.25},{(i % 2 == 0 ? "TITLE" : "title")},{(i % 3) - 1.5}");
        string RoundTrip() => OutputFile.ToText(output => DatasetWriter.Write(Read(content), output));
        var expected = RoundTrip();
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        Assert.Equal(expected, RoundTrip());
        Assert.Equal(Warnings[..(Warnings.Count / 2)], Warnings[(Warnings.Count / 2)..]);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(900)]
    [InlineData(70_000)]
    public void Ids_names_and_timestamps_are_left_out_and_measurements_binned(int rows)
    {
        var dataset = Read(
            Lines("Row,Name,Seen,CustomerId,created_at,Age,Fare,Sex", rows, i =>
                $"{i + 1},\"Doe, P{i}\",{new DateTime(2020, 1, 1).AddHours(i):s},{7 * i},{1_700_000_000 + (60 * i)},{(i % 7 == 3 ? "" : $"{i * 37 % 80}")},{5 + (i * 0.37):0.00},{"mf"[i % 2]}"
            )
        );
        Assert.Equal(["Age", "Fare", "Sex"], dataset.Names());
        Assert.Equal([4, 4, 2], dataset.Variables.Select(variable => variable.Levels.Count));
        Assert.Matches("'Row' .an ID.*'Name' .an ID.*'Seen' .*'CustomerId' .an ID.*'created_at' .dates", Warnings[0]);
        Assert.Matches("whole numbers were taken as measurements.*: 'Age'. ", Warnings[1]);
    }

    [Fact]
    public void Measurements_alone_stay_continuous_even_beside_a_constant_unless_bins_are_asked_for()
    {
        var content = Lines("A,B,Flat", 500, i => $"{i * 0.1:0.0},{i % 40},7");
        Assert.True(Read(content).IsContinuous);
        Assert.Empty(Warnings);
        Assert.Equal([5, 5, 1], Read(content, new() { Bins = 5 }).Variables.Select(variable => variable.Levels.Count));
    }

    [Theory]
    [InlineData("town", 255)]
    [InlineData("town", 256)]
    [InlineData("town", 300)]
    public void A_real_category_may_have_hundreds_of_levels(string prefix, int levels)
    {
        var town = Read(Lines("Town,K", 3000, i => $"{(i == 2999 ? "" : $"{prefix}{i % levels}")},k")).Column("Town");
        Assert.Equal((levels, 1), (town.Levels.Count, town.MissingCount));
        Assert.Equal(Enumerable.Range(0, 2999).Select(i => $"{prefix}{i % levels}"), town.Labels()[..2999]);
    }

    [Fact]
    public void Codes_that_begin_like_numbers_are_a_category_in_any_order_of_rows()
    {
        string Code(int i) => i / 5 < 400 ? $"{i / 5}" : $"X{i / 5}";
        var forward = Read(Lines("Part,K", 2100, i => $"{Code(i)},k")).Column("Part");
        Assert.Equal(420, forward.Levels.Count);
        Assert.Equal(forward.Labels().Reverse(), Read(Lines("Part,K", 2100, i => $"{Code(2099 - i)},k")).Column("Part").Labels());
    }

    [Theory]
    [InlineData(50)]
    [InlineData(5000)]
    public void A_word_among_measurements_is_an_error_with_its_line(int rows)
    {
        var content = Lines("Age,K", rows, i => $"{(i == rows - 2 ? "unknown" : $"{i}.5")},k");
        Assert.Matches(
            $"line {rows}: 'Age' holds measurements, but 'unknown'.*-MissingValue",
            Refuses("NotANumber", () => Read(content)).Message
        );
        Assert.Equal(1, Read(content, new() { MissingValue = ["unknown"] }).Column("Age").MissingCount);
    }

    [Fact]
    public void The_column_options_override_every_guess()
    {
        var content = Lines("Id,Name,Score,Grade", 300, i => $"{i},n{i},{i % 50},{i % 3}");
        Assert.Equal([300, 300, 50, 3], Read(content, new() { Categorical = ["*"] }).Variables.Select(variable => variable.Levels.Count));
        Assert.True(Read(content, new() { Continuous = ["*"], ExcludeColumn = ["N*"] }) is { IsContinuous: true, Variables.Count: 3 });
        Assert.Equal(["Name", "Grade"], Read(content, new() { Column = ["grade", "Na*"] }).Names());
        Assert.Equal(
            [300, 300, 4, 3],
            Read(content, new() { Categorical = ["*"], Continuous = ["Score"] }).Variables.Select(variable => variable.Levels.Count)
        );
        Assert.Contains("Did you mean 'Score'?", Refuses("UnknownColumn", () => Read(content, new() { Column = ["Scroe"] })).Message);
        Refuses("ConflictingColumnOptions", () => Read(content, new() { Categorical = ["S*"], Continuous = ["*re"] }));
    }

    [Theory]
    [InlineData("1 2 3 4 5 6 7 8", 4, "[1, 2] [3, 4] [5, 6] [7, 8]")]
    [InlineData("0 0 0 0 0 0 0 1 2 3", 4, "[0, 0] [1, 1] [2, 2] [3, 3]")]
    [InlineData("1 2 9 9 9 9 9 9 9 9", 2, "[1, 2] [9, 9]")]
    [InlineData("5 5 5", 3, "[5, 5]")]
    public void Bins_are_even_and_keep_ties_together(string values, int bins, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                QuantileBins.Cut("M", [.. values.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))], bins).Levels
            )
        );

    [Fact]
    public void Awkward_names_and_labels_are_inert_in_a_spreadsheet_and_come_back_unchanged()
    {
        string[] texts = ["=1+1", "'=x", "-1", "-x", "@sum", "NA", "a\"b\\", "温度", "a;b", "</script>"];
        var dataset = new BnDataset(
            "data",
            texts.Select(name =>
                BnVariable.FromLabels(
                    name,
                    [.. Enumerable.Range(0, 40).Select(row => row == 7 ? null : $"{texts[row % 10]}{(row % 10 == 5 ? "" : "!")}")]
                )
            )
        );
        var text = OutputFile.ToText(output => DatasetWriter.Write(dataset, output));
        Assert.DoesNotMatch("(?m)(^|,)\"?([=@+]|-x)", text);
        Assert.Equal(Show(dataset), Show(Read(text)));
    }

    [Fact]
    public void Records_may_bring_new_names_and_typed_values()
    {
        var table = new RecordTable(new ColumnOptions());
        table.Add([("A", true), ("N", 3)]);
        table.Add([("N", 3.0), ("Late", new DateTime(2020, 1, 2))]);
        table.Add([("A", DBNull.Value), ("N", 0.5m)]);
        Assert.Equal("A: True ? ? / N: 3 3 0.5 / Late: ? 2020-01-02 ?", Show(table.Build("data")));
        Assert.Contains("object 4: 'A'", Assert.Throws<BnException>(() => table.Add([("A", new[] { 1 })])).Message);
    }
}
