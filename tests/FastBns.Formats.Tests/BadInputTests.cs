using System.Text;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using FastBns.Formats.Networks;
using FastBns.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class BadInputTests : Scratch
{
    [Theory]
    [InlineData("", "NoRows", "no table")]
    [InlineData("\n\n", "NoRows", "no table")]
    [InlineData("A,B\n", "NoRows", "header but no rows")]
    [InlineData("A,B,C\nx,y,z\nx,y\nx,y,z\n", "RaggedRow", "line 3: the row has 2 fields, but the header has 3")]
    [InlineData("A,B\nx,y\n\n\"two\nlines\",y\nx,y,z\nx,y\n", "RaggedRow", "line 6: the row has 3 fields")]
    [InlineData("A,B,C\nx,y\n", "RaggedRow", "line 2")]
    [InlineData("A,B\nx,y,z\n", "RaggedRow", "line 2")]
    [InlineData("A,B\nx,y\nx,y,z\n", "RaggedRow", "line 3")]
    [InlineData("A,B\nx,y\nx\n", "RaggedRow", "line 3")]
    [InlineData("A,B\nx,y,z\nx,y,z\nw,y,z\nw,y,v\n", "RaggedRow", "line 2")]
    [InlineData("A,B,C,D\nx,y,z\nx,y,z\nw,y,z\n", "RaggedRow", "line 2")]
    [InlineData("A,B,C\nx\ny,p,q\ny,p,q\nz,p,q\n", "RaggedRow", "line 2")]
    [InlineData("A,B\nx,y\nx,\"y\nx,y\nx,y\n", "UnclosedQuote", "line 3")]
    [InlineData("A,B\n\"x,y\nx,y\n\"x,y\nx,y\n", "UnclosedQuote", "line 2")]
    [InlineData("A,B\n,NA\n?,\n", "NoColumns", "'A' (no values)")]
    [InlineData("[\n{\"A\": 1, \"B\": 2}\n]", "NotATable", "ConvertTo-BnDataset")]
    public void A_faulty_table_gets_an_error_with_its_file_and_place(string content, string errorId, string words)
    {
        var message = Refuses(errorId, () => Read(content)).Message;
        Assert.Contains(words, message);
        Assert.Contains("data.csv", message);
    }

    [Fact]
    public void Stray_quotes_that_swallow_rows_in_valid_csv_are_pointed_out()
    {
        Read("A,B\nx,p\n\"12,p\nx,q\n14\",q\nx,p\n");
        Assert.Contains("line 3 runs over 3 lines", Assert.Single(Warnings));
    }

    [Fact]
    public void Files_that_are_no_table_are_refused_by_kind()
    {
        var noise = new byte[100_000];
        new Random(1).NextBytes(noise);
        Refuses("BinaryFile", () => ReadFile(Save(noise)));
        Refuses("BinaryFile", () => ReadFile(Save(new byte[5000])));
        Refuses("BinaryFile", () => Read(Lines("A,B", 9000, i => $"x,{(i == 8000 ? "\0" : "y")}")));
        Refuses("DamagedFile", () => ReadFile(Save([.. "PK\u0003\u0004"u8, .. noise])));
        Refuses("DamagedFile", () => ReadFile(Save([.. "PAR1\u0015"u8, .. noise])));
        Refuses("FileNotFound", () => ReadFile(Path.Combine(Folder, "none.csv")));
        Assert.Contains("folder", Refuses("CannotRead", () => ReadFile(Folder)).Message);
    }

    [Fact]
    public void Each_limit_is_refused_by_name()
    {
        Refuses("FieldTooLong", () => Read($"A,B\nx,y\nx,{new string('y', (1 << 20) + 1)}\n"));
        Refuses("RecordTooLong", () => ReadFile(Save(Gzip(Encoding.UTF8.GetBytes("A,B\nx,y\nx,\"" + new string('y', 70 << 20))))));
        Refuses("TooManyColumns", () => Read(string.Concat(Enumerable.Repeat("a,", 100_001)) + "\n"));
        Refuses("TooManyLevels", () => Read(Lines("A,B", 66_000, i => $"n{i},y"), new() { Categorical = ["A"] }));
        Refuses("TooLarge", () => Read(Lines("A,B", 600_000, i => $"x,y"), new() { MaxBytes = 1 << 20 }));
        Refuses("TooManyRows", () => ReadFile(Save(Gzip(Encoding.UTF8.GetBytes("A,B\nx,y\n" + new string('\n', 10_000_002))))));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_other()
    {
        var path = Save("old");
        Assert.Throws<OperationCanceledException>(() => OutputFile.WriteText(path, output =>
            {
                output.Write(new string('x', 200_000));
                throw new OperationCanceledException();
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
        Assert.Equal(
            "CannotWrite",
            Assert.Throws<BnException>(() => OutputFile.WriteText(Path.Combine(Folder, "no", "x"), _ => { })).ErrorId
        );
    }

    [Theory(Timeout = 120_000)]
    [InlineData("table")]
    [InlineData("network")]
    [InlineData("json")]
    [InlineData("edges")]
    [InlineData("matrix")]
    public Task Mutated_files_give_a_result_or_a_clear_error(string kind) =>
        Task.Run(() =>
        {
            var network = RandomNetwork.Create(4, 4, 3, 1);
            var graph = PcStable.Learn(
                Sampler.Draw(network, 2000, 1),
                new PcSettings
                {
                    Tier =
                    [
                        ["X1"],
                        ["X2"],
                    ],
                    Required = [new("X1", "X2")],
                }
            );
            var original = Encoding.UTF8.GetBytes(
                kind == "table"
                    ? "Title\n" + Lines(",A,\"B b\",M", 14, i => $"{i},a{i % 2},\"b,{i % 3}\",{i}.5")
                    : OutputFile.ToText(output =>
                    {
                        if (kind == "network")
                        {
                            BifWriter.Write(network, output);
                        }
                        else
                        {
                            GraphWriter.Write(
                                graph,
                                kind == "json" ? GraphFormat.Json
                                    : kind == "edges" ? GraphFormat.Csv
                                    : GraphFormat.AdjacencyMatrix,
                                output
                            );
                        }
                    })
            );
            string[] pieces =
            [
                "\"",
                ",",
                ";",
                "\t",
                " ",
                "\n",
                "\r",
                "\0",
                "{",
                "}",
                "(",
                ")",
                "|",
                "/*",
                "//",
                "-",
                "1e999",
                "null",
                "99999999999",
                "sep=",
                "X1",
                "default",
                "table",
                "property",
                "é",
                "$",
                "\uFFFE",
            ];
            var (random, refused) = (new Random(7), 0);
            for (var round = 0; round < 2500; round++)
            {
                var bytes = original.ToList();
                for (var edits = random.Next(1, 5); edits > 0; edits--)
                {
                    var at = random.Next(4) == 0 ? random.Next(Math.Min(bytes.Count, 20)) : random.Next(bytes.Count);
                    bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(20) == 0 ? random.Next(400) : random.Next(4)));
                    bytes.InsertRange(
                        at,
                        random.Next(6) == 0 ? [(byte)random.Next(256)] : Encoding.UTF8.GetBytes(pieces[random.Next(pieces.Length)])
                    );
                }

                var path = Save([.. bytes]);
                var error = Record.Exception(() =>
                    kind == "table" ? ReadFile(path)
                    : kind == "network" ? Sampler.Draw(NetworkFiles.Read(path), 5, 1)
                    : (object)GraphReader.Read(path, null, Warnings.Add)
                );
                Assert.True(
                    error is null || (error is BnException && error.Message.Contains(path)),
                    $"{error}\n{Encoding.UTF8.GetString([.. bytes])}"
                );
                refused += error is null ? 0 : 1;
            }

            Assert.InRange(refused, 100, 2499);
        });
}
