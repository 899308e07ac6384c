using System.Globalization;
using FastBns.Formats.Columns;
using FastBns.Formats.Graphs;
using FastBns.Formats.Tables;

namespace FastBns.Tests;

/// <summary>What FastPGM, bnlearn, pcalg and causal-learn gave on the same data.</summary>
public class PeerTests
{
    public static TheoryData<string> Graphs => [.. SharedFiles.Names("expected", "*.csv").Where(file => file.Split('.').Length != 3)];

    [SharedTheory]
    [MemberData(nameof(Graphs))]
    public void The_peers_graph_is_reproduced(string file)
    {
        var (data, rule, isSkeleton) = (file.Split('.')[0], file.Split('.')[1], file.Split('.')[2] == "skeleton");
        var graph = PcStable.Learn(Read(data), SettingsOf(rule) with { SkeletonOnly = isSkeleton });
        Assert.Equal(GraphReader.Read(SharedFiles.PathOf($"expected/{file}"), true, Assert.Fail).EdgeText(), graph.EdgeText());
    }

    [SharedTheory]
    [InlineData("alarm-5000")]
    [InlineData("insurance-5000")]
    [InlineData("hepar2-5000")]
    [InlineData("munin1-5000")]
    [InlineData("bnlearn-hailfinder")]
    public void Both_searches_give_the_same_arrows_on_real_data(string data)
    {
        var (guided, lexicographic) = (
            PcStable.Learn(Read(data)),
            PcStable.Learn(Read(data), new PcSettings { Search = SearchStrategy.Lexicographic })
        );
        Assert.Equal(lexicographic.EdgeText(), guided.EdgeText());
        Assert.Equal(
            lexicographic.Conflicts.Select(conflict => conflict.ToString()),
            guided.Conflicts.Select(conflict => conflict.ToString())
        );
        Assert.True(guided.Statistics.TestCount < lexicographic.Statistics.TestCount);
    }

    [SharedFact]
    public void Single_tests_match_bnlearn_to_nine_digits()
    {
        var dataset = Read("bnlearn-alarm");
        var rows = File.ReadLines(SharedFiles.PathOf("expected/bnlearn-alarm.ci-tests.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToArray();
        Assert.Equal(180, rows.Length);
        Assert.All(rows, row =>
        {
            var result = BnTestResult.Run(
                dataset,
                row[0],
                row[1],
                row[2].Split(' ', StringSplitOptions.RemoveEmptyEntries),
                SettingsOf($"bnlearn-{row[3]}")
            );
            var expected = Array.ConvertAll(row[4..], text => double.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(expected[0], result.Statistic, 1e-9 * expected[0]);
            Assert.Equal(expected[1], result.DegreesOfFreedom);
            Assert.Equal(expected[2], result.PValue, 1e-9 * expected[2]);
        });
    }

    private static BnDataset Read(string data) =>
        DatasetReader.Read(
            SharedFiles.PathOf($"data/{data}.csv.gz"),
            new ReadOptions
            {
                Columns = new ColumnOptions { Continuous = data == "bnlearn-marks" ? ["*"] : [], Warn = Assert.Fail },
            }
        );

    private static PcSettings SettingsOf(string rule) =>
        rule switch
        {
            "fastpgm" or "probe" or "causallearn-gsq" => new(),
            "bnlearn-mi" => new() { DegreesOfFreedom = DegreesOfFreedom.Classic },
            "bnlearn-x2" => new() { DegreesOfFreedom = DegreesOfFreedom.Classic, Test = IndependenceTest.ChiSquared },
            "bnlearn-mi-adf" => new() { MinRowsPerCell = 5 },
            "pcalg-g2" => new() { DegreesOfFreedom = DegreesOfFreedom.Classic, MinRowsPerDf = 10 },
            "bnlearn-zf" or "pcalg-fisherz" => new() { Test = IndependenceTest.FisherZ },
            _ => SettingsOf(rule[..rule.LastIndexOf('-')]) with
            {
                Collider = Enum.Parse<ColliderRule>(rule[(rule.LastIndexOf('-') + 1)..], ignoreCase: true),
            },
        };
}
