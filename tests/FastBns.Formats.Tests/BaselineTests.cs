using System.Text.Json.Nodes;
using FastBns.Checks;
using FastBns.Data;
using FastBns.Fitting;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Trends and cycles: their removal, their storage and the warning of them.</summary>
public class BaselineTests : Scratch
{
    private static readonly DateTime Monday = new(2024, 1, 1);
    private static readonly TimeOptions ByT = new() { Columns = ["T"] };
    private static readonly TimeOptions Both = ByT with { RemovesTrend = true, Cycles = [Period.Parse("Day").Value] };

    [Fact]
    public void Office_hours_and_a_trend_go_and_the_noise_and_spikes_stay()
    {
        var noise = Series(new SeededRandom(1), 5 * 1440, 0.5);
        noise[3000] = 500;
        double Truth(int i) => 100 + (0.004 * i) + (i % 1440 is >= 540 and < 1020 ? 30 : 0);
        string Cell(int i) => i % 97 == 5 ? "" : FormattableString.Invariant($"{Truth(i) + noise[i]}");
        var content = Lines("T,X,Fixed", noise.Length, i => $"{Monday.AddMinutes(i):s},{Cell(i)},7");
        var raw = Read(content, new() { Time = ByT });
        var data = Read(content, new() { Time = Both });

        int[] rows = [.. Enumerable.Range(0, noise.Length).Where(i => i % 97 != 5)];
        double[] values = data.Column("X").Values;
        double mean = rows.Average(row => values[row]);
        Assert.Equal(rows.Average(row => raw.Column("X").Values[row]), mean, 9);
        double[] errors = [.. rows.Select(row => values[row] - mean - noise[row])];
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 0.3);
        Assert.InRange(errors.Max(Math.Abs), 0, 2.5);
        Assert.All(rows, row => Assert.Equal(raw.Column("X").Values[row], values[row] + data.Timeline.BaselineOf("X", row), 9));
        Assert.Equal(["X"], data.Timeline.Frame.Baselines.Keys);

        // The next noon follows the trend on, and a year later it has long been held.
        double At(double days) => data.Timeline.Frame.BaselineOf("X", null, Seconds.Of(Monday.AddDays(days))) + mean;
        Assert.Equal(Truth((int)(5.5 * 1440)), At(5.5), 0.6);
        Assert.Equal(At(10.5), At(365.5), 6);
    }

    [Fact]
    public void A_cycle_alone_leaves_the_trend_and_a_week_has_its_weekend()
    {
        var noise = Series(new SeededRandom(2), 4 * 168, 0);
        double Load(int i) => i % 168 < 120 && i % 24 is >= 9 and < 17 ? 20 : 0;
        var content = Lines("T,X", noise.Length, i => $"{Monday.AddHours(i):s},{(0.05 * i) + Load(i) + noise[i]}");
        BnDataset Without(params string[] cycles) =>
            Read(content, new() { Time = ByT with { Cycles = [.. cycles.Select(cycle => Period.Parse(cycle).Value)] } });
        var values = Without("Week", "24:00:00").Variables[0].Values;
        Assert.InRange(TrendTest.VarianceOf([.. values.Select((value, i) => value - (0.05 * i) - noise[i])]), 0, 0.3);
        Assert.Contains("twice", Refuses("InvalidCycle", () => Without("Month")).Message);
        Refuses("InvalidCycle", () => Without("24"));
        Refuses("ConflictingColumnOptions", () => Read(content, new() { Time = new() { RemovesTrend = true } }));
    }

    [Fact]
    public void Each_series_loses_its_level_and_an_unknown_one_gets_the_pooled()
    {
        var random = new SeededRandom(3);
        var content = Lines(
            "T,S,X,Count,Uptime",
            400,
            i => $"{i / 2},s{i % 2},{(10 * (i % 2)) + random.NextNormal()},{(8 * (i % 2)) + random.Next(8)},{i / 2 * 0.1}"
        );
        var options = ByT with { SeriesColumn = "S" };
        var raw = Read(content, new() { Time = options, Continuous = ["X"] });
        Assert.Contains("'X', 'Count' have another level in each series. Import the data with -RemoveTrend.", WarningOf(raw));

        var data = Read(content, new() { Time = options with { RemovesTrend = true } });
        Assert.True(data.IsContinuous);
        Assert.Equal(data.Column("X").Values[..200].Average(), data.Column("X").Values[200..].Average(), 0.05);
        Assert.Single(data.Column("Uptime").Values.Distinct());
        Assert.Equal(5, data.Timeline.Frame.BaselineOf("X", "s1", 100), 0.5);
        Assert.Equal(0, data.Timeline.Frame.BaselineOf("X", "new", 100), 0.5);
        Assert.Equal("", WarningOf(data));
    }

    [Fact]
    public void Any_dataset_is_put_in_the_terms_of_a_stored_frame()
    {
        var random = new SeededRandom(4);
        var content = Lines("T,X", 240, i => $"{Monday.AddHours(i):s},{i + (i % 24 < 8 ? 50 : 0) + random.Next(5)}");
        var training = Read(content, new() { Time = Both, Bins = 4 });
        var fitted = TableFitter.Fit(Graph(training), training, 0, _ => { });
        var json = OutputFile.ToText(
            output => NetworkJson.Write(new BnNetwork("n", fitted.Nodes) { Frame = training.Timeline.Frame }, output)
        );
        var frame = NetworkFiles.Read(Save(json, "n.json")).Frame;
        Assert.Equal(2, (int)JsonNode.Parse(json)["version"]);

        var raw = Read(content, new() { Time = ByT, Bins = 4 });
        var adjusted = raw.InTermsOf(frame);
        Assert.Equal(Show(training), Show(adjusted));
        Assert.Same(adjusted, adjusted.InTermsOf(frame));
        Assert.Equal(raw.Variables[0].Measurements, training.InTermsOf(null).Variables[0].Measurements);

        var few = Read("T,x\n2024-01-11 00:00,292\n2024-01-11 12:00,254", new() { Time = ByT }).InTermsOf(frame);
        Assert.All(few.Variables[0].Measurements, value => Assert.Equal(training.Variables[0].Measurements.Average(), value, 2.0));
        Assert.Equal(292, few.Variables[0].Measurements[0] + few.Timeline.BaselineOf("X", 0), 9);
        Assert.Contains("-TimeColumn", Refuses("NoTimes", () => Read("X\n1\n2").InTermsOf(frame)).Message);

        Action<JsonNode>[] damages =
        [
            time => time["step"] = 0,
            time => time["baselines"][0] = null,
            time => time["baselines"][0]["trend"]["times"][1] = 0,
            time => time["baselines"][0]["cycles"][0]["values"] = new JsonArray(),
        ];
        foreach (var damage in damages)
        {
            var document = JsonNode.Parse(json);
            damage(document["time"]);
            Refuses("InvalidNetwork", () => NetworkFiles.Read(Save(document.ToJsonString(), "n.json")));
        }
    }

    [Fact]
    public void The_stored_form_of_a_frame_keeps_opening()
    {
        var frame = NetworkFiles.Read(Path.Combine(AppContext.BaseDirectory, "Fixtures", "network-v2.json")).Frame;
        Assert.Equal(("Time", "Host", 3600, DateOrder.DayFirst), (frame.TimeColumn, frame.SeriesColumn, frame.Step, frame.Order));
        Assert.Equal((3, 7), (frame.BaselineOf("x", "other", 1.5 * Seconds.Day), frame.BaselineOf("x", "web1", 1.5 * Seconds.Day)));
    }

    [Theory]
    [InlineData(100, 3600)]
    [InlineData(500, 3600)]
    [InlineData(3000, 60)]
    [InlineData(1000, 86_400)]
    public void Series_without_patterns_are_rarely_warned_of(int rows, int step)
    {
        foreach (var memory in new[] { 0, 0.6, 0.9, 0.99, 1 })
        {
            int warned = Enumerable.Range(0, 18)
                .Count(seed => WarningOf(Simulated(seed, 10, rows, step, memory, _ => 0, 1 + (seed % 3))).Contains("pattern"));
            Assert.True(warned <= 1, $"{warned} of 18 with a memory of {memory}");
        }
    }

    [Theory]
    [InlineData("a trend. Import the data with -RemoveTrend.", 0.5, 2, 0, 0)]
    [InlineData("a trend. Import the data with -RemoveTrend.", 0.9, 8, 0, 0)]
    [InlineData("a trend. Import the data with -RemoveTrend.", 1, 600, 0, 0)]
    [InlineData("a daily cycle. Import the data with -RemoveCycle Day.", 0.5, 0, 1.5, 0)]
    [InlineData("a weekly cycle. Import the data with -RemoveCycle Week.", 0.5, 0, 0, 2)]
    [InlineData("-RemoveTrend -RemoveCycle Day, Week.", 0.5, 5, 4, 3)]
    public void Patterns_are_named_with_their_cure(string expected, double memory, double rise, double daily, double weekly)
    {
        double Pattern(int hour) => (rise * hour / 1000) + (hour % 24 is >= 9 and < 17 ? daily : 0) + (hour % 168 < 120 ? weekly : 0);
        int found = Enumerable.Range(0, 20).Count(seed => WarningOf(Simulated(seed, 2, 1000, 3600, memory, Pattern)).Contains(expected));
        Assert.InRange(found, 18, 20);
        Assert.DoesNotContain("pattern", WarningOf(Simulated(0, 1, 1000, 3600, memory, Pattern)));
    }

    [Fact]
    public void The_cases_get_the_warnings_that_they_deserve()
    {
        ColumnOptions timed = new() { Time = new() { Columns = ["timestamp"] } };
        var independent = ReadFile(CasePath("independent-series.csv"), timed);
        Assert.Equal("", WarningOf(independent));
        Assert.EndsWith("invents edges. Learn with -Lag.", Assert.Single(ScoreSearch.Learn(independent).Warnings));
        Assert.Contains("-TimeColumn, and learn with -Lag.", Assert.Single(ScoreSearch.Learn(Case("independent-series.csv")).Warnings));

        var lines = File.ReadAllLines(CasePath("spike.csv"));
        var warning = WarningOf(Read(string.Join('\n', [lines[0], .. lines[1..].Reverse()]), timed));
        Assert.Contains("'disk' (rows 496, 497, 498, 499, 500)", warning);
        Assert.DoesNotContain("pattern", warning);
        Assert.Contains("'total' (by 'a', 'b', 'c', 'd')", WarningOf(Case("sum.csv")));
    }

    private static string WarningOf(BnDataset data) => DataCheck.WarningForLags(data, MeasurementView.AsImported) ?? "";

    private static double[] Series(SeededRandom random, int rows, double memory)
    {
        double last = 0;
        return [.. Enumerable.Range(0, rows).Select(_ => last = (memory * last) + random.NextNormal())];
    }

    private static BnDataset Simulated(int seed, int columns, int rows, int step, double memory, Func<int, double> pattern, int series = 1)
    {
        var random = new SeededRandom(seed);
        int[] all = [.. Enumerable.Range(0, series * rows)];
        double[] Column() =>
            [.. Enumerable.Range(0, series).SelectMany(_ => Series(random, rows, memory).Select((value, row) => value + pattern(row)))];
        return new BnDataset("simulated", Enumerable.Range(0, columns).Select(column => new BnVariable($"c{column}", Column())))
        {
            Timeline = new(
                new("T", step), [.. all.Select(row => (double)step * (row % rows))], all, [.. all.Select(row => $"{row / rows}")]
            ),
        };
    }
}
