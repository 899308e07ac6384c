using System.IO.Compression;
using System.Text;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;
using MiniExcelLibs;
using Parquet;
using Parquet.Schema;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>One table must read the same however it was saved.</summary>
public class SavedFormTests : Scratch
{
    private const string Expected = "A: x y x y / B: p p q q / C: 1 2 2 1";

    private static readonly string[] Words =
    [
        "low",
        "high",
        "café",
        "New York",
        "a,b",
        "c;d",
        "say \"hi\"",
        "two\nlines",
        "None",
        "€5 off",
        "x|y",
        "7",
        "2.5",
        "rather a long label indeed",
    ];

    [Theory]
    [InlineData("A,B,C\nx,p,1\ny,p,2\nx,q,2\ny,q,1", "")]
    [InlineData("A;B;C\rx;p;1\ry;p;2\rx;q;2\ry;q;1\r", "")]
    [InlineData("A , B , C \r\n x, \"p\" ,1\r\ny\u00A0,p,2\r\n\r\n,,\r\nx,q,2\r\n  \r\ny,q,1\r\n\u001A", "")]
    [InlineData("A   B  C\n-   ---  -\nx   p  1\n y  p  2\nx   q  2 \ny   q  1\n", "")]
    [InlineData("| A | B | C |\n|---|---|---|\n| x | p | 1 |\n| y | p | 2 |\n| x | q | 2 |\n| y | q | 1 |\n", "")]
    [InlineData("sep=:\nA:B:C\nx:p:1\ny:p:2\nx:q:2\ny:q:1\n", "")]
    [InlineData("#TYPE System.Object\n\"A\",\"B\",\"C\"\n\"x\",\"p\",\"1\"\n\"y\",\"p\",\"2\"\n\"x\",\"q\",\"2\"\n\"y\",\"q\",\"1\"\n", "")]
    [InlineData("A,B,C,\nx,p,1,\ny,p,2,\nx,q,2,\ny,q,1,\n", "")]
    [InlineData("A,B,C\nx,p,1,\ny,p,2,\nx,q,2,\ny,q,1,\n", "")]
    [InlineData("A,B,C,,\nx,p,1\ny,p,2\nx,q,2\ny,q,1\n", "")]
    [InlineData(",A,B,C\n0,x,p,1\n1,y,p,2\n2,x,q,2\n3,y,q,1\n", "")]
    [InlineData("Unnamed: 0,A,B,C\n0,x,p,1\n1,y,p,2\n2,x,q,2\n3,y,q,1\n", "")]
    [InlineData("\"A\" \"B\" \"C\"\n\"1\" \"x\" \"p\" 1\n\"2\" \"y\" \"p\" 2\n\"3\" \"x\" \"q\" 2\n\"4\" \"y\" \"q\" 1\n", "")]
    [InlineData("My survey\nA,B,C\nx,p,1\ny,p,2\nx,q,2\ny,q,1\n", "skipped 1 line")]
    [InlineData("Survey;;\nExported: today;;\n;;\nA;B;C\nx;p;1\ny;p;2\nx;q;2\ny;q;1\n", "skipped 2 lines")]
    [InlineData("Survey, March\nA,B,C\nx,p,1\ny,p,2\nx,q,2\ny,q,1\n", "skipped 1 line")]
    [InlineData("Survey, March, final\n\nA,B,C\nx,p,1\ny,p,2\nx,q,2\ny,q,1\n", "skipped 1 line")]
    [InlineData("# made by hand, twice, badly\nA,B,C\nx,p,1\ny,p,2\nx,q,2\ny,q,1\n", "skipped 1 line")]
    [InlineData("A,B,C\nx,p,1\ny,p,2\nA,B,C\nx,q,2\ny,q,1\n", "1 repeat of the header")]
    [InlineData("A,B,C\nx,p,1\ny,p,2.0\nx,q,2\ny,q,1e0\n", "")]
    public void Each_form_gives_the_same_table(string content, string warning)
    {
        Assert.Equal(Expected, Show(Read(content)));
        Assert.Equal(warning.Length > 0 ? 1 : 0, Warnings.Count);
        Assert.Contains(warning, string.Concat(Warnings));
    }

    [Fact]
    public void A_missing_header_is_noticed_and_either_guess_can_be_overruled()
    {
        const string Content = "x,1\ny,2\nx,2\ny,1\n";
        Assert.Equal("V1: x y x y / V2: 1 2 2 1", Show(Read(Content)));
        Assert.Contains("looks like data", Assert.Single(Warnings));
        Assert.Equal("x: y x y / 1: 2 2 1", Show(Read(Content, options: new() { HasHeader = true })));
        Assert.Equal("V1: A x / V2: B y", Show(Read("A,B\nx,y\n", options: new() { HasHeader = false })));
        Assert.Equal(["0", "1", "2"], Read("0,1,2\n1,1,0\n0,1,2\n").Names());
        Assert.Equal("A: A B A / B: B B A", Show(Read("A,B\nA,B\nB,B\nA,A\n")));
        Assert.Contains("was taken for the header", Warnings[^1]);
        Assert.Equal("A: x / B: y", Show(Read("t,u\nv,w\nA,B\nx,y\n", options: new() { SkipLines = 2 })));
    }

    [Fact]
    public void Repeated_and_empty_names_are_made_distinct_with_a_warning()
    {
        Assert.Equal(["A", "A_3", "V3", "A_2"], Read("A,A,,A_2\nx,x,x,x\ny,y,y,y\nx,y,x,y\n").Names());
        Assert.Contains("a repeated 'A' is 'A_3', an unnamed column is 'V3'", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("City\nNew York\nSan Jose\nNew York\n", "City: New York San Jose New York")]
    [InlineData("Home town\nParis\nRome\nParis\n", "Home town: Paris Rome Paris")]
    [InlineData("Price, EUR;Size, m\n1,5;2,5\n1,5;3,5\n", "Price, EUR: 1,5 1,5 / Size, m: 2,5 3,5")]
    [InlineData("A,B\n5'10\",x\n6',y\n", "A: 5'10\" 6' / B: x y")]
    [InlineData("A\tB\na, b; c\tx\nd, e; f\t\n", "A: a, b; c d, e; f / B: x ?")]
    public void Marks_inside_values_are_not_taken_for_delimiters(string content, string expected) =>
        Assert.Equal(expected, Show(Read(content)));

    [Fact]
    public void An_encoding_that_cannot_be_told_is_assumed_aloud_or_named()
    {
        var polish = CodePagesEncodingProvider.Instance.GetEncoding(1250);
        var path = Save(polish.GetBytes("Miasto,B\nŁódź,x\nKraków,y\n"));
        Assert.Equal(["Kraków", "Łódź"], ReadFile(path, options: new() { Encoding = polish }).Variables[0].Levels);
        Assert.Empty(Warnings);
        ReadFile(path);
        Assert.Contains("Windows-1252", Assert.Single(Warnings));
        Refuses("WrongEncoding", () => ReadFile(path, options: new() { Encoding = Encoding.UTF8 }));
    }

    [Fact]
    public void Utf16_without_a_mark_is_recognised_in_any_script() =>
        Assert.Equal(
            "温度: 高 低 高 / 天気: 晴れ 雨 雨",
            Show(ReadFile(Save(Encoding.Unicode.GetBytes("温度,天気\n高,晴れ\n低,雨\n高,雨\n"))))
        );

    [Theory]
    [MemberData(nameof(Seeds), 300, MemberType = typeof(Tables))]
    public void Random_tables_survive_every_combination_of_text_forms(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var table = RandomTable(random);
        string delimiter = Pick(",", ";", "\t", "|", " ", ", "),
            end = Pick("\n", "\r\n", "\r");
        bool quoteAll = Pick(false, true),
            index = Pick(false, false, true),
            trailing = delimiter != " " && Pick(false, false, true);
        string Cell(string text) =>
            text is null
                ? delimiter == " "
                    ? "NA"
                    : Pick("", "NA", "?", "NULL")
                : quoteAll || text.AsSpan().ContainsAny($"\"\n{delimiter[0]}")
                    ? $"\"{text.Replace("\"", "\"\"").Replace("\n", end)}\""
                    : text;
        string Line(string label, IEnumerable<string> cells) =>
            string.Join(delimiter, (index ? [label] : Array.Empty<string>()).Concat(cells.Select(Cell)))
            + (trailing ? delimiter : "")
            + end;
        var columns = table.Variables.Select(variable => variable.Labels()).ToArray();
        var text =
            Pick("", "", "#TYPE Row" + end, "Results" + end, "Results" + end + end)
            + Line("\"\"", table.Names())
            + string.Concat(
                Enumerable
                    .Range(0, table.RowCount)
                    .Select(row => Line($"{row + 1}", columns.Select(column => column[row])) + (random.Next(30) == 0 ? end : ""))
            );
        var encoding = Pick(
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)
        );
        byte[] bytes = [.. Pick(false, true) ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        Assert.Equal(Show(table), Show(ReadFile(Save(Pick(false, false, true) ? Gzip(bytes) : bytes))));
    }

    [Theory]
    [MemberData(nameof(Seeds), 8, MemberType = typeof(Tables))]
    public async Task Random_tables_survive_our_own_csv_a_workbook_and_parquet(int seed)
    {
        var table = RandomTable(new Random(seed));
        var columns = table.Variables.Select(variable => variable.Labels()).ToArray();
        Assert.Equal(Show(table), Show(Read(OutputFile.ToText(output => DatasetWriter.Write(table, output)))));

        var workbook = Path.Combine(Folder, "data.xlsx");
        await MiniExcel.SaveAsAsync(
            workbook,
            Enumerable
                .Range(0, table.RowCount)
                .Select(row => table.Names().Index().ToDictionary(name => name.Item, name => (object)columns[name.Index][row]))
                .ToList()
        );
        Assert.Equal(Show(table), Show(ReadFile(workbook)));

        var fields = table.Names().Select(name => new DataField<string>(name)).ToArray();
        Assert.Equal(Show(table), Show(ReadFile(await SaveParquet(fields, async group =>
                    {
                        foreach (var (number, field) in fields.Index())
                        {
                            await group.WriteAsync(field, columns[number]);
                        }
                    }))));
    }

    [Fact]
    public async Task Parquet_numbers_and_nulls_keep_their_values_across_row_groups()
    {
        DataField[] fields = [new DataField<double?>("Weight"), new DataField<int>("Height")];
        var path = await SaveParquet(
            fields,
            async group =>
            {
                await group.WriteAsync<double>(fields[0], new double?[] { 1.234, null }.AsMemory());
                await group.WriteAsync<int>(fields[1], new[] { 170, -3 }.AsMemory());
            },
            groups: 2
        );
        Assert.Equal("Weight: 1.234 ? 1.234 ? / Height: 170 -3 170 -3", Show(ReadFile(path, new() { Continuous = ["*"] })));
    }

    [Fact]
    public void A_workbooks_sheet_is_chosen_by_name_or_number_and_its_title_is_skipped()
    {
        object[][] rows =
        [
            ["Survey", null, null, null],
            [null, null, null, null],
            [null, "A", "B", "C"],
            [null, "x", "p", 1],
            [null, "y", "p", 2.0],
            [null, "x", "q", 2],
            [null, "y", "q", 1],
        ];
        var path = Path.Combine(Folder, "book.xlsx");
        var sheets = new Dictionary<string, object>
        {
            ["First"] = new[] { new { K = "Name" }, new { K = "v" } },
            ["Second"] = rows.Select(row => row.Index().ToDictionary(cell => $"c{cell.Index}", cell => cell.Item)).ToList(),
        };
        MiniExcel.SaveAs(path, sheets, printHeader: false);
        Assert.Equal("Name: v", Show(ReadFile(path)));
        Assert.Contains("read sheet 'First' only", Assert.Single(Warnings));
        Assert.Equal(Expected, Show(ReadFile(path, options: new() { Worksheet = "second" })));
        Assert.Equal(Expected, Show(ReadFile(path, options: new() { Worksheet = "2" })));
        Assert.Contains(
            "'First', 'Second'",
            Refuses("UnknownWorksheet", () => ReadFile(path, options: new() { Worksheet = "Third" })).Message
        );
    }

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void Gzip_that_is_cut_anywhere_is_refused_and_joined_members_are_read(CompressionLevel level)
    {
        var whole = Gzip(Encoding.UTF8.GetBytes(Lines("A,B", 30, i => $"a{i % 3},b{i % 4}")), level);
        Assert.All(Enumerable.Range(2, whole.Length - 2), length => Refuses("DamagedFile", () => ReadFile(Save(whole[..length]))));
        Assert.Equal(
            100_030,
            ReadFile(Save([.. whole, .. Gzip(Encoding.UTF8.GetBytes(Lines("", 100_000, i => $"a{i % 3},b{i % 4}")), level)])).RowCount
        );
    }

    private static BnDataset RandomTable(Random random)
    {
        var rows = random.Next(20, 200);
        return new BnDataset(
            "data",
            Enumerable
                .Range(0, random.Next(2, 6))
                .Select(column =>
                {
                    var levels = random.GetItems(Words, random.Next(2, 5));
                    return BnVariable.FromLabels(
                        random.Next(3) == 0 ? $"Größe {column}" : $"Col{column}",
                        [
                            .. Enumerable
                                .Range(0, rows)
                                .Select(row => column > 0 && row > 0 && random.Next(15) == 0 ? null : levels[random.Next(levels.Length)]),
                        ]
                    );
                })
        );
    }

    private async Task<string> SaveParquet(DataField[] fields, Func<ParquetRowGroupWriter, Task> write, int groups = 1)
    {
        var path = Path.Combine(Folder, "data.parquet");
        await using var stream = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        for (var i = 0; i < groups; i++)
        {
            using var group = writer.CreateRowGroup();
            await write(group);
        }

        return path;
    }
}
