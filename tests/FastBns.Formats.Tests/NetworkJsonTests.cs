using System.Text.Json.Nodes;
using FastBns.Formats.Networks;
using FastBns.Inference;
using FastBns.Networks;
using static FastBns.Tests.MixedNetworks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class NetworkJsonTests : Scratch
{
    private const string Pgmpy = """
        {
          "nodes": ["b", "a"],
          "arcs": [["a", "b"]],
          "cpds": {
            "a": { "coefficients": { "(Intercept)": [10] }, "variance": [4], "parents": [] },
            "b": { "coefficients": { "a": [-0.5], "(Intercept)": [1] }, "variance": [3], "parents": ["a"] }
          }
        }
        """;

    private static string Fixture => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "network-v1.json"));

    [Fact]
    public void A_regression_network_opens_whole()
    {
        var network = new BnNetwork("a \"name\"", Varied.Nodes)
        {
            ShapeEdges = [new("x", "bent", EdgeKind.Directed)],
            UndirectedEdges = [new("group", "x", EdgeKind.Undirected)],
            Settings = Varied.Settings,
        };
        var again = Open(TextOf(network));
        var rows = WithGaps(VariedData(200, 2), 0.2, 2);
        Assert.Equal(TextOf(network), TextOf(again));
        Assert.Equal(Likelihood.Measure(network, rows, new()).Bic, Likelihood.Measure(again, rows, new()).Bic);
        Assert.Equal(Show(Sampler.Draw(network, 50, 1)), Show(Sampler.Draw(again, 50, 1)));
        Assert.Equal((network.Settings, "x -> bent"), (again.Settings, $"{again.ShapeEdges[0]}"));
    }

    [Fact]
    public void A_stored_network_with_lags_opens_and_forecasts()
    {
        var text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "network-v2-lags.json"));
        var network = Open(text);
        Assert.Equal("A[t-1] -> A", $"{network.Edges.Single()}");
        Assert.Equal(0.75, new Predictions(network, "A", Of("A:ab"), new(), horizon: Horizon.NextRow).Rows().Single().Probabilities["b"]);
        Assert.Equal(2, (int)JsonNode.Parse(TextOf(network))["version"]);
        Assert.Contains("does not match", Refuses("InvalidNetwork", () => Open(text.Replace("A[t-1]", "B[t-1]"))).Message);
    }

    [Fact]
    public void A_network_of_tables_keeps_what_fitting_lost()
    {
        var child = new BnNetworkNode("b", ["low", "high"], ["a"], [0.1, 0.9, 0.5, 0.5])
        {
            IsEmptyCombination = [false, true],
            StateValues = [0, 5, double.PositiveInfinity],
            Style = new() { DecimalMark = ',', Units = "€", MissingValues = ["?"] },
        };
        var network = new BnNetwork("lossy", [new("a", ["0", "1"], [], [1.0 / 3, 2.0 / 3]), child, new("c", ["x"], [], [1])])
        {
            DroppedEdges = [new("c", "b", EdgeKind.Directed)],
        };
        var again = Open(TextOf(network));
        Assert.Equal(network.Tables, again.Tables);
        Assert.Equal(network.DroppedEdges, again.DroppedEdges);
        Assert.Equivalent(
            (child.IsEmptyCombination, child.StateValues, child.Style),
            (again.Nodes[1].IsEmptyCombination, again.Nodes[1].StateValues, again.Nodes[1].Style),
            strict: true
        );
    }

    [Fact]
    public void Version_1_gives_the_answers_that_it_gave_when_it_was_stored()
    {
        var query = new Query(Open(Fixture), ["Yield"], [("Load", "60")], []);
        Assert.Equal(90.3190588064892, Posterior.DistributionsOf(query, Sampling.WhereNeeded, 0.95, new())[0].Mean, 1e-9);
        var withPile = Fixture.Replace(
            "\"floor\": 0,",
            """ "floor": 0, "pile": { "value": -1, "logit": { "intercept": 0, "terms": [] } }, """
        );
        query = new Query(Open(withPile), ["Wear"], [("Vibration", "3")], []);
        Assert.Equal(-1, Posterior.DistributionsOf(query, Sampling.WhereNeeded, 0.5, new())[0].Lower);
        Refuses("NewerFormat", () => Open(Fixture.Replace("\"version\": 1", "\"version\": 99")));
    }

    [Fact]
    public void Damage_to_any_part_is_refused_by_name_or_leaves_a_network_that_works()
    {
        static IEnumerable<JsonNode> PartsOf(JsonNode node) =>
            node switch
            {
                JsonObject fields => fields.SelectMany(field => PartsOf(field.Value)).Prepend(node),
                JsonArray items => items.Take(items.FirstOrDefault() is JsonValue ? 2 : 99).SelectMany(PartsOf).Prepend(node),
                _ => [node],
            };
        var text = TextOf(Varied);
        var refused = 0;
        string[] values = ["null", "-1", "0", "[]", "\"x\"", "1e999"];
        foreach (var place in Enumerable.Range(1, PartsOf(JsonNode.Parse(text)).Count() - 1))
        {
            foreach (var value in values.Skip(place % 2 * 3).Take(3))
            {
                var root = JsonNode.Parse(text);
                PartsOf(root).ElementAt(place).ReplaceWith(JsonNode.Parse(value));
                try
                {
                    Assert.Equal(5, Sampler.Draw(Open(root.ToJsonString()), 5, 1).RowCount);
                }
                catch (BnException error)
                {
                    Assert.Contains("network.json", error.Message);
                    refused++;
                }
            }
        }

        Assert.InRange(refused, 500, 5000);
    }

    [Fact]
    public void Pgmpy_gives_a_linear_network()
    {
        var answer = Posterior.DistributionsOf(new Query(Open(Pgmpy), ["b"], [], []), Sampling.WhereNeeded, 0.95, new())[0];
        Assert.Equal(-4, answer.Mean, 1e-12);
        Assert.Equal(2, answer.StandardDeviation, 1e-12);
    }

    [Theory]
    [InlineData("[4]", "[0]", "variance of 'a'")]
    [InlineData("[-0.5]", "[-0.5, 2]", "coefficient of 'a' in 'b'")]
    [InlineData("[[\"a\", \"b\"]]", "[]", "a -> b")]
    [InlineData("[\"b\", \"a\"]", "[\"b\", \"a\", \"c\"]", "'c' has no coefficients")]
    [InlineData("\"parents\": [\"a\"]", "\"parents\": []", "each parent")]
    [InlineData("[3],", "[3]", "damaged")]
    public void A_pgmpy_file_of_another_kind_is_refused(string old, string changed, string problem) =>
        Assert.Contains(problem, Refuses("InvalidNetwork", () => Open(Pgmpy.Replace(old, changed))).Message);

    [Fact]
    public void The_binned_version_keeps_the_arrows_and_nearly_the_probabilities()
    {
        var binned = BinnedNetwork.Of(Varied, default);
        IEnumerable<double> SharesOf(BnNetwork network) =>
            Posterior.Of(new Query(network, null, [("flag", "yes")], []), Sampling.WhereNeeded, new()).Select(each => each.Probability);
        Assert.Equal(Varied.Edges, binned.Edges);
        Assert.Equal(SharesOf(Varied), SharesOf(Open(TextOf(binned, NetworkFormat.Bif))), (a, b) => Math.Abs(a - b) < 0.03);
    }

    private static string TextOf(BnNetwork network, NetworkFormat format = NetworkFormat.Json)
    {
        using var text = new StringWriter();
        NetworkFiles.Write(network, format, text);
        return text.ToString();
    }

    private BnNetwork Open(string text) => NetworkFiles.Read(Save(text, "network.json"));
}
