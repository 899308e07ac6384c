using System.Globalization;
using FastBns.Fitting;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;
using MiniExcelLibs;
using ParquetSharp;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class TimeColumnTests : Scratch
{
    private static readonly TimeOptions ByT = new() { Columns = ["T"] };
    private static readonly DateTime Start = new(2024, 3, 13, 15, 4, 5);

    [Theory]
    [InlineData("2024-03-13T15:04:05", "2024-03-13 15:04:05")]
    [InlineData("2024-03-13T15:04:05.1234560Z", "2024-03-13T15:04:05.123456Z")]
    [InlineData("2024-03-13 15:04:05,25", "2024-03-13 15:04:05.25")]
    [InlineData("2024-03-13T15:04:05+05:30", "2024-03-13T09:34:05Z")]
    [InlineData("2024-03-13 23:04:05-08", "2024-03-14T07:04:05Z")]
    [InlineData("2024-03-13 15:04:05 +0100 UTC", "2024-03-13T14:04:05Z")]
    [InlineData("20240313T150405Z", "2024-03-13T15:04:05Z")]
    [InlineData("20240313_150405", "2024-03-13 15:04:05")]
    [InlineData("2024-03-13 24:00", "2024-03-14 00:00:00")]
    [InlineData("3/13/2024 3:04:05\u202FPM", "2024-03-13 15:04:05")]
    [InlineData("3/13/2024 12:04 am", "2024-03-13 00:04:00")]
    [InlineData("3/13/24 12 PM", "2024-03-13 12:00:00")]
    [InlineData("3/13/2024 3:04:05 PM -07:00", "2024-03-13T22:04:05Z")]
    [InlineData("13/03/2024 3:04:05 p. m.", "2024-03-13 15:04:05")]
    [InlineData("02.03.2024 15:04:05", "2024-03-02 15:04:05")]
    [InlineData("13.3.2024 15.04.05", "2024-03-13 15:04:05")]
    [InlineData("13-3-2024 15:04", "2024-03-13 15:04:00")]
    [InlineData("2024. 03. 13. 15:04:05", "2024-03-13 15:04:05")]
    [InlineData("2024. 3. 13. 오후 3:04:05", "2024-03-13 15:04:05")]
    [InlineData("2024-03-13 15 h 04 min 05 s", "2024-03-13 15:04:05")]
    [InlineData("Wednesday, March 13, 2024 3:04:05 PM", "2024-03-13 15:04:05")]
    [InlineData("Mittwoch, 13. März 2024 15:04:05", "2024-03-13 15:04:05")]
    [InlineData("Wed, 13 Mar 2024 15:04:05 GMT", "2024-03-13T15:04:05Z")]
    [InlineData("Wed Mar 13 15:04:05 UTC 2024", "2024-03-13T15:04:05Z")]
    [InlineData("13/Mar/2024:15:04:05 +0000", "2024-03-13T15:04:05Z")]
    [InlineData("13-MAR-24", "2024-03-13 00:00:00")]
    [InlineData("March 13th, 2024", "2024-03-13 00:00:00")]
    [InlineData("Mar-24", "2024-03-01 00:00:00")]
    [InlineData("2024-03", "2024-03-01 00:00:00")]
    [InlineData("03.2024", "2024-03-01 00:00:00")]
    [InlineData("2024Q2", "2024-04-01 00:00:00")]
    [InlineData("2024-W11", "2024-03-11 00:00:00")]
    [InlineData("20240313", "2024-03-13 00:00:00")]
    [InlineData("202403131504", "2024-03-13 15:04:00")]
    [InlineData("1710342245", "2024-03-13T15:04:05Z")]
    [InlineData("1710342245250", "2024-03-13T15:04:05.25Z")]
    [InlineData("1710342245250000000", "2024-03-13T15:04:05.25Z")]
    [InlineData("/Date(1710342245000)/", "2024-03-13T15:04:05Z")]
    [InlineData("3:04 PM", "15:04:00")]
    [InlineData("1.02:03:04.5", "1.02:03:04.5000000")]
    [InlineData("2024", "2024")]
    [InlineData("1.2", "1.2")]
    [InlineData("-0,5", "-0.5")]
    public void Times_are_read_as_people_save_them(string text, string expected)
    {
        Assert.Equal([expected], TimesOf(Timed([text])));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("", "MissingTime")]
    [InlineData("NA", "MissingTime")]
    [InlineData("soon", "InvalidTime")]
    [InlineData("2024-02-30", "InvalidTime")]
    [InlineData("2024-02-03 25:00", "InvalidTime")]
    [InlineData("2024-02-03 10:00 CST", "InvalidTime")]
    [InlineData("Feb 3", "InvalidTime")]
    public void A_row_without_a_readable_time_is_named(string text, string id) =>
        Assert.Contains("data.csv', line 3: ", Refuses(id, () => Timed(["2024-02-01", text])).Message);

    [Fact]
    public void The_whole_column_settles_day_and_month()
    {
        Assert.Equal("2024-02-01 00:00:00", TimesOf(Timed(["01/02/2024", "13/02/2024"]))[0]);
        Assert.Equal("2024-01-02 00:00:00", TimesOf(Timed(["01/02/2024", "01/13/2024"]))[0]);
        string[] hours = Every(30, i => new DateTime(2024, 4, 2).AddHours(i), "dd/MM/yy HH:mm");
        Assert.Equal("2024-04-03 05:00:00", TimesOf(Timed(hours))[^1]);
        Assert.Equal("2025-12-01 00:00:00", TimesOf(Timed(Every(24, new DateTime(2024, 1, 1).AddMonths, "dd/MM/yyyy")))[^1]);
        Assert.Empty(Warnings);

        Assert.Equal("2024-04-02 00:00:00", TimesOf(Timed(hours[..5], ByT with { Format = "dd/mm/yyyy" }))[0]);
        Assert.Empty(Warnings);
        Timed(hours[..5]);
        Assert.Contains("was read with the month first, though no other date confirms that. Pass -TimeFormat", Assert.Single(Warnings));
        Assert.Contains("-TimeFormat", Refuses("AmbiguousDate", () => Timed(["01/05/2024", "02/03/2024", "09/04/2024"])).Message);
        Assert.Contains("row 1", Refuses("InvalidTime", () => Timed(["13/01/2024", "01/13/2024"])).Message);
        Refuses("InvalidTime", () => Timed(["13/01/2024"], ByT with { Format = "MM/dd/yyyy" }));
        Refuses("InvalidTime", () => Timed(["2024-01-01 10:00", "2024-01-01 11:00Z"]));
    }

    [Theory]
    [InlineData("MMM d HH:mm:ss", "Feb 29 10:00:00", "2000-02-29 10:00:00")]
    [InlineData("yyMMdd", "240313", "2024-03-13 00:00:00")]
    [InlineData("yyyy-MM-dd HH:mm 'CST'", "2024-02-03 10:00 CST", "2024-02-03 10:00:00")]
    [InlineData("mm:ss.f", "12:30.5", "00:12:30.5000000")]
    [InlineData("yyyy'%", "2024-03-13", "2024-03-13 00:00:00")]
    [InlineData("UnixSeconds", "60", "1970-01-01T00:01:00Z")]
    [InlineData("Number", "20240313", "20240313")]
    public void A_format_reads_what_is_not_guessed(string format, string text, string expected) =>
        Assert.Equal([expected], TimesOf(Timed([text], ByT with { Format = format })));

    [Fact]
    public void Rows_are_sorted_by_series_and_time_with_breaks_between()
    {
        string[] rows = ["1,b,p,1.5", "2,b,q,2.5", "3,b,p,3.5", "7,b,q,4.5", "1,a,p,5.5", "2.1,a,p,6.5", "3,a,q,7.5"];
        ColumnOptions options = new() { Time = ByT with { SeriesColumn = "host" }, Categorical = ["X"] };
        var data = Read("T,Host,K,X\n" + string.Join('\n', rows), options);
        Assert.Equal("K: p p q p q p q / X: 5.5 6.5 7.5 1.5 2.5 3.5 4.5", Show(data));
        Assert.Equal([3, 6], BreaksOf(data));
        Assert.Equal(("T", "Host", 5), (data.TimeColumn, data.SeriesColumn, data.NumberOf(0)));
        Assert.Equal(Written(data), Written(Read("T,Host,K,X\n" + string.Join('\n', rows.Reverse()), options)));
        Assert.Equal(Written(data), Written(Read(Written(data), options)));
        Assert.Empty(Warnings);

        var unordered = Read("Host,X\nb,1\na,2\nb,3\na,1", new() { Time = new() { SeriesColumn = "Host" } });
        Assert.Equal("Host,X\na,2\na,1\nb,1\nb,3\n", Written(unordered));
        Assert.Null(unordered.TimeColumn);
        Refuses("MissingSeries", () => Read("Host,X\nb,1\n,2", new() { Time = new() { SeriesColumn = "Host" } }));
    }

    [Fact]
    public void Months_years_and_working_days_are_even_steps()
    {
        Assert.Null(Timed(Every(30, new DateTime(2024, 1, 31).AddMonths, "yyyy-MM-dd")).Breaks);
        Assert.Null(Timed(Every(30, new DateTime(1990, 1, 1).AddYears, "yyyy-MM-dd")).Breaks);
        string[] days = Every(40, i => new DateTime(2024, 1, 1).AddDays((7 * (i / 5)) + (i % 5)), "yyyy-MM-dd");
        Assert.Equal([10], BreaksOf(Timed([.. days[..10], .. days[11..]])));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Times_of_day_pass_midnight_in_any_order()
    {
        string[] times = Every(10, i => new DateTime(2024, 1, 1, 23, 55, 0).AddMinutes(i), "HH:mm");
        foreach (var order in new[] { times, [.. times.Reverse()], [.. times.OrderBy(time => time[^1] % 3)] })
        {
            var data = Timed(order);
            Assert.Equal(("23:55:00", "1.00:04:00", null), (TimesOf(data)[0], TimesOf(data)[^1], data.Breaks));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(60)]
    public void The_hour_that_comes_twice_keeps_its_order(int minutes)
    {
        DateTime Local(int i) => new DateTime(2024, 10, 27).AddMinutes((i * minutes) - (i * minutes >= 180 ? 60 : 0));
        string[] times = Every(360 / minutes, Local, "yyyy-MM-dd HH:mm:ss");
        var data = Timed(times);
        Assert.Equal(times, TimesOf(data));
        Assert.Null(data.Breaks);
        Assert.Contains("put back to 2024-10-27 02:00:00", Assert.Single(Warnings));
        Assert.Equal(times, TimesOf(Timed([.. times.Reverse()])));
        Refuses("RepeatedTime", () => Timed([.. times.Select(time => time.Replace("-27", "-23"))]));
    }

    [Fact]
    public void Repeated_times_name_their_cure()
    {
        string MessageOf(string content) => Refuses("RepeatedTime", () => Read(content, new() { Time = ByT })).Message;
        Assert.Contains(
            "rows 1, 2 both have 0 in 'T'. If each 'Host' is a series of its own, pass -SeriesColumn 'Host'.",
            MessageOf(Lines("T,X,Host", 60, i => $"{i / 3},{i * 0.5},h{i % 3}"))
        );
        Assert.Contains("Pass -TimeStep", MessageOf(Lines("T,X", 60, i => $"{i / 3},{i * 0.5}")));
        var split = Lines("T,Clock,X", 48, i => $"2024-01-0{1 + (i / 24)},{i % 24}:00,{i * 0.5}");
        Assert.Contains("-TimeColumn 'T', 'Clock'", MessageOf(split));

        ColumnOptions both = new() { Time = new() { Columns = ["T", "Clock"] } };
        Assert.Equal("2024-01-02 23:00:00", TimesOf(Read(Written(Read(split, both)), both))[^1]);
    }

    [Fact]
    public void Uneven_steps_are_averaged_on_request()
    {
        int[] seconds = [0, 1, 2, 50, 61, 62, 63, 110, 130, 131, 250];
        var content = Lines(
            "T,X,K", seconds.Length, i => $"{Start.Date.AddSeconds(seconds[i]):s},{i + 0.5},{(i % 4 == 0 ? "rare" : "usual")}"
        );
        Read(content, new() { Time = ByT });
        Assert.Contains("-TimeStep 00:01:00", Assert.Single(Warnings));
        var data = Read(content, new() { Time = ByT with { Step = Period.Parse("1min") } });
        Assert.Equal([2, 6, 9, 10.5], data.Column("X").Measurements);
        Assert.Equal(["usual", "usual", "rare", "usual"], data.Column("K").Labels());
        Assert.Equal([3], BreaksOf(data));
        Assert.Single(Warnings);

        var months = Timed(Every(70, i => Start.AddDays(i), "s"), ByT with { Step = Period.Parse("Month") });
        Assert.Equal(["2024-03-01 00:00:00", "2024-04-01 00:00:00", "2024-05-01 00:00:00"], TimesOf(months));
        var quarters = Timed(Every(70, i => Start.AddDays(i), "s"), ByT with { Step = Period.Parse("Quarter") });
        Assert.Equal(["2024-01-01 00:00:00", "2024-04-01 00:00:00"], TimesOf(quarters));
        Assert.Equal(["2024-03-11 00:00:00"], TimesOf(Timed(["2024-03-13", "2024-03-17"], ByT with { Step = Period.Parse("Week") })));
        Assert.Equal(["0.1", "0.3"], TimesOf(Timed(["0.1", "0.19", "0.3"], ByT with { Step = Period.Parse("0.1") })));
        Refuses("InvalidSetting", () => Timed(["1", "2"], ByT with { Step = Period.Parse("Hour") }));
    }

    [Fact]
    public void Typed_sources_give_the_same_times()
    {
        DateTime[] times = [.. Enumerable.Range(0, 30).Select(i => Start.Date.AddHours(29 - i))];
        var expected = Written(Read(Lines("T,X", 30, i => $"{times[i]:s},{i + 0.5}"), new() { Time = ByT }));
        var workbook = Path.Combine(Folder, "data.xlsx");
        MiniExcel.SaveAs(workbook, times.Select((time, i) => new { T = time, X = i + 0.5 }));
        Assert.Equal(expected, Written(ReadFile(workbook, new() { Time = ByT })));

        var parquet = Path.Combine(Folder, "data.parquet");
        using (var writer = new ParquetFileWriter(parquet, [new Column<DateTime>("T"), new Column<double>("X")]))
        {
            using var group = writer.AppendRowGroup();
            group.NextColumn().LogicalWriter<DateTime>().WriteBatch(times);
            group.NextColumn().LogicalWriter<double>().WriteBatch([.. times.Select((_, i) => i + 0.5)]);
        }

        Assert.Equal(Read(expected, new() { Time = ByT }).Timeline.Times, ReadFile(parquet, new() { Time = ByT }).Timeline.Times);

        const string Header = "@relation r\n@attribute T date \"dd/MM/yyyy HH:mm\"\n@attribute X numeric\n@data";
        Assert.Equal(expected, Written(Read(Lines(Header, 30, i => $"'{times[i]:dd/MM/yyyy HH:mm}',{i + 0.5}"), new() { Time = ByT })));
        Assert.Equal("2024-04-03 00:00:00", TimesOf(Read(Header + "\n'03/04/2024 00:00',1.5", new() { Time = ByT }))[0]);
        Assert.Empty(Warnings);

        object TimeOf(object value)
        {
            var table = new RecordTable(new() { Time = ByT });
            table.Add([("T", value), ("X", 1.5)]);
            return table.Build("objects").Timeline.TimeOf(0);
        }

        Assert.All(new object[] { Start, Start.Date, TimeSpan.FromHours(30), 2.5 }, value => Assert.Equal(value, TimeOf(value)));
        Assert.Equal(Start.AddHours(-2), TimeOf(new DateTimeOffset(Start, TimeSpan.FromHours(2))));
    }

    [Fact]
    public void Several_threads_read_the_same_and_name_the_same_line()
    {
        var content = Lines("T,Host,X", 70_000, i => $"\"{Start.AddSeconds(i / 2):M/d/yyyy h:mm:ss tt}\",h{i % 2},{i % 977 * 0.25}");
        ColumnOptions columns = new() { Time = ByT with { SeriesColumn = "Host" } };
        ReadOptions inBlocks = new() { Workers = 3, BlockBytes = 4096 };
        var data = Read(content, columns, inBlocks);
        Assert.Equal(Written(Read(content, columns, new() { BlockBytes = 1 << 23 })), Written(data));
        Assert.Equal([35_000], BreaksOf(data));
        var faulty = content.Replace("3/13/2024 11:00:00 PM", "later");
        Assert.Contains("line 57112: 'later'", Refuses("InvalidTime", () => Read(faulty, columns, inBlocks)).Message);
    }

    [Theory]
    [InlineData(",", ".", "")]
    [InlineData("\t", ",", "")]
    [InlineData(",", ",", "A log of the processor")]
    public void A_log_of_Performance_Monitor_needs_no_options(string delimiter, string mark, string description)
    {
        const string Cpu = @"\\HOST\Processor(_Total)\% Processor Time";
        string Row(params string[] cells) => string.Join(delimiter, cells.Where(cell => cell != "").Select(cell => $"\"{cell}\"")) + "\r\n";
        string[] times = Every(20, i => new DateTime(2024, 3, 4).AddSeconds((15 * i) + (i % 3 * 0.016)), "MM/dd/yyyy HH:mm:ss.fff");
        string Log(string[] own) =>
            "\r\n"
            + Row("(PDH-CSV 4.0) (Pacific Standard Time)(480)", Cpu, description)
            + string.Concat(own.Select((time, i) => Row(time, i == 0 ? " " : $"{i}{mark}25")))
            + "Exiting, please wait...     \r\nThe command completed successfully.\r\n";

        var data = Read(Log(times));
        Assert.Equal(("Time", Cpu, 20, null), (data.TimeColumn, Assert.Single(data.Names()), data.RowCount, data.Breaks));
        Assert.Equal(("2024-03-04 00:00:15.016", 1.25), (TimesOf(data)[1], data.Variables[0].Values[1]));
        Assert.Contains("missing values", Assert.Single(Warnings));
        ColumnOptions named = new() { Time = new() { Columns = ["Time"] } };
        Assert.Equal(TimesOf(data), TimesOf(Read(Log(times), named)));
        Assert.Equal(data.Variables[0].Values.ToArray(), Read(Log(times), named).Variables[0].Values.ToArray());

        // Unasked, no row moves, no variable goes and no column is added to an export.
        Assert.StartsWith("Time,", Written(Read(Log(times), named)), StringComparison.Ordinal);
        Assert.DoesNotContain("2024", Written(data), StringComparison.Ordinal);
        Assert.Null(Read(Log([.. times.Reverse()])).Timeline);
        Assert.Contains(Warnings, warning => warning.EndsWith("pass -TimeColumn 'Time'.", StringComparison.Ordinal));
        Assert.Equal(2, Read(Log(times[..5])).Variables.Count);
        Assert.Equal(19.25, Read(Log([.. times.Reverse()]), named).Variables[0].Values[0]);
    }

    [Fact]
    public void A_split_in_order_holds_out_the_end_of_each_series()
    {
        var data = Read(Lines("T,S,X", 20, i => $"{i / 2},s{i % 2},{i + 0.5}"), new() { Time = ByT with { SeriesColumn = "S" } });
        var parts = data.SplitInOrder(0.8);
        Assert.Equal("T,S,X\n8,s0,16.5\n9,s0,18.5\n8,s1,17.5\n9,s1,19.5\n", Written(parts[1]));
        Assert.Equal([8], BreaksOf(parts[0]));
        Assert.NotEmpty(BreaksOf(Read(Lines("X", 20, i => $"{i + 0.5}")).Split(0.5, 1)[0]));
    }

    [Fact]
    public void New_data_is_read_as_the_training_was()
    {
        var content = Lines("T,X", 600, i => $"{Start.AddSeconds(30 * i):dd/MM/yyyy HH:mm:ss},{i * 7 % 100 * 0.5}");
        var training = Read(content, new() { Time = ByT with { Step = Period.Parse("Minute") }, Bins = 4 });
        var fitted = TableFitter.Fit(Graph(training), training, 0, _ => { });
        var network = new BnNetwork("n", fitted.Nodes) { Frame = training.Timeline.Frame };
        BnDataset ReadNew(string text) => NewDataReader.Read(network, Save(text), Warnings.Add, keepsOthers: false, default);

        var data = ReadNew("T,X\n01/04/2024 10:05:00,9\n01/04/2024 10:00:00,1\n01/04/2024 10:00:30,2\n01/04/2024 10:01:00,4");
        Assert.Equal("T,X\n2024-04-01 10:00:00,1.5\n2024-04-01 10:01:00,4\n2024-04-01 10:05:00,9\n", Written(data));
        Assert.Equal([2], BreaksOf(data));
        Assert.Empty(NewDataReader.ColumnsBeyond(network, Path.Combine(Folder, "data.csv"), default));
        Assert.Null(ReadNew("X\n9\n1").Timeline);

        var past = new BnNetworkNode("X[t-1]", fitted.Nodes[0].Levels, [], fitted.Nodes[0].Table).AsPast();
        network = new BnNetwork("n", [past]);
        Assert.Equal([9, 1], ReadNew("X\n9\n1").Column("X").Measurements);
        Assert.Empty(Warnings);
    }

    private static string[] Every(int count, Func<int, DateTime> time, string format) =>
        [.. Enumerable.Range(0, count).Select(i => time(i).ToString(format, CultureInfo.InvariantCulture))];

    private static string[] TimesOf(BnDataset data) => Array.ConvertAll(data.Timeline.Times, data.Timeline.Frame.TextOf);

    private static int[] BreaksOf(BnDataset data) => [.. Enumerable.Range(0, data.RowCount).Where(row => data.Breaks?[row] == true)];

    private static string Written(BnDataset data) => OutputFile.ToText(output => DatasetWriter.Write(data, output, writesNumbers: true));

    private BnDataset Timed(string[] times, TimeOptions options = null) =>
        Read(
            Lines("T;X", times.Length, i => $"{times[i]};{i + 0.5}"),
            new() { Time = options ?? ByT },
            new() { HasHeader = true, Delimiter = ';' }
        );
}
