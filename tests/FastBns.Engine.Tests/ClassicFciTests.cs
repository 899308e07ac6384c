using System.Numerics;
using System.Text.Json;
using FastBns.Counting;
using FastBns.Gaussian;
using FastBns.Independence;
using FastBns.Learning;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class ClassicFciTests
{
    // The smallest kind of graph in which no set of neighbours separates a pair: A and E need B, C and D.
    private static readonly string[] NeedsPossibleDSep = ["C -> B -> E", "C -> D -> A", "A <- H1 -> B", "D <- H2 -> E"];

    [SharedFact]
    public void An_oracle_gives_the_PAGs_of_pcalg_and_Tetrad()
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(SharedFiles.PathOf("expected/oracle-pags.json")));
        Assert.NotEmpty(cases.RootElement.EnumerateArray());
        foreach (var each in cases.RootElement.EnumerateArray())
        {
            string[] Texts(string name) => [.. each.GetProperty(name).EnumerateArray().Select(item => item.GetString())];
            Assert.Equal(Typed(Texts("pag")).EdgeText(), FromOracle(Typed(Texts("dag")), Texts("observed")).EdgeText());
        }
    }

    [Fact]
    public void An_oracle_gives_the_PAG_of_the_plain_implementation()
    {
        var random = new Random(1);
        var removed = 0;
        HashSet<int> rules = [];
        for (var trial = 0; trial < 400; trial++)
        {
            var (dag, observed) = RandomDag(random, trial % 4 == 0 ? NeedsPossibleDSep : []);
            var tester = new Oracle(dag, observed).CreateTester();
            var plain = new PlainFci(observed.Length, (x, y, given) => Separates(tester, x, y, given)).WithRules();
            var graph = FromOracle(dag, observed, new() { Collider = random.Pick(ColliderRule.Sepset, ColliderRule.MaxP) });
            Assert.Equal(TextOf(plain, observed), graph.EdgeText());
            Assert.Equal(PagComparisonTests.PagOf(dag, observed).EdgeText(), graph.EdgeText());
            removed += plain.RemovedByPossibleDSep;
            rules.UnionWith(plain.RulesUsed);
        }

        Assert.InRange(removed, 20, 400);
        Assert.Equal([1, 2, 3, 4, 8, 9, 10], rules.Order());
    }

    [Fact]
    public void The_limit_bounds_the_second_search_and_names_the_nodes_that_met_it()
    {
        var dag = Typed(NeedsPossibleDSep);
        string[] observed = ["A", "B", "C", "D", "E"];
        var (whole, bounded) = (FromOracle(dag, observed, limit: 3), FromOracle(dag, observed, limit: 2));
        Assert.Equal([("A", "E")], bounded.Edges.Select(edge => edge.Ends).Except(whole.Edges.Select(edge => edge.Ends)));
        Assert.Empty(whole.BoundedNodes);
        Assert.Contains("A", bounded.BoundedNodes);
    }

    [Fact]
    public void On_data_the_skeleton_is_that_of_the_plain_implementation()
    {
        var random = new Random(2);
        var removed = 0;
        for (var trial = 0; trial < 150; trial++)
        {
            var (columns, _) = Simulation.Network(random, 11, random.Pick(60, 300), _ => false);
            var data = Simulation.Numbers([.. columns.Where((_, i) => i is not (0 or 2 or 4))]);
            var tester = Models.Create(data.VariablesByName(), new(IndependenceTest.FisherZ, 0.01), new CountingOptions()).CreateTester();
            var plain = new PlainFci(8, (x, y, given) => Separates(tester, x, y, given));
            var graph = new FciLearner(new PcLearner(FciLearner.ClassicDefaults(false))).Learn(data, new());
            Assert.Equal(
                plain.Edges.Select(edge => (Simulation.NameOf(edge.A), Simulation.NameOf(edge.B))),
                graph.Edges.Select(edge => edge.Ends).Order()
            );
            removed += plain.RemovedByPossibleDSep;
        }

        Assert.InRange(removed, 3, 300);
    }

    [Fact]
    public void The_bounds_rule_out_only_subsets_that_leave_the_pair_dependent()
    {
        var random = new Random(3);
        var (proved, dependent, provedMembers, neededMembers) = (0, 0, 0, 0);
        for (var trial = 0; trial < 1500; trial++)
        {
            var isPlain = trial % 3 > 0;
            double[][] columns = isPlain
                ? Simulation.Network(random, 8, random.Pick(9, 40, 400), _ => false).Columns
                : [.. RandomData.NearCopies(random, 8)];
            var tester = new FisherZModel(columns, random.Pick(0.001, 0.05, 0.6), 1 << 20).CreateTester();
            var order = Enumerable.Range(0, 8).Shuffle(random);
            int[] members = [.. order[2..].Take(random.Next(7)).Order()];
            tester.SelectPair(order[0], order[1]);
            var inEverySeparator = Enumerable
                .Range(0, 1 << members.Length)
                .Where(bits => tester.Decide([.. members.Where((_, i) => ((bits >> i) & 1) == 1)]) != Verdict.Dependent)
                .Aggregate(ulong.MaxValue, (common, bits) => common & (uint)bits);
            var needed = tester.NeededToSeparate(members);
            Assert.True((needed & ~inEverySeparator) == 0, $"Trial {trial}");
            if (isPlain && inEverySeparator == ulong.MaxValue)
            {
                proved += needed == ulong.MaxValue ? 1 : 0;
                dependent++;
            }
            else if (isPlain && columns[0].Length > 9)
            {
                // With nine rows, the largest set's bar is far above that of the others.
                provedMembers += BitOperations.PopCount(needed);
                neededMembers += BitOperations.PopCount(inEverySeparator);
            }
        }

        Assert.InRange(proved, Math.Max(100, 0.9 * dependent), dependent);
        Assert.InRange(provedMembers, Math.Max(50, 0.8 * neededMembers), neededMembers);
    }

    private static bool Separates(ITester tester, int x, int y, int[] given)
    {
        tester.SelectPair(x, y);
        return tester.Decide(given) != Verdict.Dependent;
    }

    private static BnGraph FromOracle(BnGraph dag, string[] observed, PcSettings settings = null, int? limit = null) =>
        new ClassicFciRun(observed, new(new PcLearner(settings ?? new()), limit), new(), () => new Oracle(dag, observed)).Learn();

    private static string TextOf(PlainFci plain, string[] names) =>
        Typed([.. plain.Edges.Select(edge => $"{names[edge.A]} {(edge.AtA == '>' ? '<' : edge.AtA)}-{edge.AtB} {names[edge.B]}")])
            .EdgeText();

    /// <summary>Nine nodes, with random arrows beside those given, and up to three hidden causes of two nodes each.</summary>
    private static (BnGraph Dag, string[] Observed) RandomDag(Random random, string[] given)
    {
        string[] observed = [.. "ABCDEFGIJ".Select(letter => $"{letter}")];
        var order = given.Length > 0 ? ["F", "C", "B", "G", "D", "I", "A", "E", "J"] : observed.Shuffle(random);
        var density = given.Length > 0 ? 0.08 : random.Pick(0.2, 0.3, 0.4);
        var arrows = order.SelectMany((to, i) => order[..i].Where(_ => random.NextDouble() < density).Select(from => $"{from} -> {to}"));
        var hidden = Enumerable.Range(3, random.Next(4)).SelectMany(i => observed.Shuffle(random).Take(2).Select(to => $"H{i} -> {to}"));
        var edges = Typed([.. given, .. arrows, .. hidden, "H1 -> A"]);
        return (new BnGraph("random", edges.Nodes.Union(observed), edges.Edges), observed);
    }
}
