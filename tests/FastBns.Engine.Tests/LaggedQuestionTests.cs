using FastBns.Data;
using FastBns.Effects;
using FastBns.Questions;
using Xunit.Abstractions;
using static FastBns.Tests.Reference.PlainUnrolling;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class LaggedQuestionTests(ITestOutputHelper output)
{
    private const int PlainDepth = 70;

    private static readonly BnGraph Server = Typed("load[t-1]->load->disk<-disk[t-1]", "disk[t-1]->db<-db[t-1]", "load[t-1]->db");

    private readonly List<string> warnings = [];

    [Theory]
    [MemberData(nameof(Tables.Seeds), 4, MemberType = typeof(Tables))]
    public void Separation_is_that_of_a_long_plain_unrolling(int seed)
    {
        var random = new Random(seed);
        var separated = 0;
        for (var round = 0; round < 400; round++)
        {
            var hasHiddenCauses = round % 3 == 0;
            var dag = RandomGraph(random, 2 + random.Next(4), hasHiddenCauses ? 0.2 : 0);
            var nodes = RandomNodes(dag, random);
            var given = nodes[2..(2 + random.Next(4))];
            var expected = AreSeparated(ArrowsOf(dag, PlainDepth), nodes[0], nodes[1], given);
            foreach (var graph in hasHiddenCauses ? new[] { dag } : [dag, dag.ToCpdag()])
            {
                var answer = BnSeparation.Of(graph, [nodes[0]], [nodes[1]], given, Assert.Fail);
                Assert.True(expected == answer.Separated, $"{answer} in {graph.EdgeText()}");
            }

            separated += expected ? 1 : 0;
        }

        Assert.InRange(separated, 80, 340);
    }

    [Fact]
    public void A_common_cause_is_found_however_far_back_and_never_invented()
    {
        // a has c at 1, 12, 23, ... steps back, and b has it at 7, 20, 33, ... They first meet at 111.
        var far = Typed("c[t-1]->a<-a[t-11]", "c[t-7]->b<-b[t-13]");
        Assert.Contains("<- c[t-111] ->", BnSeparation.Of(far, ["a"], ["b"], [], Assert.Fail).OpenPath);
        var alternating = Typed("a[t-1]->b", "b[t-1]->a");
        Assert.True(BnSeparation.Of(alternating, ["a"], ["b"], [], Assert.Fail).Separated);
        Assert.Equal("a <- b[t-1] <- a[t-2]", BnSeparation.Of(alternating, ["A[t]"], ["a[T-2]"], [], Assert.Fail).OpenPath);
    }

    [Fact]
    public void A_question_that_cannot_be_followed_says_so()
    {
        var wide = Typed([.. Enumerable.Range(0, 60).Select(node => $"n{node}[t-10000]->n{node}")]);
        Assert.Contains("cannot tell", Refuses("TooLarge", () => BnSeparation.Of(wide, ["n1"], ["n2"], [], Assert.Fail)).Message);
        var unknown = Refuses("UnknownVariable", () => BnSeparation.Of(Server, ["dsk[t-1]"], ["db"], [], Assert.Fail));
        Assert.Contains("Did you mean 'disk'", unknown.Message);
        Refuses("RepeatedVariable", () => BnSeparation.Of(Server, ["db[t]"], ["db"], [], Assert.Fail));
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 3, MemberType = typeof(Tables))]
    public void An_adjustment_set_is_valid_in_a_long_plain_unrolling(int seed)
    {
        var random = new Random(seed);
        var effects = 0;
        for (var round = 0; round < 250; round++)
        {
            var dag = RandomGraph(random, 3 + random.Next(2), round % 3 == 0 ? 0.2 : 0);
            var (treatment, outcome) = (NameOf((dag.Nodes[0], 1 + random.Next(3))), dag.Nodes[1]);
            string[] hidden = round % 3 == 1 ? [dag.Nodes[2]] : [];
            AdjustmentQuestion question;
            try
            {
                question = new(round % 6 == 2 ? dag.ToCpdag() : dag, treatment, outcome, hidden, warnings.Add);
            }
            catch (BnException refusal) when (refusal.ErrorId == "NoAdjustmentSet" && round % 6 != 5)
            {
                continue;
            }

            var arrows = ArrowsOf(dag, PlainDepth);
            var onPath = Reach([treatment], arrows).Intersect(Reach([outcome], arrows.Select(arrow => (arrow.To, arrow.From)))).ToHashSet();
            onPath.Remove(treatment);
            var backDoors = arrows.FindAll(arrow => arrow.From != treatment || !onPath.Contains(arrow.To));
            foreach (var set in question.Minimal(default).Take(3).Append(question.Optimal()))
            {
                Assert.Empty(set.Variables.Intersect(Reach(onPath, arrows)));
                Assert.Empty(set.Variables.Select(name => name.Split('[')[0]).Intersect(hidden));
                Assert.True(AreSeparated(backDoors, treatment, outcome, set.Variables), $"{set} for {treatment} in {dag.EdgeText()}");
            }

            effects += onPath.Count > 0 ? 1 : 0;
        }

        Assert.True(effects > 20, $"{effects}");
    }

    [Fact]
    public void The_best_set_is_the_other_causes_of_the_steps_between()
    {
        Assert.Equal(["db[t-1]", "load[t-1]"], new AdjustmentQuestion(Server, "disk[t-1]", "db", [], Assert.Fail).Optimal().Variables);
        Assert.Equal(
            ["db[t-2]", "load[t-1]", "load[t-2]"],
            new AdjustmentQuestion(Server, "disk[t-2]", "db", [], Assert.Fail).Optimal().Variables
        );
        var hidden = Refuses("NoAdjustmentSet", () => new AdjustmentQuestion(Server, "disk[t-1]", "db", ["load"], Assert.Fail));
        Assert.Contains("disk[t-1] <- load[t-1] -> db", hidden.Message);
    }

    [Fact]
    public void A_test_pairs_the_present_with_all_before_it_and_finds_a_wrong_lag()
    {
        var data = Simulate(1500, 1);
        BnImpliedIndependence[] Test(BnGraph graph, int? lag = null) =>
            new GraphTest(graph, data, [], new PcSettings { Robust = true, Alpha = 0.05 }, lag).Run(Assert.Fail, default);
        var rows = Test(Server);
        Assert.Equal(3 + 9 - Server.Edges.Count, rows.Length);
        Assert.All(rows, row => Assert.True(row is { Holds: true, RowCount: 1499 } && !row.Y.Contains('[')));
        Assert.Equal(["disk[t-1]", "load"], rows.Single(row => row is { X: "db[t-1]", Y: "disk" }).Given);
        Assert.Equal(rows.Length + 9, Test(Server, 2).Length);
        var wrong = Test(Typed("load[t-1]->load->disk<-disk[t-1]", "disk[t-2]->db<-db[t-1]", "load[t-1]->db"))[0];
        Assert.Equal(("disk[t-1]", "db", false), (wrong.X, wrong.Y, wrong.Holds));
    }

    [Fact]
    public void A_true_graph_passes_about_as_often_as_alpha_says()
    {
        bool Passes(int seed) =>
            new GraphTest(Server, Simulate(400, seed), [], new PcSettings { Robust = true, Alpha = 0.05, Threads = 1 }, 2)
                .Run(Assert.Fail, default)
                .All(row => row.Holds);
        Assert.InRange(Enumerable.Range(0, 100).Count(Passes), 89, 100);
    }

    // Three steps on, the residuals of neighbouring rows overlap.
    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(3, 0.5 * ((0.8 * 0.8) + (0.8 * 0.7) + (0.7 * 0.7)))]
    public void The_interval_of_a_lagged_effect_covers_the_truth(int lag, double truth)
    {
        bool Covers(int seed)
        {
            var effect = Effects(new(Simulate(500, seed), $"disk[t-{lag}]", "db") { Graph = Server, From = "0", To = ["1"] }).Single();
            return effect.Lower <= truth && truth <= effect.Upper;
        }

        var covered = Enumerable.Range(0, 200).Count(Covers);
        output.WriteLine($"{covered} of 200 at lag {lag}");
        Assert.InRange(covered, 180, 199);
    }

    [Fact]
    public void The_interval_covers_for_categories_with_a_slow_common_cause()
    {
        static double Chance(double sum) => 1 / (1 + Math.Exp(-sum));
        static (BnDataset Data, double Effect) Draw(int rows, int seed)
        {
            var random = new SeededRandom(seed);
            double[] load = new double[rows];
            string[] restart = new string[rows],
                alarm = new string[rows];
            var effect = 0.0;
            for (var t = 1; t < rows; t++)
            {
                var push = (0.4 * load[t - 1]) + (alarm[t - 1] == "yes" ? 0.5 : -0.5);
                load[t] = (0.9 * load[t - 1]) + random.NextNormal();
                restart[t] = random.NextDouble() < Chance((0.3 * load[t]) + (restart[t - 1] == "yes" ? 0.7 : -0.7)) ? "yes" : "no";
                alarm[t] = random.NextDouble() < Chance(push - (restart[t - 1] == "yes" ? 1 : 0)) ? "yes" : "no";
                effect += (Chance(push - 1) - Chance(push)) / (rows - 1);
            }

            BnVariable[] labels = [BnVariable.FromLabels("restart", restart[1..]), BnVariable.FromLabels("alarm", alarm[1..])];
            return (new("alarms", [QuantileBins.Cut("load", load[1..], 4), .. labels]), effect);
        }

        var graph = Typed("load[t-1]->load->restart<-restart[t-1]", "restart[t-1]->alarm<-alarm[t-1]", "load[t-1]->alarm");
        var truth = Draw(300_000, -1).Effect;
        bool Covers(int seed)
        {
            var effect = Effects(new(Draw(800, seed).Data, "restart[t-1]", "alarm") { Graph = graph }).Single(row => row.Level == "yes");
            return effect.Lower <= truth && truth <= effect.Upper;
        }

        var covered = Enumerable.Range(0, 200).Count(Covers);
        output.WriteLine($"{covered} of 200");
        Assert.InRange(covered, 180, 199);
    }

    [Fact]
    public void An_effect_holds_the_causes_of_the_treatment_fixed_and_no_lag_crosses_a_break()
    {
        var data = Simulate(600, 1).SelectRows([.. Enumerable.Range(0, 600).Where(row => row != 300)]);
        var effect = Effects(new(data, "Disk[t-1]", "db[t]") { Graph = Server }).Single();
        Assert.Equal(("disk[t-1]", "db", 599 - 4), (effect.Treatment, effect.Outcome, effect.RowCount));
        Assert.Equal(["db[t-1]", "disk[t-2]", "load[t-1]"], effect.AdjustedFor);
        Refuses("InvalidSetting", () => Effects(new(data, "disk", "db[t-1]") { Graph = Server }));
    }

    [Fact]
    public void A_set_of_the_users_own_is_told_what_the_interval_needs()
    {
        EffectRequest request = new(Simulate(600, 1), "disk[t-1]", "db") { Adjust = ["db[t-1]", "load[t-1]"] };
        Effects(request);
        Effects(request with { Graph = Server });
        Assert.Equal(2, warnings.Count(warning => warning.Contains("too narrow") && warning.Contains("Add 'disk[t-2]'")));
    }

    [Fact]
    public void An_undirected_edge_is_taken_the_same_way_at_every_step()
    {
        var graph = Typed("disk<-load[t-1]->db--disk", "disk<-db[t-1]->db");
        var effects = Effects(new(Simulate(600, 1), "disk[t-2]", "db") { Graph = graph });
        Assert.Equal(["disk[t-2] -> db[t-2]", "db[t-2] -> disk[t-2]"], effects.Select(effect => effect.Assumes));
        Assert.Equal([true, false], effects.Select(effect => effect.Estimate is not null));
    }

    [Fact]
    public void A_wild_value_is_named_by_its_row_in_the_table()
    {
        Effects(new(Simulate(600, 1, wildRow: 99), "disk[t-1]", "db") { Graph = Server });
        Assert.Contains(warnings, warning => warning.Contains("'disk[t-1]' (row 100), 'disk[t-2]' (row 100)"));
    }

    private static string[] RandomNodes(BnGraph graph, Random random)
    {
        string[] nodes = [.. graph.Nodes.SelectMany(node => Enumerable.Range(0, 3).Select(lag => NameOf((node, lag))))];
        random.Shuffle(nodes);
        return nodes;
    }

    /// <summary>The series of <see cref="Server"/>.</summary>
    private static BnDataset Simulate(int rows, int seed, int wildRow = -1)
    {
        const int Start = 50;
        var random = new SeededRandom(seed);
        double[] load = new double[Start + rows],
            disk = new double[Start + rows],
            db = new double[Start + rows];
        for (var t = 1; t < load.Length; t++)
        {
            load[t] = (0.8 * load[t - 1]) + random.NextNormal();
            disk[t] = (0.8 * disk[t - 1]) + (0.4 * load[t]) + random.NextNormal();
            db[t] = (0.7 * db[t - 1]) + (0.5 * disk[t - 1]) + (0.6 * load[t - 1]) + random.NextNormal();
        }

        disk[Start + wildRow] = 1e4;
        return new("server", [new BnVariable("load", load[Start..]), new("disk", disk[Start..]), new("db", db[Start..])]);
    }

    private BnEffect[] Effects(EffectRequest request) => new EffectQuestion(request with { Threads = 1 }).Answer(warnings.Add, default);
}
