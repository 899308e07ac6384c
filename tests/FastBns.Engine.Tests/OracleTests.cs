using FastBns.Formats.Graphs;
using FastBns.Formats.Networks;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Networks;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

public class OracleTests
{
    public static TheoryData<string> TrueCpdags =>
        [.. SharedFiles.Names("expected", "*.true-cpdag.csv").Select(file => file.Split('.')[0])];

    [Theory]
    [MemberData(nameof(Tables.Seeds), 60, MemberType = typeof(Tables))]
    public void A_perfect_test_gives_the_arrows_that_all_equivalent_dags_share(int seed)
    {
        var random = new Random(seed);
        var nodes = random.Next(3, 8);
        var network = RandomNetwork.Create(nodes, random.Next(Math.Min(11, nodes * (nodes - 1) / 2) + 1), 2, seed);
        var expected = CpdagByEnumeration(network);
        Assert.Equal(expected, network.ToCpdag().EdgeText());
        Assert.All(Enum.GetValues<ColliderRule>(), rule =>
            Assert.Equal(expected, Learn(network, new PcSettings { Collider = rule, Search = (SearchStrategy)(seed % 2) }).EdgeText())
        );
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 10, MemberType = typeof(Tables))]
    public void A_perfect_test_gives_the_cpdag_of_a_larger_random_dag(int seed)
    {
        var network = RandomNetwork.Create(25, 35, 2, seed);
        var graph = Learn(network, new PcSettings());
        Assert.Equal(network.ToCpdag().EdgeText(), graph.EdgeText());
        Assert.Empty(graph.Conflicts);
    }

    // The search leaves out andes: with a perfect test its nodes keep so many neighbours that depth 3 alone is too slow for CI.
    [SharedTheory]
    [MemberData(nameof(TrueCpdags))]
    public void Published_networks_give_their_published_cpdags(string name)
    {
        var network = NetworkFiles.Read(SharedFiles.PathOf($"networks/{name}.bif.gz"));
        var expected = GraphReader.Read(SharedFiles.PathOf($"expected/{name}.true-cpdag.csv"), null, Assert.Fail).EdgeText();
        Assert.Equal(expected, network.ToCpdag().EdgeText());
        if (name != "andes")
        {
            Assert.Equal(expected, Learn(network, new PcSettings()).EdgeText());
        }
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 30, MemberType = typeof(Tables))]
    public void Extending_a_cpdag_gives_a_dag_of_the_same_class(int seed)
    {
        var cpdag = Equivalence.CpdagOf(RandomNetwork.Create(12, 8 + seed, 2, seed).ParentNumbers);
        var (parents, newColliders) = Equivalence.Extend(cpdag);
        Assert.Equal(0, newColliders);
        Assert.Equal(cpdag.Edges(), Equivalence.CpdagOf(parents).Edges());
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 60, MemberType = typeof(Tables))]
    public void True_required_arrows_direct_all_that_follows_from_them(int seed)
    {
        var random = new Random(seed);
        var network = RandomNetwork.Create(random.Next(5, 7), random.Next(7, 11), 2, seed);
        var known = network.Edges.Where(_ => random.Next(4) == 0).Select(edge => new BnConstraint(edge.From, edge.To)).ToArray();
        Assert.Equal(CpdagByEnumeration(network, known), Learn(network, new PcSettings { Required = known }).EdgeText());
    }

    [Fact]
    public void Meeks_fourth_rule_applies_after_prior_knowledge()
    {
        var (a, b, c, d) = (0, 1, 2, 3);
        var graph = Pdag.FromPairs(4, [(a, b), (a, c), (a, d), (c, d), (d, b)]);
        graph.TryDirect(c, d, ArrowReason.Required);
        graph.TryDirect(d, b, ArrowReason.Required);
        new Meek(graph, new HashSet<Triple>(), (_, _) => true).Apply();
        Assert.Equal(ArrowReason.Meek4, graph.ReasonFor(a, b));
    }

    private static BnGraph Learn(BnNetwork network, PcSettings settings) =>
        new PcRun([.. network.Nodes.Select(node => node.Name)], settings, new RunOptions(), () => new Oracle(network)).Learn();

    /// <summary>Tries every order of the nodes, and keeps the DAGs with the same colliders.</summary>
    private static string CpdagByEnumeration(BnNetwork network, params BnConstraint[] known)
    {
        static IEnumerable<string[]> Orders(string[] names) =>
            names.Length == 0
                ?
                [
                    [],
                ]
                : names.SelectMany(first => Orders([.. names.Except([first])]).Select(rest => (string[])[first, .. rest]));
        var pairs = network.Edges.Select(edge => edge.Ends).ToHashSet();
        HashSet<(string, string, string)> Colliders((string From, string To)[] arrows) =>
            [
                .. arrows.SelectMany(a =>
                    arrows
                        .Where(b => a.To == b.To && string.CompareOrdinal(a.From, b.From) < 0 && !pairs.Contains((a.From, b.From)))
                        .Select(b => (a.From, a.To, b.From))
                ),
            ];
        var wanted = Colliders([.. network.Edges.Select(edge => (edge.From, edge.To))]);
        var seen = Orders([.. network.Nodes.Select(node => node.Name)])
            .Select(order =>
                pairs
                    .Select(pair => Array.IndexOf(order, pair.Item1) < Array.IndexOf(order, pair.Item2) ? pair : (pair.Item2, pair.Item1))
                    .ToArray()
            )
            .Where(arrows => known.All(arrow => arrows.Contains((arrow.From, arrow.To))) && Colliders(arrows).SetEquals(wanted))
            .SelectMany(arrows => arrows)
            .ToHashSet();
        return new BnGraph(
            "",
            [],
            network.Edges.Select(edge => new BnEdge(
                edge.From,
                edge.To,
                seen.Contains((edge.To, edge.From)) ? EdgeKind.Undirected : EdgeKind.Directed
            ))
        ).EdgeText();
    }
}
