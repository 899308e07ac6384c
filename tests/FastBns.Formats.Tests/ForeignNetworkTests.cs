using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Inference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Networks as aGrUM, GeNIe and Hugin mean them.</summary>
public class ForeignNetworkTests : Scratch
{
    public static TheoryData<int> Nodes => Seeds(20);

    [Fact]
    public void The_xdsl_of_agrum_has_the_tables_of_its_xmlbif()
    {
        var xdsl = NetworkFiles.Read(CasePath("agrum-written.xdsl"));
        Assert.Equal(0.53, Ask(xdsl, "C", ("A", "1"))[0], 1e-12);
        Assert.Equal(NetworkFiles.Read(CasePath("agrum-written.bifxml")).Nodes[1].Table, xdsl.Nodes[2].Table);

        // Once GeNIe has saved it, the order is GeNIe's.
        var saved = NetworkFiles.Read(Save(File.ReadAllText(CasePath("agrum-written.xdsl")).Replace("app=\"aGrUM", "app=\"GeNIe")));
        Assert.Equal(0.49, Ask(saved, "C", ("A", "1"))[0], 1e-12);
    }

    [Fact]
    public void The_noisy_max_case_is_read() => Assert.Equal(0.316, Ask(NetworkFiles.Read(CasePath("noisymax.xdsl")), "Damp")[0], 1e-12);

    [Theory]
    [MemberData(nameof(Nodes))]
    public void A_noisy_max_node_takes_the_strongest_of_what_its_causes_give(int seed)
    {
        var random = new Random(seed);
        var levels = random.Next(2, 5);
        double[] Distribution(int size)
        {
            double[] weights = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
            return [.. weights.Select(weight => weight / weights.Sum())];
        }

        static string States(int count) => string.Concat(Enumerable.Range(0, count).Select(state => $"<state id='s{state}'/>"));
        static string Text(IEnumerable<double> numbers) => NetworkFiles.TextOf([.. numbers], " ");
        int[][] strengths = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Enumerable.Range(0, random.Next(2, 4)).ToArray())];
        Array.ForEach(strengths, order => random.Shuffle(order));
        var effects = Array.ConvertAll(strengths, order => Array.ConvertAll(order, _ => Distribution(levels)));
        var leak = Distribution(levels);
        var parents = strengths.Select((order, parent) =>
            $"<cpt id='P{parent}'>{States(order.Length)}<probabilities>{Text(Distribution(order.Length))}</probabilities></cpt>"
        );
        var parameters = strengths.SelectMany((order, parent) => order.SelectMany(state => effects[parent][state])).Concat(leak);
        var path = Save(
            $"<smile><nodes>{string.Concat(parents)}<noisymax id='Y'>{States(levels)}"
                + $"<parents>{string.Join(' ', strengths.Select((_, parent) => $"P{parent}"))}</parents>"
                + $"<strengths>{string.Join(' ', strengths.SelectMany(order => order))}</strengths>"
                + $"<parameters>{Text(parameters)}</parameters></noisymax></nodes></smile>"
        );

        double[] Strongest(double[] one, double[] other)
        {
            var both = new double[levels];
            for (var pair = 0; pair < levels * levels; pair++)
            {
                both[Math.Min(pair / levels, pair % levels)] += one[pair / levels] * other[pair % levels];
            }

            return both;
        }

        double[][] rows = [leak];
        Array.ForEach(effects, own => rows = [.. rows.SelectMany(row => own.Select(effect => Strongest(row, effect)))]);
        Assert.Equal(rows.SelectMany(row => row), NetworkFiles.Read(path).Nodes[^1].Table, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("<strengths>0 1", "<strengths>1 1", "must number each parent's states once")]
    [InlineData("0.1 0.9</parameters>", "</parameters>", "needs 2 strengths and 6 parameters, but has 2 and 4")]
    [InlineData("0.8 0.2", "0.8 0.8", "sum to 1.6")]
    public void A_faulty_noisy_max_node_is_refused(string right, string wrong, string words)
    {
        var path = Save(File.ReadAllText(CasePath("noisymax.xdsl")).Replace(right, wrong));
        Assert.Matches($"line 4: .*{words}", Refuses("InvalidNetwork", () => NetworkFiles.Read(path)).Message);
    }

    [Fact]
    public void The_intervals_of_hugin_take_numbers() =>
        Assert.Equal(0.3, Ask(NetworkFiles.Read(CasePath("intervals.net")), "Risk", ("Age", "30"))[1], 1e-12);

    [Theory]
    [InlineData("\"\" \"\" \"\"", "interval", "0 18 65 100", "[0, 18)|[18, 65)|[65, 100)", "-1:? 0:0 18:1 64.9:1 100:2 101:?")]
    [InlineData("\"a\" \"b\" \"c\"", "interval", "-infinity 18 65 infinity", "a|b|c", "-1e9:0 18:1 65:2 1e9:2 b:1")]
    [InlineData("\"\" \"\" \"\"", "interval", "0 0 5 9", "[0, 0]|(0, 5)|[5, 9)", "0:0 0.1:1 5:2")]
    [InlineData("\"a\" \"b\" \"c\"", "number", "1 2.5 4", "a|b|c", "1:0 2.50:1 3:? 4:2")]
    public void Hugins_numbers_survive_every_format(string labels, string subtype, string values, string levels, string found) =>
        AssertLevels(
            $"net {{}} node X {{ states = ({labels}); subtype = {subtype}; state_values = ({values}); }}"
                + "potential (X) { data = (1 1 1); }",
            levels,
            found
        );

    [Theory]
    [InlineData("<state id='a'/><state id='b'/><intervals>-inf 18 inf</intervals>", "a|b", "17:0 18:1")]
    [InlineData("<state id=''/><state/><intervals>0 18 65</intervals>", "[0, 18)|[18, 65)", "17:0 18:1 65:1 66:?")]
    [InlineData("<intervals>65 18 0</intervals>", "[18, 65)|[0, 18)", "17:1 18:0")]
    [InlineData("<state id='a'/><state id='b'/><pointvalues>0.5 7</pointvalues>", "a|b", "0.5:0 7:1 1:?")]
    public void Genies_numbers_survive_every_format(string states, string levels, string found) =>
        AssertLevels($"<smile><nodes><cpt id='X'>{states}<probabilities>0.5 0.5</probabilities></cpt></nodes></smile>", levels, found);

    [Fact]
    public void Limits_out_of_order_are_refused() =>
        Assert.Contains(
            "needs 4 limits in order",
            Refuses("InvalidNetwork", () =>
                NetworkFiles.Read(Save(File.ReadAllText(CasePath("intervals.net")).Replace("18 65", "65 18")))
            ).Message
        );

    [Fact]
    public void The_cases_are_written_in_words_that_pyagrum_takes()
    {
        Assert.Contains("{ 18_x002D_24, 25_x002D_34 }", TextOf(NetworkFiles.Read(CasePath("levels-range.xmlbif")), NetworkFormat.Bif));
        var data = Case("keyword.csv");
        var network = Fitting.TableFitter.Fit(Graph(data, "node->y"), data, 0, Assert.Fail);
        Assert.Contains("potential ( y | nod_x0065_ )", TextOf(network, NetworkFormat.Net));
    }

    [Theory]
    [InlineData("network n {\n}\nvariable node {\n  type discrete [ 2 ] { 18-24, 1.5 };\n}\nprobability ( node ) {\n  table 0.3, 0.7;\n}")]
    [InlineData("net\n{\n}\nnode node\n{\n  states = ( \"18-24\" \"1.5\" );\n}\npotential ( node )\n{\n  data = ( 0.3 0.7 );\n}\n")]
    public void The_words_that_release_1_0_wrote_bare_still_open(string text)
    {
        var node = Assert.Single(NetworkFiles.Read(Save(text)).Nodes);
        Assert.Equal("node 18-24 1.5", string.Join(' ', [node.Name, .. node.Levels]));
    }

    private static string TextOf(BnNetwork network, NetworkFormat format) =>
        OutputFile.ToText(output => NetworkFiles.Write(network, format, output));

    private static double[] Ask(BnNetwork network, string target, params (string, string)[] given) =>
        [
            .. Posterior
                .Of(new Query(network, [target], given, []), Sampling.WhereNeeded, new() { Warn = Assert.Fail })
                .Select(level => level.Probability),
        ];

    /// <summary>Each item of <paramref name="found"/> is a value and the number of its level, or ? for none.</summary>
    private void AssertLevels(string text, string levels, string found)
    {
        var network = NetworkFiles.Read(Save(text));
        NetworkFormat[] formats = [NetworkFormat.Bif, NetworkFormat.XmlBif, NetworkFormat.Net, NetworkFormat.Xdsl];
        foreach (var copy in formats.Select(format => NetworkFiles.Read(Save(TextOf(network, format)))).Prepend(network))
        {
            var node = copy.Nodes[0];
            var values = found.Split(' ').Select(item => item.Split(':')[0]);
            Assert.Equal(levels, string.Join('|', node.Levels));
            Assert.Equal(found, string.Join(' ', values.Select(value => $"{value}:{node.LevelIndex.Find(value)}".Replace(":-1", ":?"))));
        }
    }
}
