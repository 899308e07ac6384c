using FastBns.Anomalies;
using FastBns.Data;
using FastBns.Fitting;
using FastBns.Formats.Tables;
using static FastBns.Tests.MixedNetworks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Finding faults that were put into seeded simulations.</summary>
public sealed class AnomalyTests
{
    private static readonly BnNetwork Chain = Fit(Dag("A>B", "B>C", "D>C", "B>E"), ChainData(2000, 1));

    private static readonly BnNetwork Lagged = Fit(ScoreSearch.Learn(Series(3000, 1), new() { Lag = 2 }), Series(3000, 1));

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("linear", 4, 39)]
    [InlineData("linear", 50, 40)]
    [InlineData("curved", 4, 37)]
    [InlineData("curved", 50, 40)]
    [InlineData("skewed", 50, 40)]
    [InlineData("categories", 50, 40)]
    [InlineData("gaps", 4, 38)]
    [InlineData("restless", 50, 37)]
    public void The_cause_comes_first_and_normal_rows_raise_no_alarm(string kind, double size, int least)
    {
        var truth = new FaultyNetwork(kind, 21);
        BnDataset TableOf(double[][] rows) =>
            new(
                "simulated",
                truth.Names.Select((name, node) =>
                    truth.IsCategory(node) ? Labelled(name, rows.Select(row => row[node])) : Measured(name, rows.Select(row => row[node]))
                )
            );
        var network = Fit(Typed(truth.Edges), TableOf(truth.DrawNormal(1000)));
        int[] causes = [.. Enumerable.Range(0, 40).Select(_ => truth.PickCause())];
        var firsts = Find(network, TableOf([.. causes.Select(cause => truth.Draw(cause, size))])).DistinctBy(each => each.Row);
        Assert.InRange(firsts.Count(first => first.Variable == truth.Names[causes[first.Row - 1]]), least, 40);
        Assert.DoesNotContain(Find(network, TableOf(truth.DrawNormal(500))), each => each.IsSignificant);
    }

    [Fact]
    public void A_score_is_the_chance_of_the_deviation()
    {
        var found = Find(Chain, ChainData(4000, 2));
        Assert.Equal(20_000, found.Length);
        Assert.Equal(found.OrderByDescending(each => each.Score), found);
        Assert.InRange(found.Count(each => each.Score > 1), 1800, 2200);
        Assert.InRange(found.Count(each => each.Score > 2), 150, 250);
        Assert.Contains("may be noise", Assert.Single(warnings));
    }

    [Fact]
    public void Followers_are_expected_where_their_cause_took_them()
    {
        var found = Find(Chain, ChainData(100, 2, (40, "A", 1000)));
        var cause = Assert.Single(found, each => each.IsSignificant);
        Assert.Equal((41, "A"), (cause.Row, cause.Variable));
        Assert.Equal(0, (double)cause.Expected, 0.1);
        Assert.Equal(2000, (double)found.Single(each => each is { Row: 41, Variable: "B" }).Expected, 60.0);
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_target_has_only_its_ancestors_and_the_cause_of_its_spike_comes_first()
    {
        // The greater fault in A is cancelled before it reaches C.
        var data = ChainData(500, 2, (10, "A", 100), (10, "B", -200), (20, "E", 500), (30, "D", 15));
        var found = Find(Chain, data, "C");
        Assert.Equal(["A", "B", "C", "D"], found.Select(each => each.Variable).Distinct().Order());
        Assert.Equal((31, "D"), (found[0].Row, found[0].Variable));
        Assert.Single(found, each => each.IsSignificant);
        Assert.True(found.Single(each => each is { Row: 11, Variable: "A" }).OwnScore > found[0].OwnScore);
    }

    [Fact]
    public void A_calm_or_absent_target_gets_a_warning()
    {
        var data = ChainData(200, 2, (20, "E", 500));
        Assert.DoesNotContain(Find(Chain, data, "C"), each => each.IsSignificant);
        Assert.StartsWith("'C' never left its normal range", Assert.Single(warnings));
        Assert.Equal("D", Find(Chain, Without(ChainData(200, 2, (20, "D", 30)), "C"), "C")[0].Variable);
        Assert.Contains("has no value for 'C'", warnings[^1]);
        Refuses("UnknownVariable", () => Find(Chain, data, "Q"));
        Refuses("InvalidSetting", () => Find(Lagged, Series(50, 2), "X[t-1]"));
    }

    [Fact]
    public void A_fault_passes_through_an_absent_column()
    {
        var found = Find(Chain, Without(ChainData(300, 2, (7, "A", 60)), "B"), "C");
        Assert.Equal("A", Assert.Single(found, each => each.IsSignificant).Variable);
        Assert.DoesNotContain(found, each => each.Variable == "B");
    }

    [Fact]
    public void A_gap_in_a_parent_does_not_excuse_a_spike_in_a_long_tail()
    {
        var random = new SeededRandom(1, 0);
        double[] load = [.. Enumerable.Range(0, 2000).Select(_ => random.NextNormal())],
            delay = Array.ConvertAll(load, value => Math.Exp((0.5 * value) + (0.2 * random.NextNormal())));
        var network = Fit(Dag("Load>Delay"), new BnDataset("normal", [new("Load", load), new("Delay", delay)]));
        var found = Find(network, new BnDataset("new", [new("Delay", [3, 60])]));
        Assert.InRange(found[0].Score, 8, 30);
        Assert.Equal(1.55, found[1].Score, 0.4);
    }

    [Theory]
    [InlineData("A")]
    [InlineData("B")]
    public void An_undirected_edge_can_go_either_way(string cause)
    {
        string effect = cause == "A" ? "B" : "A";
        BnDataset Pair(int seed, double fault)
        {
            var random = new SeededRandom(seed, 0);
            double[] values = [.. Enumerable.Range(0, 1000).Select(row => random.NextNormal() + (row == 5 ? fault : 0))];
            return new BnDataset("pair", [Measured(cause, values), Measured(effect, values.Select(value => value + random.NextNormal()))]);
        }

        Assert.Equal(cause, Find(Fit(Typed("A--B"), Pair(1, 0)), Pair(2, 30), effect)[0].Variable);
        Assert.Contains("does not say which causes which", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_constant_that_changes_scores_by_how_far_it_went(bool asLabels)
    {
        BnDataset Table(double[] up, double[] site) =>
            new("shop", asLabels ? [Labelled("Up", up), Labelled("Site", site)] : [new("Up", up), new("Site", site)]);
        double[] always = [.. Enumerable.Repeat(100.0, 200)];
        var found = Find(Fit(Dag("Up>Site"), Table(always, always)), Table([100, 99, 50, 100], [100, 98, 20, 97]));
        Assert.Equal(
            [(3, "Up"), (4, "Site"), (2, "Up")],
            found.Where(each => each.IsSignificant).Select(each => (each.Row, each.Variable))
        );
        Assert.Equal(("50", "100"), ($"{found[0].Value}", $"{found[0].Expected}"));
        Assert.Equal(19.1, found[0].Score, 0.1);
        Assert.All(found.Where(each => each.Row == 1), each => Assert.Equal(0, each.Score));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_table_finds_a_new_level_and_a_broken_rule()
    {
        var training = Of($"Mode:{new string('a', 500)}{new string('b', 500)}", $"Lamp:{new string('x', 500)}{new string('y', 500)}");
        var found = Find(new FitRequest().Fit(Dag("Mode>Lamp"), training, new()), Of("Mode:abca?", "Lamp:xyyyx"));
        Assert.Equal(
            ["3 Mode c", "4 Lamp y"],
            found.Where(each => each.IsSignificant).Select(each => $"{each.Row} {each.Variable} {each.Value}")
        );
        Assert.Equal("x", found[1].Expected);
        Assert.Equal(9, found.Length);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Bins_do_not_hide_a_spike()
    {
        var found = Find(new FitRequest().Fit(Dag("A>B", "B>C", "D>C", "B>E"), ChainData(2000, 1), new()), ChainData(300, 2, (9, "B", 80)));
        Assert.Equal("B", Assert.Single(found, each => each.IsSignificant).Variable);
        Assert.Equal(80, (double)found[0].Value, 8.0);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Every_kind_of_node_gives_the_same_with_any_threads_and_in_any_rows()
    {
        var data = WithGaps(VariedData(1500, 5), 0.1, 1);
        static string TextOf(BnAnomaly each) => $"{each.Variable} {each.Value} {each.Expected} {each.Score:R}";
        var found = Find(Varied, data);
        Assert.Equal(found.Select(TextOf), new AnomalySearch(Varied, data, null, new() { Threads = 1 }).Ranked().Select(TextOf));
        Assert.Equal(found.Where(each => each.Row == 701).Select(TextOf), Find(Varied, data.SelectRows([700])).Select(TextOf));
        Assert.All(found, each => Assert.InRange(each.Score, 0, 5.5));
        Assert.Equal(
            found.DistinctBy(each => each.Variable).Select(TextOf),
            new AnomalySearch(Varied, data, null, new()).Ranked(worstOnly: true).Select(TextOf)
        );
    }

    [Fact]
    public void It_can_be_stopped() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new AnomalySearch(Chain, ChainData(10, 1), null, new() { Cancellation = new CancellationToken(true) })
        );

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(100, 1)]
    [InlineData(100, 40)]
    public void A_shift_in_a_series_counts_while_it_lasts_and_its_followers_and_its_end_do_not(int start, int length)
    {
        var data = Series(300, 2, row => row >= start && row < start + length ? 60 : 0);
        foreach (string target in (string[])[null, "Y"])
        {
            var found = Find(Lagged, data, target).Where(each => each.IsSignificant).ToArray();
            Assert.All(found, each => Assert.Equal("X", each.Variable));
            Assert.Equal(Enumerable.Range(start + 1, length), found.Select(each => each.Row).Order());
            Assert.All(found, each => Assert.Equal(0, (double)each.Expected, 6.0));
        }
    }

    [Fact]
    public void A_table_may_begin_in_the_middle_of_a_fault()
    {
        var data = Series(300, 2, row => row is >= 80 and < 120 ? 60 : 0).SelectRows([.. Enumerable.Range(100, 200)]);
        var found = Find(Lagged, data).Where(each => each.IsSignificant).OrderBy(each => each.Row);
        Assert.Equal(Enumerable.Range(1, 20).Select(row => (row, "X")), found.Select(each => (each.Row, each.Variable)));
    }

    [Fact]
    public void A_slow_drift_is_found_and_a_normal_series_is_left_alone()
    {
        Assert.DoesNotContain(Find(Lagged, Series(2000, 3)), each => each.IsSignificant);
        var found = Find(Lagged, Series(300, 3, row => row / 10.0), "Y");
        Assert.Equal(["X"], found.Where(each => each.IsSignificant).Select(each => each.Variable).Distinct());
    }

    [Theory]
    [InlineData(0, 1500)]
    [InlineData(0, 2000)]
    [InlineData(3, 1500)]
    [InlineData(3, 2000)]
    public void The_disk_is_the_cause_of_the_spike(int lag, int trainingRows)
    {
        var data = Case("spike.csv");
        var training = data.FirstRows(trainingRows);
        var network = new FitRequest().Fit(ScoreSearch.Learn(training, new() { Robust = true, Lag = lag }), training, new());
        foreach (string target in (string[])[null, "latency"])
        {
            var found = Find(network, data, target).Where(each => each.IsSignificant).OrderBy(each => each.Row);
            Assert.Equal(Enumerable.Range(1501, 5).Select(row => (row, "disk")), found.Select(each => (each.Row, each.Variable)));
        }
    }

    [SharedFact]
    public void Most_incidents_have_their_cause_among_the_first_three()
    {
        int hits = 0;
        foreach (string name in (string[])["low-latency", "high-latency", "low-availability", "high-availability"])
        {
            string stem = SharedFiles.PathOf($"data/incidents/{name}");
            var graph = Dag([.. File.ReadLines($"{stem}.graph.csv").Skip(1).Select(line => line.Replace(',', '>'))]);
            var network = new FitRequest { Robust = true }.Fit(graph, DatasetReader.Read($"{stem}.normal.csv.gz"), new());
            var data = NewDataReader.Read(network, $"{stem}.incidents.csv", _ => { }, keepsOthers: false, default);
            foreach (var (row, labels) in File.ReadLines($"{stem}.incidents.csv").Skip(1).Select(line => line.Split(',')).Index())
            {
                hits += Find(network, data.SelectRows([row]), labels[0]).Take(3).Count(each => each.Variable == labels[1]);
            }
        }

        Assert.InRange(hits, 38, 52);
    }

    private static BnDataset ChainData(int rows, int seed, params (int Row, string Node, double Size)[] faults)
    {
        var random = new SeededRandom(seed, 0);
        double FaultIn(int row, string name) => faults.Sum(each => (each.Row, each.Node) == (row, name) ? each.Size : 0);
        double[] Draw(string name, Func<int, double> mean) =>
            [.. Enumerable.Range(0, rows).Select(row => mean(row) + random.NextNormal() + FaultIn(row, name))];
        double[] a = Draw("A", _ => 0),
            b = Draw("B", row => 2 * a[row]),
            d = Draw("D", _ => 0),
            c = Draw("C", row => b[row] + (3 * d[row])),
            e = Draw("E", row => -b[row]);
        return new BnDataset("chain", [Measured("A", a), Measured("B", b), Measured("C", c), Measured("D", d), Measured("E", e)]);
    }

    /// <summary>X and Z remember their past, and so does Y, which follows X two rows later. A shift is added to X.</summary>
    private static BnDataset Series(int rows, int seed, Func<int, double> shiftOf = null)
    {
        var random = new SeededRandom(seed, 0);
        double[] x = new double[rows],
            y = new double[rows],
            z = new double[rows];
        double level = 0;
        for (int row = 0; row < rows; row++)
        {
            level = (0.9 * level) + random.NextNormal();
            x[row] = level + (shiftOf?.Invoke(row) ?? 0);
            z[row] = (row > 0 ? 0.5 * z[row - 1] : 0) + random.NextNormal();
            y[row] = (row > 1 ? (0.6 * y[row - 1]) + x[row - 2] : 0) + z[row] + random.NextNormal();
        }

        return new BnDataset("series", [new("X", x), new("Y", y), new("Z", z)]);
    }

    private static BnDataset Without(BnDataset data, string name) => data.With(data.Variables.Where(each => each.Name != name));

    private BnAnomaly[] Find(BnNetwork network, BnDataset data, string target = null) =>
        [.. new AnomalySearch(network, data, target, new() { Threads = 2, Warn = warnings.Add }).Ranked()];
}
