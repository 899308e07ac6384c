using System.Text;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;

namespace FastBns.Tests;

/// <summary>Reading in blocks must give what reading row by row gives: the dataset, the warnings, or the error with its line.</summary>
public class ParallelReadingTests : Scratch
{
    private const string Header = "kind,size,amount,code,note";

    private static readonly string[] Oddities =
    [
        "",
        ",,,,",
        " , ,\t,,",
        Header,
        "\uFEFF" + Header,
        "\uFEFFa,1,2.5,c1,x",
        "fresh,1,2.5,c1,x",
        "a,1,NA,c1,x",
        "a,1,-999,c1,x",
        "a,1,1.234,c1,x",
        "a,1,\"2.5\",c1,x",
        "a,1,2.5,c1,5'3\"",
        "a,1,2.5,c1,\"one\ntwo\"",
        "a,1,2.5,c1,\"x\na,1,2.5,c1,x\na,1,2.5,c1,x\na,1,2.5,c1,x\"",
        "a,1,2.5,c1,\"x\"y",
        "a,1,2.5,c1,x,,",
        " a , 1 ,\t2.5, \"c1\" ,x ",
        "\"a\",\"1\",2.5,\"c,\"\"1\",",
        "a,1,2.5,c1,x\ra,1,2.5,c1,x",
        "a,1,2.5,c1," + new string('w', 700),
        "Total,1,2.5,c1,x",
    ];

    private static readonly string[] Faults =
        ["a,1", "a,1,2.5,c1,x,y", "a,1,2.5,c1,\"x", "a,1,2.5,c1,\"x\ny\"z", "a\0,1,2.5,c1,x", "a,1,many,c1,x"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Blocks_give_the_same_dataset_and_warnings(int seed)
    {
        var random = new Random(seed);
        var path = SaveTable(random, RowsWith(random, Oddities, seed % 4 * 15));
        Assert.StartsWith("kind: ", AssertSame(path, random, OptionsOf(seed)), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Blocks_give_the_same_first_error(int seed)
    {
        var random = new Random(seed);
        var rows = RowsWith(random, Oddities, 10);
        rows.Insert(random.Next(700, 1000), Faults[seed % Faults.Length]);
        rows.Add(seed % Faults.Length == Faults.Length - 1 ? "" : "short");
        var columns = new ColumnOptions { Continuous = ["amount"], DecimalSeparator = '.' };
        Assert.Matches(@", line \d{3,}: ", AssertSame(SaveTable(random, rows), random, columns));
    }

    [Fact]
    public void A_fault_before_damage_is_reported_first()
    {
        var random = new Random(1);
        var rows = RowsWith(random, Oddities, 0, 12_000);
        var whole = Gzip(Encoding.UTF8.GetBytes(string.Join('\n', rows)));
        rows.Insert(3000, "short");
        var ragged = Gzip(Encoding.UTF8.GetBytes(string.Join('\n', rows)));
        Assert.StartsWith("DamagedFile", AssertSame(Save(whole[..^100]), random, new()), StringComparison.Ordinal);
        Assert.Matches("^RaggedRow.*line 3001:", AssertSame(Save(ragged[..^100]), random, new()));
    }

    [Fact]
    public void Joined_files_may_repeat_their_byte_order_mark()
    {
        Assert.Equal("a: x y y x / b: u v u v", Show(Read("\uFEFFa,b\nx,u\ny,v\n\uFEFFa,b\ny,u\nx,v\n")));
        Assert.Contains("1 repeat of the header", Assert.Single(Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_memory_limit_is_met_on_the_same_line()
    {
        var path = Save(Lines("a,b", 40_000, row => $"{row % 2},{row % 3}"));
        Assert.Matches("^TooLarge.*line 32770:", AssertSame(path, new Random(1), new() { MaxBytes = 100_000 }));
    }

    [Theory]
    [InlineData("a,1\nb,2\na,2\n", 3, 12, 3)]
    [InlineData("a,1\r\n\"b\nb\",2\r\nb,1\r\n", 3, 19, 4)]
    [InlineData("a,1\nnew,2\na,2\n", 1, 4, 1)]
    [InlineData("a,1\nb,2\n\na,2\n", 2, 8, 2)]
    [InlineData("a,1\n\"b\n", 1, 4, 1)]
    public void A_block_is_encoded_up_to_its_first_unknown_row(string content, int rows, int bytes, int lines)
    {
        var table = new TableBuilder(["x", "y"], new TableSource("table", "line", new ColumnOptions()));
        Array.ForEach(["a", "b", "\"b\nb\""], text => table.Columns[0].Add(text));
        Array.ForEach(["1", "2", "2"], text => table.Columns[1].Add(text));
        var known = InputFile.Read(Save(content), file =>
        {
            var text = new DelimitedText(file, new ReadOptions { Delimiter = ',' });
            var blocks = text.Cut(100);
            blocks.Load(1);
            var known = new KnownRows(text, table, "x,y"u8.ToArray());
            int[] fieldStarts = [];
            known.Encode(blocks.Kept[0], ref fieldStarts);
            return known;
        });
        Assert.Equal((rows, bytes, lines), (known.Count, known.Length, (int)known.LineCount));
    }

    [Fact]
    public void Fields_start_where_the_parser_has_them()
    {
        var random = new Random(1);
        string[] spellings = ["", "a", " b ", "\"c,d\"", "\"e\"\"\"", "a longer label"];
        for (var i = 0; i < 500; i++)
        {
            var fields = random.GetItems(i % 2 == 0 ? spellings : spellings[..3], random.Next(2, 90));
            var text = Encoding.UTF8.GetBytes($"x\n{string.Join(',', fields)}\n{new string(',', random.Next(100))}");
            using var reader = CsvHelper.CsvReader.Create(text, new() { HasHeader = false });
            var starts = new int[fields.Length + 1];
            Assert.True(reader.Read() && reader.Read() && FieldStarts.TryFind(reader, text, 2, ',', starts));
            Assert.Equal(fields, starts.Zip(starts[1..], (start, next) => Encoding.UTF8.GetString(text[start..(next - 1)])));
        }
    }

    [Fact]
    public void A_spelling_is_found_by_its_own_bytes_whatever_follows_it()
    {
        var (random, table, numbers) = (new Random(1), new SpellingTable(), new Dictionary<string, int>());
        var foundQuickly = new HashSet<int>();
        for (var i = 0; i < 20_000; i++)
        {
            var (length, text, number) = (random.Next(20), new byte[40], new byte[1]);
            random.NextBytes(text);
            text.AsSpan(0, length).Clear();
            text[random.Next(length + 1)] = (byte)random.Next(2);
            var key = Convert.ToHexString(text, 0, length);
            var expected = numbers.GetValueOrDefault(key, -1);
            Assert.Equal((expected, expected), (table.Find(text.AsSpan(0, length), 40), table.Find(text.AsSpan(0, length), length)));
            if (table.FindQuickly(new ColumnText(text, [0, length + 1], 2), 0, number) == 1)
            {
                Assert.Equal(expected, number[0]);
                foundQuickly.Add(length);
            }

            if (numbers.TryAdd(key, numbers.Count))
            {
                table.Add(text.AsSpan(0, length), numbers[key]);
            }
        }

        Assert.InRange(foundQuickly.Min(), 0, 8);
        Assert.Equal(16, foundQuickly.Max());
    }

    private static ColumnOptions OptionsOf(int seed) =>
        new()
        {
            Categorical = ["code"],
            DecimalSeparator = '.',
            ExcludeColumn = seed % 3 == 0 ? ["note"] : [],
            MissingValue = seed % 5 == 0 ? ["NA", "-999"] : null,
        };

    // The amounts outgrow a byte as numbers, and the codes as labels.
    private static List<string> RowsWith(Random random, string[] oddities, int oddityCount, int count = 2500)
    {
        List<string> rows =
        [
            Header,
            .. Enumerable.Range(0, count).Select(row =>
                FormattableString.Invariant($"{"abc"[random.Next(3)]},{random.Next(4)},{random.Next(9999) / 100.0},c{row / 2 % 300},x")
            ),
        ];
        for (var i = 0; i < oddityCount; i++)
        {
            rows.Insert(random.Next(400, rows.Count + 1), oddities[random.Next(oddities.Length)]);
        }

        return rows;
    }

    private string SaveTable(Random random, List<string> rows)
    {
        var lineEnd = random.GetItems(["\n", "\n", "\r\n", "\r\n", "\r"], 1)[0];
        var text = (random.Next(3) == 0 ? "\uFEFF" : "") + string.Join(lineEnd, rows) + (random.Next(2) == 0 ? lineEnd : "");
        var bytes = (text[0] == '\uFEFF' && random.Next(2) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text);
        return Save(random.Next(3) == 0 ? Gzip(bytes) : bytes);
    }

    private string AssertSame(string path, Random random, ColumnOptions columns)
    {
        var expected = Outcome(path, columns, new ReadOptions());
        foreach (var (workers, blockBytes) in new[] { (1, random.Next(20, 300)), (3, random.Next(300, 3000)) })
        {
            Assert.Equal(expected, Outcome(path, columns, new ReadOptions { Workers = workers, BlockBytes = blockBytes }));
        }

        return expected;
    }

    private string Outcome(string path, ColumnOptions columns, ReadOptions options)
    {
        Warnings.Clear();
        try
        {
            var dataset = ReadFile(path, columns, options);
            var measurements = dataset.Variables.SelectMany(variable => variable.Measurements ?? []);
            return string.Join('\n', [Show(dataset), string.Join(' ', measurements), .. Warnings]);
        }
        catch (BnException exception)
        {
            return string.Join('\n', [$"{exception.ErrorId} {exception.Message}", .. Warnings]);
        }
    }
}
