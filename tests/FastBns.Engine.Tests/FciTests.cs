using FastBns.Effects;
using FastBns.Formats.Tables;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Tests.Reference;
using static FastBns.Tests.Reference.Simulation;

namespace FastBns.Tests;

/// <summary>What holds for both methods, and the hybrid against known truths.</summary>
public sealed class FciTests
{
    private const string Confounded = "A o-> B, B <-> C, B -> E, D o-> C";

    public static TheoryData<FciMethod> Methods => [FciMethod.Hybrid, FciMethod.Classic];

    [Theory]
    [InlineData(FciMethod.Hybrid, "lines")]
    [InlineData(FciMethod.Hybrid, "curves")]
    [InlineData(FciMethod.Hybrid, "mixed")]
    [InlineData(FciMethod.Hybrid, "categories")]
    [InlineData(FciMethod.Hybrid, "gaps")]
    [InlineData(FciMethod.Classic, "lines")]
    [InlineData(FciMethod.Classic, "mixed")]
    [InlineData(FciMethod.Classic, "categories")]
    [InlineData(FciMethod.Classic, "gaps")]
    public void A_hidden_cause_is_found(FciMethod method, string kind)
    {
        var texts = Enumerable.Range(1, 6).Select(seed => TextOf(Of(method).Learn(Survey(seed, kind), new()))).ToList();
        Assert.True(texts.Count(text => text == Confounded) >= 5, string.Join('\n', texts));
    }

    [Fact]
    public void The_score_search_alone_takes_that_cause_for_an_arrow() =>
        Assert.Contains(ScoreSearch.Learn(Survey(1), new() { Robust = true }).Edges, edge => $"{edge}" is "B -> C" or "C -> B");

    [Fact]
    public void Without_hidden_causes_the_hybrid_claims_almost_none_and_its_arrows_are_true()
    {
        var random = new Random(1);
        var (bidirected, arrows, wrong) = (0, 0, 0);
        for (var trial = 0; trial < 10; trial++)
        {
            var (columns, truth) = Network(random, 14, 1000, _ => false);
            var edges = Of(FciMethod.Hybrid).Learn(Numbers(columns), new()).Edges;
            bidirected += edges.Count(edge => edge.Kind == EdgeKind.Bidirected);
            arrows += edges.Count(edge => edge.Kind == EdgeKind.Directed);
            wrong += edges.Count(edge => edge.Kind == EdgeKind.Directed && !truth.Contains((edge.From, edge.To)));
        }

        Assert.InRange(bidirected + wrong, 0, 2);
        Assert.InRange(arrows, 40, 200);
    }

    [Fact]
    public void An_arrow_that_a_hidden_cause_fits_as_well_keeps_its_circles()
    {
        // A and B cause C, and C causes D so weakly that the two say next to nothing about D.
        var random = new Random(2);
        double[] Noise() => Column(3000, _ => random.NextNormal());
        var (a, b) = (Noise(), Noise());
        var c = Column(3000, row => (0.15 * (a[row] + b[row])) + random.NextNormal());
        string EdgeAt(double slope)
        {
            var d = Column(3000, row => (slope * c[row]) + random.NextNormal());
            return $"{Of(FciMethod.Hybrid).Learn(Numbers(a, b, c, d), new()).Edges.Single(edge => edge.Ends == ("C", "D"))}";
        }

        Assert.Equal(("C o-o D", "C -> D"), (EdgeAt(0.12), EdgeAt(1)));
    }

    [Fact]
    public void A_cause_that_is_also_confounded_is_seldom_taken_as_unconfounded()
    {
        var random = new Random(4);
        var arrows = 0;
        for (var trial = 0; trial < 20; trial++)
        {
            var graph = Of(FciMethod.Hybrid, new([], [], [["A", "B"], ["C"], ["D"]])).Learn(Instrumented(random, 0.3, 0.7), new());
            arrows += graph.Edges.Count(edge => $"{edge}" == "C -> D");
        }

        Assert.InRange(arrows, 0, 3);
    }

    [Fact]
    public void An_effect_that_rests_on_weak_witnesses_says_so()
    {
        static string WarningAt(double slope) =>
            WeakWitnesses.WarningFor(Of(FciMethod.Classic).Learn(Instrumented(new Random(5), slope, 0), new()), "C", "D");
        Assert.Matches("weak link of 'A', 'B' to 'C'.* about [67] times", WarningAt(0.3));
        Assert.Null(WarningAt(1));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_pair_of_which_neither_may_cause_the_other_can_share_a_hidden_cause(FciMethod method)
    {
        string Under(params BnConstraint[] forbidden) => TextOf(Of(method, new([], forbidden, [])).Learn(Survey(1), new()));
        Assert.Equal(Confounded, Under(new("B", "C"), new("C", "B")));
        Assert.DoesNotMatch("B \\S+ C|C \\S+ B", Under(new BnConstraint("B", "C", EdgeKind.Undirected)));
    }

    [Fact]
    public void A_limit_on_the_search_is_no_evidence_of_a_mark()
    {
        var data = Instrumented(new Random(6), 1, 0.7);
        var capped = new FciLearner(new ScoreLearner(new() { MaxParents = 1 })).Learn(data, new());
        Assert.All(capped.Edges, edge => Assert.Equal(EdgeKind.Nondirected, edge.Kind));
        var skeleton = new FciLearner(new PcLearner(new() { SkeletonOnly = true })).Learn(data, new());
        Assert.Contains(skeleton.AmbiguousTriples, triple => (triple.X, triple.Z, triple.Y) == ("A", "C", "B"));
    }

    [SharedFact]
    public void A_set_that_only_thins_a_table_removes_no_edge()
    {
        var data = DatasetReader.Read(SharedFiles.PathOf("data/real/nhefs.csv.gz"));
        var first = new PcLearner(FciLearner.ClassicDefaults(false) with { Test = IndependenceTest.GSquared });
        var (whole, skeleton) = (new FciLearner(first).Learn(data, new()), new FciLearner(first, 0).Learn(data, new()));
        Assert.InRange(whole.Edges.Count, skeleton.Edges.Count - 2, skeleton.Edges.Count);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_graph_is_ancestral_and_the_same_for_any_threads_and_order(FciMethod method)
    {
        var random = new Random(3);
        for (var trial = 0; trial < 60; trial++)
        {
            var data = RandomData.Any(random);
            var tiers = new PcSettings().WithTiers(data, random).Knowledge;
            var learner = Of(method, tiers, isRobust: trial % 3 == 0);
            var graph = learner.OnThreads(1).Learn(data, new());
            var again = learner.OnThreads(5).Learn(RandomData.Shuffled(data, random), new() { Oversubscribe = true });
            Assert.Equal(graph.EdgeText(), again.EdgeText());
            Assert.DoesNotContain(
                graph.Marks.Edges.SelectMany(step => new[] { step, step.Back }),
                step => step.ToMark == EdgeMark.Arrow && graph.Marks.Ancestors(step.From).Reaches(step.To)
            );
            Assert.All(Explain(graph, [.. graph.Edges.Select(edge => edge.Ends)]), evidence => Assert.True(evidence.Adjacent));
        }
    }

    [Theory]
    [InlineData("", "", "AD BCE", "A o-> B, B <-> C, B -> E, D o-> C")]
    [InlineData("A B", "", "", "A -> B, B <-> C, B -> E, D o-> C")]
    [InlineData("", "A B", "", "A <-> B, B <-> C, B -> E, D o-> C")]
    [InlineData("", "", "ABD CE", "A o-> B, B <-> C, B -> E, D o-> C")]
    [InlineData("", "", "ACD BE", "A o-> B, B <-> C, B -> E, D o-> C")]
    public void Knowledge_gives_marks_and_leaves_room_for_hidden_causes(string required, string forbidden, string tiers, string expected)
    {
        static BnConstraint[] Arrow(string ends) => ends == "" ? [] : [new(ends[..1], ends[2..], EdgeKind.Directed)];
        string[][] order = [.. tiers.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(tier => tier.Select(x => $"{x}").ToArray())];
        foreach (var method in Enum.GetValues<FciMethod>())
        {
            var graph = Of(method, new(Arrow(required), Arrow(forbidden), order)).Learn(Survey(1), new());
            Assert.Equal($"{method}: {expected}", $"{method}: {TextOf(graph)}");
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_tier_puts_an_arrowhead_at_the_later_end_and_leaves_the_other_open(FciMethod method)
    {
        var data = new BnDataset("pair", Survey(1).Variables.Take(2));
        Assert.Equal("B o-> A", TextOf(Of(method, new([], [], [["B"], ["A"]])).Learn(data, new())));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_required_arrow_stays_against_the_data(FciMethod method)
    {
        var graph = Of(method, new([new("B", "C", EdgeKind.Directed)], [], [])).Learn(Survey(1), new());
        Assert.Equal(DirectionBasis.Knowledge, graph.Edges.Single(edge => $"{edge}" == "B -> C").DirectedBy);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_time_limit_gives_a_PAG_and_a_warning(FciMethod method)
    {
        var limit = TimeSpan.FromTicks(1);
        Learner first = method == FciMethod.Classic
            ? new PcLearner(new() { TimeLimit = limit })
            : new ScoreLearner(new() { TimeLimit = limit });
        var graph = new FciLearner(first).Learn(Survey(1), new());
        Assert.True(graph.TimedOut && graph.IsPag);
        Assert.Contains("time limit", graph.Warnings[0]);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Evidence_says_what_the_marks_mean_and_what_parted_a_pair(FciMethod method)
    {
        var data = Survey(1);
        var graph = Of(method).Learn(data, new());
        (string, string)[] pairs = [("C", "B"), ("A", "B"), ("B", "E"), ("A", "C"), ("B", "D")];
        var evidence = Explain(graph, pairs);
        Assert.StartsWith("Something unmeasured causes both.", evidence[0].Reason);
        Assert.StartsWith("B does not cause A", evidence[1].Reason);
        Assert.StartsWith("B causes E", evidence[2].Reason);
        Assert.Equal(["Collider", "Collider", "Zhang1", null, null], evidence.Select(each => each.Rule));
        Assert.Equal(method == FciMethod.Hybrid, evidence[3..].Any(each => each.Reason.Contains("something unmeasured")));
        Assert.Equal(evidence.Select(each => each.Reason), Evidence.For(new(graph, data, pairs)).Select(each => each.Reason));
        var other = Numbers(Network(new Random(1), 5, 500, _ => false).Columns);
        Assert.Equal("DatasetDiffers", Assert.Throws<BnException>(() => Evidence.For(new(graph, other, pairs))).ErrorId);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_bootstrap_gives_a_share_for_each_kind_of_edge(FciMethod method)
    {
        var bootstrap = new Bootstrap(Survey(1), Of(method), new(1));
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(10), tally.Add, new());
        var graph = bootstrap.Consensus(tally, 0.5, default);
        Assert.Equal((Confounded, 0.8), (TextOf(graph), graph.Bootstrap.Subsample));
        Assert.All(graph.Edges, edge => Assert.InRange(edge.Shares[edge.SymbolFrom(edge.From)], 0.7, 1));
        Assert.All(graph.Bootstrap.Edges, edge => Assert.Equal(edge.Confidence.Value, edge.Shares.Values.Sum(), 9));
    }

    [Fact]
    public void A_consensus_has_only_the_marks_of_a_majority_and_stays_ancestral()
    {
        BootstrapTally tally = new()
        {
            DoneBelow = 10,
            Votes =
            {
                [new(0, 1)] = new(10, 0, 0),
                [new(1, 2)] = new(9, 0, 1),
                [new(0, 2)] = new(0, 0, 4, Bidirected: 6),
                [new(3, 4)] = new(0, 4, 2, PartlyHighToLow: 1, Bidirected: 3),
                [new(2, 3)] = new(4, 3, 3),
            },
        };
        var graph = new Bootstrap(Survey(1), Of(FciMethod.Classic), new(1)).Consensus(tally, 0.5, default);
        Assert.Equal("A -> B, A o-o C, B -> C, C o-o D, E o-> D", TextOf(graph));
        Assert.Single(graph.Conflicts);
        var edge = graph.Edges[^1];
        Assert.Equal((0.4, 0.1, 0.3, 0.75), (edge.Shares["->"], edge.Shares["o->"], edge.Shares["<->"], edge.DirectionConfidence));
    }

    private static string TextOf(BnGraph graph) => string.Join(", ", graph.Edges);

    private static BnEvidence[] Explain(BnGraph graph, (string, string)[] pairs) => Evidence.For(new(graph, null, pairs));

    private static FciLearner Of(FciMethod method, StatedKnowledge knowledge = null, bool isRobust = false)
    {
        knowledge ??= new([], [], []);
        return method == FciMethod.Classic
            ? new(new PcLearner(FciLearner.ClassicDefaults(isRobust) with { Knowledge = knowledge }))
            : new(new ScoreLearner(new() { Robust = true, Knowledge = knowledge }));
    }

    /// <summary>A and B cause C, which causes D. Something hidden causes C, and D by the given slope.</summary>
    private static BnDataset Instrumented(Random random, double slope, double confounding)
    {
        double[] Noisy(Func<int, double> meanOf) => Column(2000, row => meanOf(row) + random.NextNormal());
        var (a, b, hidden) = (Noisy(_ => 0), Noisy(_ => 0), Noisy(_ => 0));
        var c = Noisy(row => (slope * (a[row] + b[row])) + hidden[row]);
        return Numbers(a, b, c, Noisy(row => (0.5 * c[row]) + (confounding * hidden[row])));
    }

    /// <summary>A causes B, D causes C, something hidden causes B and C, and B causes E.</summary>
    private static BnDataset Survey(int seed, string kind = "lines")
    {
        // Tables need more rows than lines to show a hidden cause.
        var rows = kind == "categories" ? 20_000 : 2000;
        var random = new Random(seed);
        bool IsCategory(int column) => kind == "categories" || (kind == "mixed" && column is 0 or 3);
        double Effect(double value) => kind == "curves" ? 1.5 * Math.Tanh(1.5 * value) : value;
        double[] Node(int column, params double[][] parents) =>
            Array.ConvertAll(
                Column(rows, row => parents.Sum(parent => Effect(parent[row])) + ((parents.Length > 0 ? 0.6 : 1) * random.NextNormal())),
                value => IsCategory(column) ? Math.Clamp(Math.Round(value), -1, 1) : value
            );
        var (hidden, a, d) = (Node(-1), Node(0), Node(3));
        var b = Node(1, a, hidden);
        double[][] columns = [a, b, Node(2, d, hidden), d, Node(4, b)];
        if (kind == "gaps")
        {
            columns = [.. columns.Select(column => Array.ConvertAll(column, value => random.Next(10) == 0 ? double.NaN : value))];
        }

        return kind is "mixed" or "categories" ? MixedTable(columns, IsCategory) : Numbers(columns);
    }
}
