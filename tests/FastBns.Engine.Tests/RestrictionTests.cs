using FastBns.Inference;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Evidence that names several levels, or a range.</summary>
public sealed class RestrictionTests
{
    private static readonly BnNetwork Binned = new(
        "binned",
        [
            new BnNetworkNode("age", ["[20, 29]", "[30, 39]", "[40, 59]"], [], [0.2, 0.3, 0.5]),
            new BnNetworkNode("rooms", ["1", "2", "3", "8"], [], [0.1, 0.2, 0.3, 0.4]),
            new BnNetworkNode("word", ["a", ">2", "b"], [], [0.5, 0.25, 0.25]),
        ]
    );

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Several_levels_give_the_sum_over_the_joint_levels_that_they_allow(int seed)
    {
        var random = new Random(seed);
        var network = RandomData.Network(random, random.Next(3, 9), zeros: 0);
        var allowed = Enumerable
            .Range(0, network.Nodes.Count)
            .Shuffle(random)
            .Take(2)
            .ToDictionary(node => node, node => Enumerable.Range(0, network.Nodes[node].Levels.Count).Shuffle(random).Take(2).ToArray());
        var lists = allowed.Select(each => (network.Nodes[each.Key].Name, Array.ConvertAll(each.Value, level => $"v{level}")));
        var query = new Query(network, null, [], [], null, lists);
        var joint = PlainInference
            .Joint(network, [.. network.Nodes.Select(_ => -1)])
            .Select(each => (Levels: each.Levels.ToArray(), each.Weight))
            .Where(each => allowed.All(own => own.Value.Contains(each.Levels[own.Key])))
            .ToArray();
        double ShareOf(int node, int level) =>
            joint.Where(each => each.Levels[node] == level).Sum(each => each.Weight) / joint.Sum(each => each.Weight);
        double[] expected = [.. network.Nodes.SelectMany((own, node) => own.Levels.Select((_, level) => ShareOf(node, level)))];
        var byTables = Posterior.Of(query, Sampling.WhereNeeded, new());
        var byRegressions = new Answers(query, HybridPosterior.Of(query, query.OpenTargets, Sampling.WhereNeeded, new()), false);
        Assert.Equal(expected, byTables.Select(each => each.Probability), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(expected, byRegressions.Probabilities().Select(each => each.Probability), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.All(
            Posterior.Of(query, new(20_000, seed), new()),
            (each, i) => Assert.Equal(expected[i], each.Probability, (5 * each.StandardError.Value) + 0.003)
        );
    }

    [Theory]
    [InlineData("age", "30 59", "0 1 1")]
    [InlineData("age", "25 26 27 28 29 30", "0.5 0.1 0")]
    [InlineData("age", "21 35 22", "1 1 0")]
    [InlineData("age", ">49", "0 0 0.5")]
    [InlineData("age", "<25 22..27", "0.8 0 0")]
    [InlineData("rooms", "1 3", "1 0 1 0")]
    [InlineData("rooms", "2 3 4 5", "0 1 1 0")]
    [InlineData("rooms", "(2,8]", "0 0 1 1")]
    [InlineData("word", "a >2", "1 1 0")]
    public void Lists_and_ranges_allow_the_levels_that_they_hold(string name, string items, string weights)
    {
        HashSet<string> numbers = items.All(letter => char.IsDigit(letter) || letter == ' ') ? [name] : [];
        var query = new Query(Binned, null, [], [], numbers, [(name, items.Split(' '))]);
        Assert.Equal(weights, string.Join(' ', query.Restrictions[Binned.Resolve(name)].Weights));
    }

    [Theory]
    [InlineData("30..59", 0)]
    [InlineData("35..59", 1)]
    public void A_range_that_cuts_a_bin_gets_a_warning(string range, int count)
    {
        List<string> warnings = [];
        Posterior.Of(new Query(Binned, null, [("age", range)], []), Sampling.WhereNeeded, new() { Warn = warnings.Add });
        Assert.Equal(count, warnings.Count);
    }

    [Fact]
    public void What_allows_nothing_or_cannot_be_set_is_refused()
    {
        Refuses("UnknownLevel", () => new Query(Binned, null, [("rooms", "4..7")], []));
        Refuses("UnknownLevel", () => new Query(Binned, null, [("word", ">1")], []));
        Refuses("UnknownLevel", () => new Query(Binned, null, [], [], null, [("word", ["a", "c"])]));
        Refuses("UnknownLevel", () => new Query(Binned, null, [], [("age", "30..50")]));
        Refuses("UnknownLevel", () => new Query(MixedNetworks.Varied, null, [("x", "high")], []));
        Refuses("UnknownLevel", () => new Query(MixedNetworks.Varied, null, [], [], null, [("x", ["0.1", "0.5", "2"])]));
        Refuses("RepeatedVariable", () => new Query(Binned, null, [("age", ">30")], [("age", "31")]));
    }

    [Fact]
    public void Levels_that_are_numbers_have_an_exact_distribution_and_bins_a_rough_one()
    {
        List<string> warnings = [];
        var answers = Posterior.DistributionsOf(
            new Query(Binned, ["rooms", "age"], [], []),
            Sampling.WhereNeeded,
            0.5,
            new() { Warn = warnings.Add }
        );
        Assert.Equal(4.6, answers[0].Mean, 1e-12);
        Assert.Equal((2, 3, 8), (answers[0].Lower, answers[0].Median, answers[0].Upper));
        Assert.Equal((0.2 * 24.5) + (0.3 * 34.5) + (0.5 * 49.5), answers[1].Mean, 1e-12);
        Assert.Contains("'age'", Assert.Single(warnings));
        Refuses("NotAMeasurement", () => Answers.MeasurementsAmong(Binned, ["word"]));
    }
}
