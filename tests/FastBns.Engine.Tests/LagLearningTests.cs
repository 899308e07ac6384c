using FastBns.Data;
using FastBns.Formats.Tables;
using FastBns.Learning;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

public class LagLearningTests
{
    private static readonly BnDataset Loop = MakeLoop();

    public static TheoryData<int> Seeds => Tables.Seeds(8);

    public static IEnumerable<object[]> LearnersAndKinds =>
        from learner in (string[])["score", "robust score", "pc", "robust pc"]
        from kind in (string[])["numbers", "categories", "mixed", "gaps"]
        select new object[] { learner, kind };

    [Theory]
    [MemberData(nameof(LearnersAndKinds))]
    public void Known_links_are_found_with_their_lags(string learner, string kind)
    {
        var errors = 0;
        for (var seed = 0; seed < 3; seed++)
        {
            var (data, truth) = RandomSeries.Linked(seed, 5, 2500, column => kind == "categories" || (kind == "mixed" && column % 2 == 1));
            var random = new Random(seed);
            BnVariable WithGaps(BnVariable column) =>
                BnVariable.FromNumbers(column.Name, [.. column.Values.Select(value => random.Next(10) == 0 ? double.NaN : value)]);
            var graph = Learn(learner, kind == "gaps" ? data.With([.. data.Variables.Select(WithGaps)]) : data, 2);
            Assert.Equal(data.Names(), graph.Nodes);
            Assert.All(graph.Edges, edge => Assert.Equal(edge.Lag > 0, edge.DirectedBy == DirectionBasis.Time));
            HashSet<string> wrong = [.. truth.Split(", ")];
            wrong.SymmetricExceptWith(graph.Edges.Select(edge => $"{edge}"));
            errors += wrong.Count;
        }

        Assert.InRange(errors, 0, learner.Contains("pc") ? 3 : 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_search_finds_the_arrows_into_the_present_that_it_does_on_a_table_lagged_by_hand(int seed)
    {
        var data = RandomSeries.Linked(seed, 6, 800, _ => false).Data.BrokenEvery(50);
        var table = RandomSeries.ByHand(data, 2);
        var past = table.Names().Except(data.Names()).ToArray();
        var byHand = ScoreSearch.Learn(table, new ScoreSettings { Tier = [past, data.Names()] });
        var expected = byHand.Edges.Where(edge => !past.Contains(edge.To)).Select(edge => $"{edge}");
        Assert.Equal(expected.Order(), Learn("score", data, 2).Edges.Select(edge => $"{edge}").Order());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_evidence_of_PC_is_a_test_on_a_table_lagged_by_hand(int seed)
    {
        var data = RandomSeries.Linked(seed, 4, 300, _ => false).Data.BrokenEvery(40);
        var graph = PcStable.Learn(data, new PcSettings { Lag = 2 });
        var table = RandomSeries.ByHand(data, 2);
        Assert.All(Evidence.For(new EvidenceRequest(graph, null, [.. graph.Edges.Select(edge => (edge.Source, edge.To))])), evidence =>
        {
            var test = BnTestResult.Run(table, evidence.Edge.Source, evidence.Y, evidence.Given, new PcSettings());
            Assert.Equal(Math.Abs(test.Statistic), Math.Abs(evidence.Statistic.Value), 1e-8);
            Assert.False(test.Independent);
            Assert.Equal((evidence.Edge.From, evidence.Edge.Lag), (evidence.X, evidence.Lag));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Threads_the_order_of_columns_and_the_way_of_searching_change_nothing(int seed)
    {
        var data = RandomSeries.Linked(seed, 7, 250, column => column % 3 == seed % 4).Data;
        var reversed = data.With(data.Variables.Reverse());
        var options = new RunOptions { Oversubscribe = true };
        var pc = new PcSettings { Lag = 3, Robust = seed % 2 == 0, Threads = 1 };
        var score = new ScoreSettings { Lag = 3, Robust = seed % 2 == 0, Threads = 1 };
        Assert.Equal(
            PcStable.Learn(data, pc).EdgeText(),
            new PcLearner(pc with { Threads = 5, Search = SearchStrategy.Lexicographic }).Learn(reversed, options).EdgeText()
        );
        Assert.Equal(
            ScoreSearch.Learn(data, score).EdgeText(),
            new ScoreLearner(score with { Threads = 5 }).Learn(reversed, options).EdgeText()
        );
    }

    [Theory]
    [InlineData("score")]
    [InlineData("pc")]
    public void No_lag_reaches_across_a_break(string learner)
    {
        var random = new Random(1);
        var cause = Simulation.Column(2000, _ => random.NextNormal());
        var data =
            Simulation.Numbers(cause, Simulation.Column(2000, row => row > 0 && row % 4 == 0 ? cause[row - 1] : random.NextNormal()));
        Assert.Equal("A[t-1] -> B", Learn(learner, data, 1).EdgeText());
        Assert.Empty(Learn(learner, data.BrokenEvery(4), 1).Edges);
        Assert.Contains("smaller -Lag", Tables.Refuses("TooFewRows", () => Learn(learner, data.BrokenEvery(4), 4)).Message);
    }

    [Fact]
    public void A_curve_and_an_exclusive_or_are_found_in_the_past()
    {
        var random = new Random(2);
        var a = Simulation.Column(1000, _ => random.NextNormal());
        var curved = Simulation.Numbers(a, Simulation.Column(1000, row => Math.Pow(a[Math.Max(0, row - 2)], 2) + random.NextNormal()));
        Assert.Equal("A[t-2] -> B", Learn("robust score", curved, 3).EdgeText());
        var bits = Simulation.Column(1000, _ => random.Next(2));
        var others = Simulation.Column(1000, _ => random.Next(2));
        var sums = Simulation.Column(1000, row => row < 2 || random.Next(10) == 0 ? 0 : (bits[row - 1] + others[row - 2]) % 2);
        Assert.Equal(
            "A[t-1] -> C, B[t-2] -> C",
            Learn("robust score", Simulation.MixedTable([bits, others, sums], _ => true), 2).EdgeText()
        );
    }

    [Fact]
    public void A_wide_table_has_its_row_screened_too_and_loses_no_edge()
    {
        var (data, truth) = RandomSeries.Linked(3, 70, 1500, _ => false);
        var found = Learn("score", data, 2).EdgeText().Split(", ").ToHashSet();
        Assert.Superset(truth.Split(", ").ToHashSet(), found);
        Assert.InRange(found.Count, 139, 141);
    }

    [Theory]
    [InlineData("", "", "A[t-1] -> A, A[t-2] -> B, B[t-1] -> A, B -> C")]
    [InlineData("", "B->A", "A[t-1] -> A, A[t-2] -> B, B -> C")]
    [InlineData("", "A--B", "A[t-1] -> A")]
    [InlineData("", "B[t]->A", "A[t-1] -> A, A[t-2] -> B, B[t-1] -> A, B -> C")]
    [InlineData("c[t-2]->c", "", "A[t-1] -> A, A[t-2] -> B, B[t-1] -> A, B -> C, C[t-2] -> C")]
    [InlineData("C--A[t-1]", "", "A[t-1] -> A, A[t-2] -> B, A[t-1] -> C, B[t-1] -> A, B -> C")]
    public void Knowledge_names_one_lag_or_all(string required, string forbidden, string kept)
    {
        BnConstraint[] Read(string text) => text == "" ? [] : [BnConstraint.Parse(text, NameIndex.Of(Loop))];
        BnGraph[] graphs =
        [
            ScoreSearch.Learn(Loop, new ScoreSettings { Lag = 2, Required = Read(required), Forbidden = Read(forbidden) }),
            PcStable.Learn(Loop, new PcSettings { Lag = 2, Required = Read(required), Forbidden = Read(forbidden) }),
        ];
        Assert.All(graphs, graph =>
        {
            Assert.Superset(kept.Split(", ").ToHashSet(), graph.Edges.Select(edge => $"{edge}").ToHashSet());
            Assert.Equal(forbidden is "B->A" or "A--B", !graph.Edges.Any(edge => edge is { From: "B", To: "A" }));
            Assert.Equal(forbidden is "A--B", !graph.Edges.Any(edge => edge is { From: "A", To: "B" }));
        });
    }

    [Fact]
    public void Tiers_order_the_row_and_leave_the_past_free()
    {
        var graph = ScoreSearch.Learn(Loop, new ScoreSettings { Lag = 2, Tier = [["A"], ["C"], ["B"]] });
        Assert.Contains("C -> B", graph.EdgeText());
        Assert.Contains("B[t-1] -> A", graph.EdgeText());
    }

    [Fact]
    public void Knowledge_that_cannot_hold_is_refused()
    {
        BnConstraint Read(string text) => BnConstraint.Parse(text, NameIndex.Of(Loop));
        foreach (var lag in new[] { 0, 2 })
        {
            var settings = new ScoreSettings { Lag = lag, Required = [Read("A[t-3]->B")] };
            Assert.Contains("-Lag 3", Tables.Refuses("ContradictoryKnowledge", () => ScoreSearch.Learn(Loop, settings)).Message);
        }

        var both = new PcSettings { Lag = 2, Required = [Read("A[t-1]->B")], Forbidden = [Read("A->B")] };
        Tables.Refuses("ContradictoryKnowledge", () => PcStable.Learn(Loop, both));
        Tables.Refuses("InvalidConstraint", () => Read("A->B[t-1]"));
    }

    [Fact]
    public void Evidence_covers_what_the_screen_left_out_and_graphs_that_were_edited()
    {
        var graph = Learn("score", Loop, 2);
        var found = Evidence.For(new EvidenceRequest(graph, null, [("B", "A[t-2]"), ("C[t-2]", "A"), ("A[t-5]", "C[t-1]")]));
        Assert.True(found[0] is { X: "A", Lag: 2, Y: "B", Adjacent: true, ScoreChange: < -50, Strength: > 0.3, Rule: "Time" });
        Assert.True(found[1] is { Adjacent: false, PValue: > 0.01 }, found[1].Reason);
        Assert.StartsWith("The screen of lags", found[1].Reason);
        Assert.True(found[2] is { X: "A", Lag: 4, Y: "C", Given: ["B"] });
        var drawn = new BnGraph("drawn", graph.Nodes, graph.Edges.Where(edge => edge.To != "B"));
        Assert.Contains("yet they are related", Evidence.For(new EvidenceRequest(drawn, Loop, [("A[t-2]", "B")]))[0].Reason);
        var other = RandomSeries.Linked(1, 3, 500, _ => false).Data;
        Tables.Refuses("DatasetDiffers", () => Evidence.For(new EvidenceRequest(graph, other, [("B", "C")])));
    }

    [Theory]
    [InlineData(null, 950)]
    [InlineData(0.8, 760)]
    public void A_replicate_is_made_of_blocks_whose_rows_keep_their_own_past(double? subsample, int rows)
    {
        var data = Simulation.Numbers(Simulation.Column(1000, row => row)).BrokenEvery(40);
        var window = new LagWindow(data, 2);
        var places = new Resampling(1, subsample) { BlockLength = 31 }.BlocksOf(3, window.Rows.Length).ToArray();
        var replicate = new LagWindow(window.WithPresent(places.Select(place => window.Rows[place])), 2).TableOf(["A", "A[t-2]"]);
        Assert.Equal(places.Select(place => (double)window.Rows[place]), replicate.Variables[0].Values);
        Assert.Equal(replicate.Variables[0].Values.Select(value => value - 2), replicate.Variables[1].Values);
        Assert.Equal(rows, places.Length);
        Assert.Equal(subsample is not null, places.Distinct().Count() == rows);
        Assert.InRange(places.Zip(places[1..]).Count(pair => pair.Second != pair.First + 1), 15, 32);
    }

    [Fact]
    public void A_bootstrap_keeps_the_lags_on_any_number_of_threads()
    {
        BnGraph Run(int threads)
        {
            var bootstrap = new Bootstrap(Loop, new ScoreLearner(new ScoreSettings { Lag = 2, Threads = threads }), new Resampling(1));
            var tally = new BootstrapTally();
            bootstrap.Run(tally.Undone(12), tally.Add, new RunOptions { Oversubscribe = true });
            return bootstrap.Consensus(tally, 0.5, default);
        }

        static string Describe(BnGraph graph) => string.Join(", ", graph.Bootstrap.Edges.Select(edge => $"{edge} {edge.Confidence}"));
        var graph = Run(1);
        Assert.Equal("A[t-1] -> A, A[t-2] -> B, B[t-1] -> A, B -> C", graph.EdgeText());
        Assert.All(graph.Edges, edge => Assert.Equal(1, edge.Confidence));
        Assert.Equal(Describe(graph), Describe(Run(4)));
    }

    [Theory]
    [InlineData("score")]
    [InlineData("robust score")]
    [InlineData("pc")]
    [InlineData("robust pc")]
    public void Independent_series_follow_only_themselves(string learner)
    {
        var graph = Learn(learner, Tables.Case("independent-series.csv"), 3);
        Assert.Equal(graph.Nodes.Select(node => $"{node}[t-1] -> {node}"), graph.Edges.Select(edge => $"{edge}"));
        Assert.Empty(graph.Warnings);
    }

    [SharedTheory]
    [InlineData("score", 3, "linear10", "linear30", "linear60")]
    [InlineData("robust score", 3, "linear10", "linear30", "linear60")]
    [InlineData("pc", 25, "linear10", "linear30", "linear60")]
    [InlineData("robust score", 6, "curved15")]
    public void The_benchmark_series_are_learned(string learner, int mostErrors, params string[] names)
    {
        int ErrorsOf(string name) =>
            new BnComparison(
                Learn(learner, DatasetReader.Read(SharedFiles.PathOf($"data/series/{name}.csv.gz")), 3),
                Formats.Graphs.GraphReader.Read(SharedFiles.PathOf($"data/series/{name}.true-links.csv"), false, Assert.Fail)
            ).Shd;
        Assert.InRange(names.Sum(ErrorsOf), 0, mostErrors);
    }

    private static BnGraph Learn(string learner, BnDataset data, int lag) =>
        learner.EndsWith("pc", StringComparison.Ordinal)
            ? PcStable.Learn(
                data,
                new PcSettings { Lag = lag, Robust = learner != "pc", Test = data.HasBins ? IndependenceTest.Mixed : null }
            )
            : ScoreSearch.Learn(data, new ScoreSettings { Lag = lag, Robust = learner != "score" });

    /// <summary>A and B cause each other.</summary>
    private static BnDataset MakeLoop()
    {
        var random = new Random(5);
        double[] a = new double[1500],
            b = new double[1500];
        for (var row = 2; row < a.Length; row++)
        {
            a[row] = (0.4 * a[row - 1]) + (0.4 * b[row - 1]) + random.NextNormal();
            b[row] = (-0.5 * a[row - 2]) + random.NextNormal();
        }

        return Simulation.Numbers(a, b, Simulation.Column(1500, row => b[row] + random.NextNormal()));
    }
}
