using FastBns.Data;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class KnowledgeTests
{
    [Fact]
    public void A_required_arrow_joins_independent_variables() =>
        Assert.Equal("A -> B", Learn(Structures.Sample("A:", "B:"), required: "A->B").EdgeText());

    [Fact]
    public void A_required_edge_has_no_direction_unless_the_other_one_is_forbidden()
    {
        Assert.Equal("A -- B", Learn(Structures.Sample("A:", "B:"), required: "A--B").EdgeText());
        Assert.Equal("B -> A", Learn(Structures.Sample("A:", "B:"), required: "A--B", forbidden: "A->B").EdgeText());
    }

    [Theory]
    [InlineData(ColliderRule.Sepset)]
    [InlineData(ColliderRule.Majority)]
    [InlineData(ColliderRule.Conservative)]
    [InlineData(ColliderRule.MaxP)]
    public void A_forbidden_pair_neither_invents_a_collider_nor_hides_one(ColliderRule rule)
    {
        Assert.Equal("X -- Y, Y -- Z", Learn(Structures.Sample("X:", "Y:X", "Z:Y"), forbidden: "X--Z", rule: rule).EdgeText());
        Assert.Equal("X -> Y, Z -> Y", Learn(Structures.Sample("X:", "Z:", "Y:XZ"), forbidden: "X--Z", rule: rule).EdgeText());
        var neverSeparated = Learn(Structures.Sample("X:", "Y:X", "Z:XY"), forbidden: "X--Z", rule: rule);
        Assert.Equal("X -- Y, Y -- Z", neverSeparated.EdgeText());
        Assert.Equal("X -- Y -- Z", Assert.Single(neverSeparated.AmbiguousTriples).ToString());
    }

    [Fact]
    public void Tiers_overrule_a_collider_and_the_conflict_is_reported()
    {
        var graph = Learn(Structures.Sample("A:", "B:", "C:AB"), tiers: "C AB");
        Assert.Equal("C -> A, C -> B", graph.EdgeText());
        Assert.Equal("A -> C <- B: ContradictsKnowledge", Assert.Single(graph.Conflicts).ToString());
    }

    [Fact]
    public void Forbidden_pairs_are_not_tested_and_an_isolated_node_stays()
    {
        var graph = Learn(Structures.Sample("A:", "B:A", "C:B", "D:C"), forbidden: "A--C A--D B--C B--D C->D D->C");
        Assert.Equal((1, "A -- B"), (graph.Statistics.TestCount, graph.EdgeText()));
        Assert.Equal(["A", "B", "C", "D"], graph.Nodes);
    }

    [Theory]
    [InlineData("A->B B->C C->A", "", "", "ContradictoryKnowledge", "cycle: A -> B -> C -> A")]
    [InlineData("A->B B->A", "", "", "ContradictoryKnowledge", "cycle: A -> B -> A")]
    [InlineData("A->B B->C C--A", "A->C", "", "ContradictoryKnowledge", "cycle")]
    [InlineData("A->B", "A--B", "", "ContradictoryKnowledge", "both required and forbidden")]
    [InlineData("A--B", "A->B B->A", "", "ContradictoryKnowledge", "both required and forbidden")]
    [InlineData("B->A", "", "A B", "ContradictoryKnowledge", "earlier tier")]
    [InlineData("", "", "AB B", "ContradictoryKnowledge", "tiers 1 and 2")]
    [InlineData("A->Smokng", "", "", "UnknownVariable", "Did you mean 'Smoking'?")]
    [InlineData("A->A", "", "", "InvalidConstraint", "itself")]
    [InlineData("A=>B", "", "", "InvalidConstraint", "'A->B'")]
    public void Knowledge_that_cannot_hold_is_refused(string required, string forbidden, string tiers, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => Learn(Of("A:ab", "B:ab", "C:ab", "Smoking:ab"), required, forbidden, tiers)).Message);

    [Fact]
    public void Names_that_hold_arrows_are_split_where_both_sides_are_variables() =>
        Assert.Equal(new BnConstraint("a->b", "c--d"), BnConstraint.Parse("a->b -> c--d", new NameIndex(["a->b", "c--d"])));

    [Fact]
    public void An_edge_whose_only_allowed_direction_closes_a_cycle_stays_undirected()
    {
        var graph = Learn(Structures.Sample("A:", "B:A", "C:AB"), required: "A->B B->C", forbidden: "A->C");
        Assert.Equal("A -> B, A -- C, B -> C", graph.EdgeText());
        Assert.Equal("C -> A: ClosesCycle", Assert.Single(graph.Conflicts).ToString());
    }

    [Theory]
    [MemberData(nameof(Seeds), 60, MemberType = typeof(Tables))]
    public void Random_knowledge_holds_in_every_result_and_never_makes_a_cycle(int seed)
    {
        var random = new Random(seed);
        var dataset = Networks.Sampler.Draw(Networks.RandomNetwork.Create(9, 16, 3, seed), 600, seed);
        var order = dataset.Names().OrderBy(_ => random.Next()).ToArray();
        var pairs = order
            .SelectMany(
                (from, i) => order[(i + 1)..].Select(to => new BnConstraint(from, to, random.Pick(EdgeKind.Directed, EdgeKind.Undirected)))
            )
            .ToLookup(_ => random.Next(7));
        var settings = new PcSettings
        {
            Required = [.. pairs[0]],
            Forbidden = [.. pairs[1]],
            Tier = [order[..2], order[6..]],
            Collider = (ColliderRule)(seed % 4),
            SkeletonOnly = seed % 7 == 0,
        };
        var bootstrap = new Learning.Bootstrap(dataset, new Learning.PcLearner(settings), new(seed));
        var tally = new Learning.BootstrapTally();
        bootstrap.Run(tally.Undone(5), tally.Add, new());
        var learned = PcStable.Learn(dataset, settings);
        Assert.Equal(learned.EdgeText(), PcStable.Learn(dataset, settings with { Search = SearchStrategy.Lexicographic }).EdgeText());
        foreach (var graph in new[] { learned, bootstrap.Consensus(tally, 0.2, default) })
        {
            bool Has(BnConstraint wanted) =>
                graph.Edges.Any(edge =>
                    wanted.Kind == EdgeKind.Directed
                        ? (edge.From, edge.To, edge.Kind) == (wanted.From, wanted.To, wanted.Kind)
                        : edge.Ends == new BnEdge(wanted.From, wanted.To, wanted.Kind).Ends
                );
            Assert.All(settings.Required, wanted => Assert.True(Has(wanted)));
            Assert.All(settings.Forbidden, unwanted => Assert.False(Has(unwanted)));
            Assert.DoesNotContain(graph.Edges, edge =>
                edge.Kind == EdgeKind.Directed && settings.Tier[1].Contains(edge.From) && settings.Tier[0].Contains(edge.To)
            );
            Acyclic.Check(graph);
        }
    }

    private static BnGraph Learn(
        BnDataset dataset,
        string required = "",
        string forbidden = "",
        string tiers = "",
        ColliderRule rule = default
    )
    {
        static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        BnConstraint[] Parse(string text) => [.. Words(text).Select(word => BnConstraint.Parse(word, NameIndex.Of(dataset)))];
        return PcStable.Learn(
            dataset,
            new PcSettings
            {
                Alpha = 0.001,
                Collider = rule,
                Required = Parse(required),
                Forbidden = Parse(forbidden),
                Tier = [.. Words(tiers).Select(tier => tier.Select(letter => letter.ToString()).ToArray())],
            }
        );
    }
}
