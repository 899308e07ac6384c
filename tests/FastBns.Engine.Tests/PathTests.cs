using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Separation and adjustment, held to the exact regressions of linear models on every subset of the nodes.</summary>
public class PathTests
{
    public static TheoryData<int> Graphs => Seeds(12);

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Separated_is_independent_and_an_open_path_is_a_path(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 25; trial++)
        {
            var dag = RandomDiagrams.Dag(random, 7, trial % 2 * 0.12);
            var graph = trial % 4 == 0 ? RandomDiagrams.PartlyDirected(dag, random, 0.2) : dag;
            var model = new LinearModel(dag, random);
            foreach (var given in LinearModel.Subsets([.. dag.Nodes.Skip(2)]))
            {
                var answer = BnSeparation.Of(graph, ["N0"], ["N1"], given, Assert.Fail);
                Assert.Equal(model.AreIndependent("N0", "N1", given), answer.Separated);
                if (!answer.Separated)
                {
                    AssertIsPath(answer.OpenPath, graph);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void With_hidden_causes_the_sets_are_those_that_give_the_effect(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 120; trial++)
        {
            var dag = RandomDiagrams.Dag(random, 8, trial % 3 == 0 ? 0.1 : 0);
            string[] unobserved = trial % 2 == 0 ? [] : ["N2", "N3"];
            AssertSets(dag, [new LinearModel(dag, random)], unobserved, isOptimal: trial % 3 != 0 && trial % 2 == 0);
        }
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void With_undirected_edges_the_sets_are_those_that_give_it_in_every_dag(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 100; trial++)
        {
            var dag = RandomDiagrams.Dag(random, 6);
            var graph = RandomDiagrams.PartlyDirected(dag, random, trial % 3 * 0.2);
            if (graph.Edges.Count(edge => edge.Kind == EdgeKind.Undirected) <= 8)
            {
                LinearModel[] models = [.. RandomDiagrams.DagsOf(graph, dag).Select(member => new LinearModel(member, random))];
                AssertSets(graph, models, trial % 4 == 0 ? ["N2"] : [], isOptimal: trial % 4 != 0);
            }
        }
    }

    [Theory]
    [InlineData("X->Y X<->Y", "the path X <-> Y cannot be blocked")]
    [InlineData("X->M->Y X<-U->M", "the path X <- U -> M -> Y cannot be blocked")]
    [InlineData("X<-U->M<->Y X->M->D->Y", "the path X <- U -> M -> D -> Y cannot be blocked")]
    [InlineData("Y->X U->Z", "X <- Y, so it says that the effect runs the other way")]
    [InlineData("X--W--Y U->Z", "the edge X -- W has no direction, so the path X -- W -- Y may be causal or not")]
    public void What_prevents_a_set_is_named(string edges, string words)
    {
        var graph = Typed([.. edges.Split(' '), "U->Other"]);
        Assert.Contains(words, Refuses("NoAdjustmentSet", () => new AdjustmentQuestion(graph, "X", "Y", ["U"], Assert.Fail)).Message);
    }

    [Fact]
    public void An_answer_says_when_it_rests_on_a_part_a_forced_arrow_or_a_weak_one()
    {
        static string WarningsOf(BnGraph graph)
        {
            List<string> warnings = [];
            _ = new AdjustmentQuestion(graph, "X", "Y", [], warnings.Add);
            return string.Concat(warnings);
        }

        var whole = Typed("Z->X->Y->After", "Z->W->Y");
        var part = GraphSelection.Of(whole, ["X"], [NodeRelation.Neighbours], Assert.Fail);
        Assert.Contains("lacks causes of 'Y'", WarningsOf(new GraphEditor(part).Build(Assert.Fail)));
        Assert.Empty(WarningsOf(GraphSelection.Of(whole, ["Y"], [NodeRelation.Ancestors], Assert.Fail)));
        Assert.Contains("undirected edges as X -> Y", WarningsOf(Typed("A->X--Y")));

        BnEdge Voted(string from, string to, double share) => BnEdge.Of(from, to, EdgeKind.Directed, 1, share);
        BnEdge[] voted = [Voted("X", "Y", 0.9), Voted("X", "A", 0.55), Voted("A", "B", 0.55)];
        Assert.Contains("rests on X -> A, which", WarningsOf(new BnGraph("voted", ["X", "Y", "A", "B"], voted)));
    }

    [Fact]
    public void A_graph_without_a_causal_path_says_so()
    {
        List<string> warnings = [];
        Assert.Equal(["Z"], new AdjustmentQuestion(Typed("X<-Z->Y"), "x", "y", [], warnings.Add).Optimal().Variables);
        Assert.Contains("says that there is no effect", Assert.Single(warnings));
    }

    [Fact]
    public void An_answer_warns_only_if_it_can_rest_on_a_collider_that_the_graph_left_open()
    {
        var graph = Typed("A--B--C--D--A", "P->Q", "A->E");
        List<string> warnings = [];
        Assert.False(BnSeparation.Of(graph, ["P"], ["Q"], [], Assert.Fail).Separated);
        BnSeparation.Of(graph, ["E"], ["C"], [], warnings.Add);
        Assert.Contains("does not settle whether arrows meet", Assert.Single(warnings));

        var ambiguous = new BnGraph("learned", ["A", "B", "C"], Typed("A--B--C").Edges) { AmbiguousTriples = [new("A", "B", "C")] };
        BnSeparation.Of(ambiguous, ["A"], ["C"], ["B"], warnings.Add);
        Assert.Contains("meet at 'B'", warnings[1]);
    }

    [Theory]
    [InlineData("A o-> B -- C", "'B -- C'")]
    [InlineData("A<->B--C", "'B -- C'")]
    public void Marks_without_a_criterion_are_refused_by_name(string edges, string words) =>
        Assert.Contains(words, Refuses("UnsupportedEdge", () => BnSeparation.Of(Typed(edges), ["A"], ["B"], [], Assert.Fail)).Message);

    [Fact]
    public void Minimal_sets_come_one_at_a_time_and_can_be_stopped()
    {
        // Each of 60 back doors can be shut in two places.
        var graph = Typed([.. Enumerable.Range(0, 60).Select(door => $"X<-A{door}->B{door}->Y"), "X->Y"]);
        var question = new AdjustmentQuestion(graph, "X", "Y", [], Assert.Fail);
        using var stop = new CancellationTokenSource();
        Assert.Equal(300, question.Minimal(stop.Token).Take(300).Select(set => $"{set}").Distinct().Count());
        Assert.ThrowsAny<OperationCanceledException>(() => Assert.All(question.Minimal(stop.Token), _ => stop.Cancel()));
    }

    private static void AssertIsPath(string path, BnGraph graph)
    {
        var words = path.Split(' ');
        string[] nodes = [.. words.Where((_, place) => place % 2 == 0)];
        Assert.Equal(("N0", "N1", nodes.Length), (nodes[0], nodes[^1], nodes.Distinct().Count()));
        for (var at = 0; at + 2 < words.Length; at += 2)
        {
            Assert.Contains(graph.Edges, edge => edge.Equals(string.Join(' ', words[at..(at + 3)])));
        }
    }

    private static void AssertSets(BnGraph graph, LinearModel[] models, string[] unobserved, bool isOptimal)
    {
        string[][] valid =
        [
            .. LinearModel
                .Subsets([.. graph.Nodes.Skip(2).Except(unobserved)])
                .Where(set => models.All(model => model.Adjusts("N0", "N1", set))),
        ];
        List<string> warnings = [];
        AdjustmentQuestion Ask() => new(graph, "N0", "N1", unobserved, warnings.Add);
        if (valid.Length == 0)
        {
            Refuses("NoAdjustmentSet", Ask);
            return;
        }

        var question = Ask();
        Assert.Equal(
            models.Any(model => model.HasEffect("N0", "N1")) ? 0 : 1,
            warnings.Count(warning => !warning.Contains("takes undirected edges as"))
        );
        var minimal = valid.Where(set => !valid.Any(other => other.Length < set.Length && !other.Except(set).Any()));
        Assert.Equal(
            minimal.Select(set => $"{{{string.Join(", ", set)}}}").Order(StringComparer.Ordinal),
            question.Minimal(default).Select(set => $"{set}").Order(StringComparer.Ordinal)
        );
        string[] best = [.. question.Optimal().Variables];
        Assert.Contains(best, valid);
        foreach (var model in models.Where(model => isOptimal && model.HasEffect("N0", "N1")))
        {
            Assert.Equal(valid.Min(set => model.Regress("N0", "N1", set).Variance), model.Regress("N0", "N1", best).Variance, 1e-9);
        }
    }
}
