using FastBns.Formats.Columns;
using FastBns.Formats.Tables;
using MiniExcelLibs;
using ParquetSharp;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Parquet, workbooks, objects and ARFF say what their values are, so nothing about them is guessed.</summary>
public class TypedSourceTests : Scratch
{
    private static readonly ColumnOptions Kept = new() { Categorical = ["*"] };

    private string pandas = """{"index_columns": ["patient", "__index_level_1__"]}""";

    [Fact]
    public void Run_length_booleans_are_read()
    {
        var smoker = ReadFile(CasePath("bool-pagev2.parquet")).Column("smoker").Labels();
        Assert.Equal((224, 176), (smoker.Count(label => label == "True"), smoker.Count(label => label == "False")));
        Assert.Equal(ReadFile(CasePath("bool-pagev1-control.parquet")).Column("smoker").Labels(), smoker);
    }

    [Fact]
    public void Each_logical_type_has_its_meaning()
    {
        var path = SaveParquet(
            ("Text", new[] { "NA", "007", "7", "Yes", "yes", null }),
            ("Bytes", new byte[][] { "é"u8.ToArray(), [0xFF], [0xFF], [0xFF], [0xFF], null }),
            ("Half", new Half?[] { (Half)1.5, (Half)2, Half.NaN, null, (Half)2, (Half)2 }),
            ("Single", new[] { 0.1f, 0.1f, 0.1f, 0.1f, 0.1f, 0.1f }),
            ("Unsigned", new[] { ulong.MaxValue, ulong.MaxValue - 1, 3ul, 3ul, 3ul, 3ul }),
            ("Day", Enumerable.Repeat(new Date(1969, 12, 31), 6).ToArray()),
            ("Time", Enumerable.Repeat(new TimeSpan(0, 8, 30, 0, 250), 6).ToArray()),
            ("Stamp", Enumerable.Repeat(new DateTimeNanos(1_000_000_001), 6).ToArray())
        );
        var table = ReadFile(path, Kept);
        Assert.StartsWith(
            "Text: NA 007 7 Yes yes ? / Bytes: é FF FF FF FF ? / Half: 1.5 2 ? ? 2 2 / Single: 0.1 0.1 0.1 0.1 0.1 0.1 / "
                + "Unsigned: 18446744073709551615 18446744073709551614 3 3 3 3",
            Show(table)
        );
        Assert.Equal(
            ["1969-12-31", "08:30:00.25", "1970-01-01 00:00:01.000000001 UTC"],
            table.Variables.Skip(5).Select(column => column.Levels[0])
        );
    }

    [Fact]
    public void The_parquet_cases_are_read()
    {
        var typed = ReadFile(CasePath("typed.parquet"));
        Assert.All(typed.Variables, column => Assert.Equal((0, false), (column.MissingCount, column.IsBinned)));
        Assert.Superset(new HashSet<string> { "NA", "007", "07", "7" }, typed.Variables.SelectMany(column => column.Levels).ToHashSet());
        Assert.Equal(2, ReadFile(CasePath("float16.parquet")).Variables.Count);
    }

    [Fact]
    public void What_pandas_declares_categorical_is()
    {
        var code = ReadFile(CasePath("pandas-category.parquet")).Column("Code");
        Assert.Equal((false, 30), (code.IsBinned, code.Levels.Count));
        pandas = """{"attributes": {"a": NaN}, "columns": [{"name": 7, "field_name": "7", "pandas_type": "categorical"}]}""";
        var many = ReadFile(SaveParquet(("7", Enumerable.Range(0, 3000).Select(row => row % 300).ToArray()))).Column("7");
        Assert.Equal((false, 300), (many.IsBinned, many.Levels.Count));
    }

    [Fact]
    public void An_instant_is_marked_as_utc() =>
        Assert.Equal("2020-01-01 23:00:00 UTC", ReadFile(CasePath("berlin-midnight.parquet")).Column("v").Labels()[1]);

    [Fact]
    public void A_processor_without_what_parquet_needs_is_told_by_its_flags()
    {
        // The flags of a Cortex-A72 and a Cortex-A76, then of a Core 2 and a Nehalem.
        Assert.Contains("ARMv8.1", ProcessorFeatures.MissingOnArmLinux(0x887));
        Assert.Null(ProcessorFeatures.MissingOnArmLinux(0x119fff));
        Assert.Contains("SSE4.2", ProcessorFeatures.MissingOnX64(0xe3bd));
        Assert.Null(ProcessorFeatures.MissingOnX64(0x98e3bd));
    }

    [Fact]
    public void A_list_is_refused_by_name_and_can_be_left_out()
    {
        var path = SaveParquet(("Tags", new int[][] { [1], [2, 3] }), ("A", new[] { "x", "y" }));
        Assert.Contains("'Tags'", Refuses("NotAValue", () => ReadFile(path)).Message);
        Assert.Equal("A: x y", Show(ReadFile(path, new() { ExcludeColumn = ["Tags"] })));
    }

    [Fact]
    public void The_index_of_pandas_is_left_out_unless_it_is_asked_for()
    {
        var path = SaveParquet(("A", new[] { "x", "y", "x" }), ("patient", new[] { 7, 3, 90 }), ("__index_level_1__", new[] { 1, 1, 2 }));
        Assert.Equal("A: x y x", Show(ReadFile(path)));
        Assert.Equal("A: x y x / patient: 7 3 90", Show(ReadFile(path, new() { Categorical = ["patient"] })));
    }

    [Fact]
    public void A_decimal_separator_is_for_text_alone()
    {
        var table = ReadFile(CasePath("typed-numbers.xlsx"), new() { DecimalSeparator = ',' });
        Assert.Equal([8.648, 10.7, 2.369], table.Variables.Select(column => column.Measurements[0]));
        Assert.Equal("X: 1.234 2.5", Show(Objects(new() { DecimalSeparator = ',', Continuous = ["X"] }, ("X", [1.234, "2,5"]))));
    }

    [Fact]
    public void Strings_beside_typed_values_are_labels_and_strings_alone_are_text()
    {
        (string, object[]) codes = ("Code", ["007", "7", "NA"]);
        Assert.Equal("Code: 007 7 NA / N: 1 2 ?", Show(Objects(new(), codes, ("N", [1, 2.0, "NA"]))));
        Assert.Equal("Code: 7 7 ?", Show(Objects(new(), codes)));
    }

    [Fact]
    public void Strings_that_spell_numbers_are_a_file_even_beside_a_computed_number()
    {
        object[] ages = [.. Enumerable.Range(0, 200).Select(row => row == 3 ? "NA" : $"{18 + (row % 70)}")],
            incomes = [.. Enumerable.Range(0, 200).Select(row => $"{1 + (row % 3)}.{100 + row}")],
            weights = [.. Enumerable.Range(0, 200).Select(row => $"{60 + (row % 40)},5")],
            answers = [.. Enumerable.Range(0, 200).Select(row => new[] { "yes", "Yes", "no", "NA", "yes" }[row % 5])],
            computed = [.. Enumerable.Range(0, 200).Select(row => (object)(row / 8.0))];
        var file = Read(Lines("Age;Income;Weight;Answer;X", 200, i => $"{ages[i]};{incomes[i]};{weights[i]};{answers[i]};{i * 125}e-3"));
        var objects = Objects(new(), ("Age", ages), ("Income", incomes), ("Weight", weights), ("Answer", answers), ("X", computed));
        Assert.Equal(Show(file), Show(objects));
        Assert.Equal((true, 1100), (objects.Column("Age").IsBinned, objects.Column("Income").Measurements[0]));
    }

    [Fact]
    public void Strings_that_a_class_or_a_database_declares_stay_labels()
    {
        var table = new RecordTable(new());
        table.Add([("Zip", "10115"), ("Land", "NA"), ("N", 1)], declaresTypes: true);
        Assert.Equal("Zip: 10115 / Land: NA / N: 1", Show(table.Build("data")));
    }

    [Fact]
    public void A_column_without_a_width_is_read()
    {
        var table = ReadFile(CasePath("col-no-width.xlsx"));
        Assert.Equal(("Town Sex Ill", 40, "North"), (string.Join(' ', table.Names()), table.RowCount, table.Column("Town").Labels()[0]));
    }

    [Fact]
    public void A_comma_in_a_comment_or_in_quotes_does_not_separate_arff()
    {
        Assert.Equal("a: x y / b: u v", Show(ReadFile(CasePath("tabs-and-comma.arff"))));
        Assert.Equal(
            "a: x, y z / b: u v",
            Show(Read("@relation r\n@attribute a {'x, y' z}\n@attribute b {u v} % u, v\n@data\n'x, y' u\nz\tv\n"))
        );
    }

    [Fact]
    public void Sparse_rows_keep_their_order_and_are_refused_before_they_are_spelled_out()
    {
        var header = "@relation r\n" + string.Concat(Enumerable.Range(0, 2000).Select(column => $"@attribute a{column} numeric\n"));
        var dense = string.Join(',', Enumerable.Repeat(3, 2000));
        Assert.Equal([1, 0, 3, 4], Read($"{header}@data\n{{0 1}}\n{{1 2}}\n{dense}\n{{0 4}}\n").Variables[0].Measurements);
        Assert.Contains("line 2004:", Refuses("NotANumber", () => Read($"{header}@data\n{{0 1}}\n{{0 x}}\n{{0 2}}\n")).Message);

        // The fault in the first row would be met first if that row were spelled out.
        var rows = string.Concat(Enumerable.Repeat("{5 1}\n", 10_000));
        var error = Refuses("TooLarge", () => Read($"{header}@data\n{{0 x}}\n{rows}", new() { MaxBytes = 100 << 20 }));
        Assert.Contains("100 MB, a third of the memory", error.Message);
    }

    [Fact]
    public void Numbers_stored_as_text_are_pointed_out()
    {
        var path = Path.Combine(Folder, "data.xlsx");
        MiniExcel.SaveAs(path, Enumerable.Range(0, 600).Select(row => new { Dose = $"{row % 300}.5", Serial = $"{row}.25", N = row % 2 }));
        Assert.Equal(300, ReadFile(path).Column("Dose").Levels.Count);
        Assert.Matches(
            "'Serial' .numbers stored as text.*stored as text, which are labels: 'Dose'. -Continuous",
            string.Join(' ', Warnings)
        );
        Assert.Equal(299.5, ReadFile(path, new() { Continuous = ["Dose"] }).Column("Dose").Measurements.Max());
    }

    [Fact]
    public void A_merged_range_has_its_value_in_every_cell()
    {
        var site = ReadFile(CasePath("merged.xlsx")).Column("site").Labels();
        Assert.Equal(200, site.Count(label => label is not null));
        Assert.Equal([.. Enumerable.Repeat("north", 10), "south"], site[..11]);
    }

    [Fact]
    public void Strict_open_xml_is_read()
    {
        var table = ReadFile(CasePath("strict.xlsx"));
        Assert.Equal(
            ("a b", 200, "x y x x y"),
            (string.Join(' ', table.Names()), table.RowCount, string.Join(' ', table.Column("a").Labels()[..5]))
        );
    }

    [Fact]
    public void Arff_has_its_declared_types()
    {
        Assert.Equal(
            ("tea -- milk", 40),
            (string.Join(" -- ", ReadFile(CasePath("tiny.arff")).Names()), ReadFile(CasePath("tiny.arff")).RowCount)
        );
        var table = Read(
            "% A comment\n@RELATION 'a b'\n@attribute 'blood type' {'A, +', NA, '?'} % why\n@attribute dose REAL\n@attribute code {01,1}\n@data\n"
                + "'A, +',1.500,01\r\nNA, 2e0, 1\n\n'?',?,?\n{1 4, 2 1}\n"
        );
        Assert.Equal("blood type: A, + NA ? A, + / dose: [1.5, 1.5] [2, 2] ? [4, 4] / code: 01 1 ? 1", Show(table));
        Assert.Equal(0, table.Column("blood type").MissingCount);
    }

    [Theory]
    [InlineData("@attribute a {x}\n@data\ny", "InvalidArff", "line 4: 'y' is not a declared level of 'a'")]
    [InlineData("@attribute a real\n@data\nlow", "NotANumber", "line 4: 'a' is numeric")]
    [InlineData("@attribute a {x}\n@attribute b {x}\n@data\nx", "RaggedRow", "line 5")]
    [InlineData("@attribute a {x}\n@data\nx,x", "RaggedRow", "line 4")]
    [InlineData("@attribute a {x}\n@data\nx,{3}", "InvalidArff", "-CountColumn")]
    [InlineData("@attribute bag relational\n@attribute a real\n@end bag\n@data\n'1'", "UnsupportedColumn", "'bag'")]
    public void Bad_arff_is_refused(string body, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => Read($"@relation r\n{body}\n")).Message);

    private static BnDataset Objects(ColumnOptions options, params (string Name, object[] Values)[] columns)
    {
        var table = new RecordTable(options);
        for (var row = 0; row < columns[0].Values.Length; row++)
        {
            table.Add(columns.Select(column => (column.Name, column.Values[row])));
        }

        return table.Build("data");
    }

    private string SaveParquet(params (string Name, Array Values)[] columns)
    {
        var path = Path.Combine(Folder, "data.parquet");
        using var writer = new ParquetFileWriter(
            path,
            [.. columns.Select(column => new Column(column.Values.GetType().GetElementType(), column.Name))],
            keyValueMetadata: new Dictionary<string, string> { ["pandas"] = pandas }
        );
        using (var group = writer.AppendRowGroup())
        {
            foreach (var (_, values) in columns)
            {
                using var column = group.NextColumn().LogicalWriter();
                ((dynamic)column).WriteBatch((dynamic)values);
            }
        }

        writer.Close();
        return path;
    }
}
