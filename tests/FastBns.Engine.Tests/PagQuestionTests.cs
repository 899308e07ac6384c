using FastBns.Effects;
using FastBns.Fitting;
using FastBns.Learning;
using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class PagQuestionTests
{
    // X -> Y is visible by I, and Z is a common cause.
    private static readonly BnGraph Visible = Typed("I o-> X <-o Z -> Y", "X -> Y");

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Separation_is_independence_in_the_DAG_behind_it(double knownShare)
    {
        var doubted = 0;
        foreach (var (pag, model) in Cases(1, 200, knownShare))
        {
            warnings.Clear();
            foreach (var (x, y) in PairsOf(pag).Where(pair => string.CompareOrdinal(pair.X, pair.Y) < 0).Take(6))
            {
                foreach (var given in SubsetsOf(pag, x, y))
                {
                    var answer = BnSeparation.Of(pag, [x], [y], given, warnings.Add);
                    Assert.True(warnings.Count > 0 || model.AreIndependent(x, y, given) == answer.Separated, $"{pag.EdgeText()}: {answer}");
                }
            }

            doubted += Math.Sign(warnings.Count);
        }

        Assert.InRange(doubted, 0, knownShare == 0 ? 0 : 4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void Every_answer_about_an_effect_holds_in_the_DAG_behind_it(double knownShare)
    {
        var (effects, adjusted) = (0, 0);
        foreach (var (pag, model) in Cases(2, 300, knownShare))
        {
            foreach (var (x, y) in PairsOf(pag))
            {
                warnings.Clear();
                var question = Ask(pag, x, y);
                Assert.False(warnings.Exists(text => text.Contains("there is no effect")) && model.HasEffect(x, y));
                if (question is null || warnings.Exists(text => text.Contains("one choice only")))
                {
                    continue;
                }

                string[][] sets = [.. question.Minimal(default).Prepend(question.Optimal()).Select(set => set.Variables.ToArray())];
                Assert.All(sets, set => Assert.True(model.Adjusts(x, y, set), $"{pag.EdgeText()}: {x} on {y}"));
                effects += model.HasEffect(x, y) ? 1 : 0;
                adjusted += model.HasEffect(x, y) && sets[1].Length > 0 ? 1 : 0;
            }
        }

        Assert.True(effects > 100 && adjusted > 20, $"{effects} effects, {adjusted} with confounders");
    }

    /// <summary>A set is valid for the PAG exactly if it is for each DAG with hidden causes that has this PAG.</summary>
    [Fact]
    public void Sets_are_those_that_hold_in_every_DAG_with_the_same_PAG()
    {
        var random = new Random(3);
        string[] nodes = ["A", "B", "C", "D"];
        var pairs = nodes.SelectMany((to, place) => nodes[..place].Select(from => (from, to))).ToArray();
        Dictionary<string, (BnGraph Pag, List<LinearModel> Models)> classes = [];
        HashSet<string> seen = [];

        // Each pair has nothing, an arrow, a hidden cause or both. The other orders of the nodes come by renaming.
        for (var code = 0; code < 1 << (2 * pairs.Length); code++)
        {
            foreach (var order in Orders(nodes))
            {
                BnEdge[] edges =
                [
                    .. pairs.SelectMany((pair, place) =>
                        new[] { EdgeKind.Directed, EdgeKind.Bidirected }
                            .Where((_, bit) => ((code >> ((2 * place) + bit)) & 1) == 1)
                            .Select(kind => new BnEdge(order[pair.from[0] - 'A'], order[pair.to[0] - 'A'], kind))
                    ),
                ];
                if (edges.Length <= 7 && seen.Add(string.Join(',', BnEdge.InOrder(edges).AsEnumerable())))
                {
                    var dag = new BnGraph("dag", nodes, edges);
                    var pag = PagComparisonTests.PagOf(dag, nodes);
                    classes.TryAdd(pag.EdgeText(), (pag, []));
                    classes[pag.EdgeText()].Models.Add(new LinearModel(dag, random));
                }
            }
        }

        foreach (var (pag, models) in classes.Values)
        {
            string[][] valid = [.. SubsetsOf(pag, "A", "B").Where(set => models.TrueForAll(model => model.Adjusts("A", "B", set)))];
            var minimal = valid.Where(set => !valid.Any(other => other.Length < set.Length && !other.Except(set).Any()));
            warnings.Clear();
            var found = Ask(pag, "A", "B")?.Minimal(default).Select(set => string.Concat(set.Variables)) ?? [];
            Assert.True(minimal.Select(set => string.Concat(set)).Order().SequenceEqual(found.Order()), pag.EdgeText());
            Assert.Equal(!models.Exists(model => model.HasEffect("A", "B")), warnings.Exists(text => text.Contains("there is no effect")));
        }

        Assert.True(classes.Count > 200);
    }

    [Fact]
    public void Own_sets_groups_and_unobserved_nodes_agree_with_every_subset()
    {
        var random = new Random(4);
        var passed = 0;
        foreach (var (pag, model) in Cases(4, 120, 0.2))
        {
            var data = Table([.. pag.Nodes.Select(node => (node, new[] { 0.0, 1 }))]);
            foreach (var (x, y) in PairsOf(pag).Where(pair => model.HasEffect(pair.X, pair.Y)))
            {
                EffectRequest request = new(data, x, y);
                bool Passes(string[] set)
                {
                    warnings.Clear();
                    new GraphReadings(pag, request).Check(set, warnings.Add);
                    return warnings.TrueForAll(text => text.Contains("one choice only"));
                }

                string[][] valid = [.. SubsetsOf(pag, x, y).Where(Passes)];
                Assert.All(valid, set => Assert.True(model.Adjusts(x, y, set)));
                passed += valid.Length;
                var other = random.GetItems(pag.Nodes.Except([x, y]).ToArray(), 1)[0];
                Assert.Equal(valid.Any(set => !set.Contains(other)), Ask(pag, x, y, other) is not null);
                try
                {
                    var set = Assert.Single(new GraphReadings(pag, request with { By = other }).Find(_ => { }, default)).Adjusted;
                    Assert.True(set.Contains(other) && model.Adjusts(x, y, set) && !model.HasEffect(x, other));
                }
                catch (BnException refusal)
                {
                    Assert.True(refusal.ErrorId == "InvalidSetting" || !valid.Any(set => set.Contains(other)), refusal.Message);
                }
            }
        }

        Assert.True(passed > 200);
    }

    [Theory]
    [InlineData("X o-o Y", "the edge X o-o Y may point the other way")]
    [InlineData("X o-> M -> Y; I o-> M", "the edge X o-> M, which begins the path X o-> M -> Y, may be due to a hidden cause")]
    [InlineData("X -> Y <-o Z", "the arrow X -> Y may be confounded")]
    [InlineData("A o-> X <-> Y <-o B", "X <-> Y relates them, and no observed nodes block it. The graph says that 'X' is no cause of 'Y'")]
    [InlineData("A o-> X <-o Y", "X <-o Y relates them, and no observed nodes block it. The graph says that 'X' is no cause of 'Y'")]
    public void An_effect_that_cannot_be_told_says_why(string edges, string words)
    {
        var refusal = Assert.Throws<BnException>(() => new AdjustmentQuestion(Typed(edges.Split("; ")), "X", "Y", [], Assert.Fail));
        Assert.Equal("NoAdjustmentSet", refusal.ErrorId);
        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void An_arrow_is_visible_through_colliders_that_are_parents_of_its_head() =>
        Assert.Equal("{C}", $"{Ask(Typed("I o-> C <-> X -> Y", "C -> Y"), "X", "Y").Optimal()}");

    [Fact]
    public void The_effect_and_the_evidence_come_from_data()
    {
        var random = new Random(5);
        double[] Noise() => Simulation.Column(3000, _ => random.NextNormal());
        var (i, z) = (Noise(), Noise());
        double[] x = [.. Noise().Select((noise, row) => i[row] + z[row] + noise)];
        double[] y = [.. Noise().Select((noise, row) => (0.5 * x[row]) + z[row] + noise)];
        var data = Table(("I", i), ("Z", z), ("X", x), ("Y", y));
        EffectRequest request = new(data, "X", "Y") { Graph = Visible, From = "0", To = ["1"] };
        var effect = Assert.Single(new EffectQuestion(request).Answer(Assert.Fail, default));
        Assert.Equal("Z", $"{effect.AdjustedFor}");
        Assert.InRange(effect.Estimate.Value, 0.45, 0.55);
        var backwards = new EffectQuestion(request with { Treatment = "Y", Outcome = "X" }).Answer(warnings.Add, default);
        Assert.Equal("The graph says that 'Y' is no cause of 'X', so there is no effect.", Assert.Single(backwards).Note);

        var tests = new GraphTest(Visible, data, [], new PcSettings { Robust = true }).Run(Assert.Fail, default);
        Assert.Equal(["I Y X, Z True", "I Z  True"], tests.Select(test => $"{test.X} {test.Y} {test.Given} {test.Holds}").Order());
        var evidence = Evidence.For(new EvidenceRequest(Visible, data, [("I", "X"), ("I", "Y")]));
        Assert.Contains("as the edge says", evidence[0].Reason);
        Assert.Contains("No relation was found given {X, Z}", evidence[1].Reason);
    }

    [Fact]
    public void An_open_path_has_the_marks_that_were_drawn() =>
        Assert.Equal("A o-o B o-> C <-> D", BnSeparation.Of(Typed("A o-o B o-> C <-> D"), ["A"], ["D"], ["C"], Assert.Fail).OpenPath);

    [Theory]
    [InlineData("A o-o B o-o C o-o D o-o A")]
    [InlineData("A o-> B o-o D <-o C")]
    [InlineData("E o-> A -> B -> C <-> A")]
    [InlineData("E o-> A <-> B <-> D <-> C; B -> C; D -> A")]
    public void A_PAG_without_a_MAG_gets_a_warning(string edges)
    {
        var pag = Typed(edges.Split("; "));
        BnSeparation.Of(pag, ["A"], ["C"], ["B"], warnings.Add);
        Assert.Contains("one choice only", Assert.Single(warnings));
    }

    [Fact]
    public void An_undecided_triple_on_the_way_gets_a_warning_even_after_an_edit()
    {
        var drawn = Typed("A o-o B o-o C", "D o-o E");
        var learned = new BnGraph("g", drawn.Nodes, drawn.Edges) { AmbiguousTriples = [new("A", "B", "C")] };
        var pag = new GraphEditor(learned).Build(Assert.Fail);
        BnSeparation.Of(pag, ["D"], ["E"], [], Assert.Fail);
        BnSeparation.Of(pag, ["A"], ["C"], ["B"], warnings.Add);
        Assert.Contains("The marks at 'B'", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("A o-o B -- C", "A", "cannot take the edge 'B -- C'")]
    [InlineData("A o-o B -> C <-> B", "A", "cannot take the edge 'B <-> C'")]
    [InlineData("A o-o B <- C[t-1]", "A", "A PAG has no lags")]
    [InlineData("A o-o B", "A[t-1]", "is a PAG, which has no lags")]
    public void What_no_PAG_has_is_refused(string edges, string x, string words) =>
        Assert.Contains(words, Assert.Throws<BnException>(() => BnSeparation.Of(Typed(edges), [x], ["B"], [], Assert.Fail)).Message);

    [Fact]
    public void A_PAG_stays_one_without_its_circles()
    {
        var editor = new GraphEditor(Typed("X o-o Y"));
        editor.Add(new BnEdge("X", "Y", EdgeKind.Directed));
        var pag = GraphSelection.Of(editor.Build(Assert.Fail), ["X"], [NodeRelation.Neighbours], Assert.Fail);
        Assert.Equal((true, "X causes Y"), (pag.IsPag, Assert.Single(pag.Edges).Meaning));
        Assert.Null(Ask(pag, "X", "Y"));
        Assert.Contains("is a PAG", Assert.Throws<BnException>(pag.ToCpdag).Message);
        Assert.Contains("is a PAG", Assert.Throws<BnException>(() => NetworkStructure.CheckNodes(pag, null)).Message);
        var plain = new BnGraph("plain", pag.Nodes, pag.Edges);
        Assert.Equal((false, typeof(BnEdge), "{}"), (plain.IsPag, plain.Edges[0].GetType(), $"{Ask(plain, "X", "Y").Optimal()}"));
    }

    [PeerFact("Rscript", "-e", "library(dagitty)")]
    public void The_sets_of_a_MAG_are_those_of_dagitty()
    {
        const string Script = """
            library(dagitty)
            for (line in readLines(commandArgs(TRUE)[1])) {
                ordered <- function(items) sort(as.character(items), method = 'radix')
                sets <- adjustmentSets(dagitty(line), 'N0', 'N1')
                cat('=', ordered(sapply(sets, function(set) paste0('{', paste(ordered(set), collapse = ', '), '}'))), '\n')
            }
            """;
        BnGraph[] mags = [.. Cases(6, 1200, 1).Where(each => each.Model.HasEffect("N0", "N1")).Select(each => each.Pag)];
        IEnumerable<string> SetsOf(BnGraph mag) => Ask(mag, "N0", "N1")?.Minimal(default).Select(set => $"{set}") ?? [];
        string AnswerOf(BnGraph mag) => string.Join(' ', SetsOf(mag).Order(StringComparer.Ordinal).Prepend("="));
        var folder = Directory.CreateTempSubdirectory("fastbns-test-");
        try
        {
            string[] paths = [Path.Combine(folder.FullName, "sets.R"), Path.Combine(folder.FullName, "mags.txt")];
            File.WriteAllText(paths[0], Script);
            File.WriteAllLines(paths[1], mags.Select(mag => $"mag {{ {string.Join(" ; ", mag.Edges)} }}"));
            var answers = Peer.Run("Rscript", paths).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(answers, mags.Select(AnswerOf));
            Assert.True(answers.Count(answer => answer.Contains('N')) > 10);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>DAGs with two hidden nodes, and their PAGs with a share of the edges known.</summary>
    private static IEnumerable<(BnGraph Pag, LinearModel Model)> Cases(int seed, int count, double knownShare)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < count; trial++)
        {
            var dag = RandomDiagrams.Dag(random, 9, trial % 2 * 0.06);
            var model = new LinearModel(dag, random);
            BnEdge Known(BnEdge edge) =>
                model.HasEffect(edge.From, edge.To) ? new(edge.From, edge.To, EdgeKind.Directed)
                : model.HasEffect(edge.To, edge.From) ? new(edge.To, edge.From, EdgeKind.Directed)
                : new(edge.From, edge.To, EdgeKind.Bidirected);
            var pag = PagComparisonTests.PagOf(dag, dag.Nodes.Take(7));
            var edges = pag.Edges.Select(edge => random.NextDouble() < knownShare ? Known(edge) : edge);
            yield return (new BnGraph("pag", pag.Nodes, edges) { IsPag = true }, model);
        }
    }

    private static IEnumerable<string[]> Orders(string[] items) =>
        items.Length == 1
            ? [items]
            : items.SelectMany(first => Orders([.. items.Except([first])]).Select(rest => (string[])[first, .. rest]));

    private static IEnumerable<(string X, string Y)> PairsOf(BnGraph graph) =>
        graph.Nodes.SelectMany(x => graph.Nodes.Except([x]).Select(y => (x, y)));

    private static IEnumerable<string[]> SubsetsOf(BnGraph graph, string x, string y) =>
        LinearModel.Subsets([.. graph.Nodes.Except([x, y])]);

    private static BnDataset Table(params (string Name, double[] Values)[] columns) =>
        new("table", [.. columns.Select(column => new BnVariable(column.Name, column.Values))]);

    /// <summary>Null where no set exists, and then the reason is among the warnings.</summary>
    private AdjustmentQuestion Ask(BnGraph graph, string x, string y, params string[] unobserved)
    {
        try
        {
            return new AdjustmentQuestion(graph, x, y, unobserved, warnings.Add);
        }
        catch (BnException none) when (none.ErrorId == "NoAdjustmentSet")
        {
            warnings.Add(none.Message);
            return null;
        }
    }
}
