using FastBns.Fitting;
using FastBns.Formats.Networks;
using FastBns.Formats.Pages;
using FastBns.Inference;
using FastBns.Networks;
using static FastBns.Tests.Pages.Tab;
using static FastBns.Tests.Tables;

namespace FastBns.Tests.Pages;

[Collection(nameof(Browser))]
public class NetworkPageTests(Browser browser)
{
    private static readonly BnNetwork Rain = new(
        "rain",
        [
            new BnNetworkNode("Rain", ["no", "yes"], [], [0.8, 0.2]),
            new BnNetworkNode("Wet", ["no", "yes"], ["Rain"], [0.75, 0.25, 0, 1]),
            new BnNetworkNode("Slip", ["no", "yes"], ["Wet"], [1, 0, 0.5, 0.5]),
        ]
    );

    [BrowserTheory]
    [InlineData(12, 20, 4, 1)]
    [InlineData(30, 45, 3, 2)]
    [InlineData(8, 9, 15, 3)]
    public Task Every_bar_of_a_random_network_is_the_engines(int nodes, int edges, int levels, int seed) =>
        HoldToEngine(RandomNetwork.Create(nodes, edges, levels, seed), seed, steps: 8);

    [BrowserTheory(needsSharedFiles: true)]
    [InlineData("alarm", 10)]
    [InlineData("hailfinder", 5)]
    [InlineData("pigs", 3)]
    public Task Every_bar_of_a_published_network_is_the_engines(string name, int steps) =>
        HoldToEngine(NetworkFiles.Read(SharedFiles.PathOf($"networks/{name}.bif.gz")), 1, steps);

    [BrowserTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Observing_tells_of_a_cause_and_setting_does_not(bool isPhone)
    {
        await using var tab = await Open(new Query(Rain, null, [], []), isPhone: isPhone);
        await tab.Press(Labelled("Wet, yes: 40.0%"));
        Assert.Equal(["50.0%", "50.0%", "0.0%", "100.0%", "50.0%", "50.0%"], await tab.TextsOf(".percent"));
        await tab.Press("input[value=set]");
        await tab.Press(Labelled("Wet, yes: 100.0%"));
        Assert.Equal(["80.0%", "20.0%", "0.0%", "100.0%", "50.0%", "50.0%"], await tab.TextsOf(".percent"));
        Assert.StartsWith("Set: Wet = yes", await tab.TextOf("#findings"));
        Assert.Equal(["Rain -> Wet"], await tab.TextsOf(".edge[data-cut] title"));
        await tab.Press(Labelled("Wet, yes: 100.0%"));
        Assert.Equal(["80.0%", "20.0%", "60.0%", "40.0%", "80.0%", "20.0%"], await tab.TextsOf(".percent"));
        Assert.Empty(await tab.TextsOf(".edge[data-cut]"));
    }

    [BrowserFact]
    public async Task The_keyboard_observes_and_an_impossible_question_gets_no_numbers()
    {
        await using var tab = await Open(new Query(Rain, null, [("Rain", "yes")], []));
        await tab.TabTo("Edge Rain");
        await tab.Key("Enter");
        Assert.Matches("(?s)Wet depends directly on Rain.*draws from the network", await tab.TextOf("aside"));
        await tab.Key("Escape");
        await tab.TabTo("Wet, no");
        await tab.Key("Enter");
        Assert.All(await tab.TextsOf(".percent"), text => Assert.Equal("?", text));
        Assert.Contains("probability zero", await tab.TextOf("#warnings"));
        await tab.Press("#findings button");
        Assert.Equal("100.0%", (await tab.TextsOf(".percent"))[0]);
        Assert.False(await tab.Shows("#warnings"));
    }

    [BrowserFact]
    public async Task The_question_of_the_export_stays_while_more_is_asked()
    {
        var network = RandomNetwork.Create(6, 9, 4, 5);
        var wide = network.Nodes.First(node => node.LevelCount > 2);
        BnNetworkNode[] others = [.. network.Nodes.Except([wide])];
        (string, string[])[] lists = [(wide.Name, [.. wide.Levels.Take(2)])];
        (string, string)[] set = [(others[0].Name, others[0].Levels[1])];
        await using var tab = await Open(new Query(network, null, [], set, lists: lists));
        await Choose(tab, others[^1].Name, "Observe", others[^1].Levels[0]);
        await AssertBars(tab, new Query(network, null, [(others[^1].Name, others[^1].Levels[0])], set, lists: lists), 1e-9);
    }

    [BrowserFact]
    public async Task A_regression_network_is_sampled_within_the_error_that_it_states()
    {
        var network = MixedNetworks.Varied;
        string Top(string node) => network.Nodes[network.Resolve(node)].Levels[^1];
        async Task Check(Tab tab, (string, string)[] given, (string, string)[] set)
        {
            var points = double.Parse((await tab.TextOf("#status")).Split(' ')[^2], System.Globalization.CultureInfo.InvariantCulture);
            Assert.InRange(points, 0.4, 1.5);

            // The page states two standard errors, and there are many bars.
            await AssertBars(tab, new Query(network, null, given, set), 2 * points / 100, draws: 200_000);
            await tab.Press("#clear");
        }

        await using var tab = await Open(new Query(network, null, [], []));
        await Choose(tab, "flag", "Set", "yes");
        await Check(tab, [], [("flag", "yes")]);
        await Choose(tab, "count", "Observe", NetworkBars.LabelOf(network.Nodes[network.Resolve("count")], Top("count")));
        await Choose(tab, "flag", "Observe", "no");
        await Check(tab, [("count", Top("count")), ("flag", "no")], []);
        await Enter(tab, "x", "Set", "1.5");
        await Enter(tab, "visits", "Observe", "0");
        await Check(tab, [("visits", "0")], [("x", "1.5")]);
        await Enter(tab, "wide", "Observe", "-1");
        await Enter(tab, "cost", "Observe", "0");
        await Enter(tab, "rain", "Observe", "0");
        await Check(tab, [("wide", "-1"), ("cost", "0"), ("rain", "0")], []);
        await Enter(tab, "x", "Set", "40");
        Assert.Contains("no value as far out as x = 40", await tab.TextOf("#warnings"));
    }

    [BrowserFact]
    public async Task A_network_of_tables_too_dense_for_the_page_is_sampled()
    {
        // Each node of a grid follows the one above and the one to its left, and no order of elimination is narrow.
        const int Side = 18;
        static BnNetworkNode NodeAt(int place)
        {
            string[] parents = [.. new[] { place - Side, place % Side == 0 ? -1 : place - 1 }.Where(at => at >= 0).Select(at => $"n{at}x")];
            double[] ofYes = parents.Length == 0 ? [0.5] : parents.Length == 1 ? [0.1, 0.9] : [0.00001, 0.5, 0.5, 0.9];
            return new($"n{place}x", ["no", "yes"], parents, [.. ofYes.SelectMany(share => new[] { 1 - share, share })]);
        }

        var grid = new BnNetwork("grid", Enumerable.Range(0, Side * Side).Select(NodeAt));
        await using var tab = await Open(new Query(grid, null, [], []), draws: 1000);
        Assert.Contains("samples it", await tab.TextOf("#key"));
        await Choose(tab, "n1x", "Observe", "no");
        Assert.Matches(@"^Sampled from [\d,]+ draws, so a bar may be off by 0\.\d points", await tab.TextOf("#status"));
        await AssertBars(tab, new Query(grid, null, [("n1x", "no")], []), 0.02, draws: 50_000);
    }

    [BrowserFact]
    public async Task Findings_too_rare_to_be_sampled_get_no_numbers()
    {
        await using var tab = await Open(new Query(MixedNetworks.Varied, null, [], []));
        await Enter(tab, "count", "Observe", "400");
        Assert.Contains("too rare for this page", await tab.TextOf("#warnings"));
        Assert.All(await tab.TextsOf(".percent"), text => Assert.Equal("?", text));
    }

    [BrowserFact]
    public async Task A_network_too_large_for_a_page_says_so_and_offers_no_click()
    {
        string[] roots = [.. Enumerable.Range(0, 19).Select(i => $"r{i}")];
        IEnumerable<BnNetworkNode> nodes = roots.Select(name => new BnNetworkNode(name, ["a", "b"], [], [0.5, 0.5]));
        var large = new BnNetwork("large", nodes.Append(new("hub", ["a", "b"], roots, [.. Enumerable.Repeat(0.5, 1 << 20)])));
        await using var tab = await Open(new Query(large, null, [], []));
        Assert.StartsWith("The bars cannot be clicked.", await tab.TextOf("#question"));
        Assert.Equal("default", await tab.Ask<string>("() => getComputedStyle(document.querySelector('.bar')).cursor"));
    }

    [BrowserFact]
    public async Task A_click_warns_where_the_engine_would()
    {
        var data = Of("A:aaaaaabbbb", "B:aaabbbaaaa", "C:aababbabba", "D:aaabbbabba", "E:aaabbbbbba");
        var network = new FitRequest { Prior = 1 }.Fit(Graph(data, "A->C", "B->C", "D--E"), data, new());
        network = network.With(network.Nodes.Select(node => node.Name != "C" ? node : new("C", node.Levels, ["A", "B"], Half(8))
        {
            IsEmptyCombination = [false, false, false, true],
        }));
        await using var tab = await Open(new Query(network, null, [("A", "a")], []));
        Assert.DoesNotMatch("no rows,|direction", string.Concat(await tab.TextsOf(".warning")));
        await Choose(tab, "A", "Observe", "b");
        await Choose(tab, "D", "Set", "a");
        List<string> ofEngine = [];
        Posterior.Solve(new Query(network, null, [("A", "b")], [("D", "a")]), Sampling.WhereNeeded, new() { Warn = ofEngine.Add });
        Assert.Matches(@"direction of D -- E.*'C' \(33% of the answer\)", ofEngine.Single());
        Assert.Matches(@"(?s)direction of D . E.*for C \(33% of the answer\)", await tab.TextOf("#warnings"));

        static double[] Half(int cells) => [.. Enumerable.Repeat(0.5, cells)];
    }

    [BrowserFact]
    public async Task Names_and_levels_stay_text_when_they_are_observed()
    {
        var network = new FitRequest().Fit(PcStable.Learn(Markups.Data), Markups.Data, new());
        await using var tab = await Open(new Query(network, null, [(Markups.Names[1], Markups.Levels[0])], []));
        await tab.Press(".bar");
        await tab.Search(Markups.Names[2]);
        await tab.Key("Enter");
        Assert.Contains($"Observed: {Markups.Names[1]} = {Markups.Levels[0]}", await tab.TextOf("#findings"));
        Assert.Contains(Markups.Levels[1], await tab.TextOf("aside"));
        await Markups.AssertInert(tab);
    }

    private static async Task Choose(Tab tab, string node, string verb, string level)
    {
        await tab.Search(node);
        await tab.Key("Enter");
        await tab.Press(Labelled($"{verb} {node}, {level}"));
    }

    private static async Task Enter(Tab tab, string node, string verb, string number)
    {
        await tab.Search(node);
        await tab.Key("Enter");
        await tab.Page.TypeAsync("aside input", number);
        await tab.Press(Labelled($"{verb} {node} at that number"));
    }

    private static async Task AssertBars(Tab tab, Query query, double tolerance, int? draws = null)
    {
        var expected = Posterior.Of(query, new Sampling(draws, 1), new()).ToLookup(each => each.Variable, each => each.Probability);
        var shown = await tab.Ask<Bar[][]>(
            """
            () => [...document.querySelectorAll('.node')].map(node => [...node.querySelectorAll('.bar')].map(bar => ({
              level: Number(bar.dataset.level ?? -1),
              share: Number(bar.dataset.share),
              percent: Number(bar.querySelector('.percent').textContent.replace(/[<>%]/g, '')),
              length: bar.querySelector('.filled').width.baseVal.value / bar.querySelector('.track').width.baseVal.value,
            })))
            """
        );
        Assert.Equal(query.Network.Nodes.Count, shown.Length);
        foreach (var (node, bars) in query.Network.Nodes.Zip(shown))
        {
            double[] shares = [.. expected[node.Name]];
            Assert.All(bars, bar =>
            {
                var share = bar.Level >= 0 ? shares[bar.Level] : 1 - bars.SkipLast(1).Sum(named => shares[named.Level]);
                Assert.True(Math.Abs(share - bar.Share) <= tolerance, $"{node}, level {bar.Level}: {bar.Share} should be {share}.");
                Assert.Equal(100 * bar.Share, bar.Percent, draws is null ? 0.1001 : 1.001);
                Assert.Equal(bar.Share, bar.Length, 1e-3);
            });
        }
    }

    /// <summary>The levels come from one draw of the network, so that they are possible together, and every third is set.</summary>
    private async Task HoldToEngine(BnNetwork network, int seed, int steps)
    {
        var draw = Sampler.DrawValues(network, 1, seed, default);
        var random = new Random(seed);
        List<(string, string)> given = [],
            set = [];
        await using var tab = await Open(new Query(network, null, [], []));
        foreach (var (step, node) in Enumerable.Range(0, draw.Length).OrderBy(_ => random.Next()).Take(steps).Index())
        {
            var (name, level) = (network.Nodes[node].Name, network.Nodes[node].Levels[(int)draw[node][0]]);
            (step % 3 == 1 ? set : given).Add((name, level));
            await Choose(tab, name, step % 3 == 1 ? "Set" : "Observe", level);
            Assert.Empty(await tab.TextOf("#status"));
            await AssertBars(tab, new Query(network, null, given, set), 1e-9);
        }
    }

    private Task<Tab> Open(Query query, bool isPhone = false, int? draws = null)
    {
        List<string> warnings = [];
        var answers = Posterior.Solve(query, new Sampling(draws, 1), new() { Warn = warnings.Add });
        return browser.Open(NetworkPage.Of(query, answers, warnings, [], default).WriteTo, isPhone);
    }

    private sealed record Bar(int Level, double Share, double Percent, double Length);
}
