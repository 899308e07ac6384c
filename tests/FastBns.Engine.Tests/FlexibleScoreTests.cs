using FastBns.Counting;
using FastBns.Formats.Graphs;
using FastBns.Formats.Tables;
using FastBns.Learning;
using FastBns.Tests.Reference;
using static FastBns.Tests.Reference.Simulation;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class FlexibleScoreTests
{
    private const int Rows = 1000;

    private static readonly ScoreSettings Robust = new() { Robust = true };

    public static TheoryData<int> FewSeeds => Seeds(6);

    [Theory]
    [InlineData("outlier.csv", "a -- b, b -- c, d -- g")]
    [InlineData("outlier2.csv", "a -- b, b -- c, d -- g")]
    [InlineData("spike.csv", "cpu -> latency, db -> latency, disk -> db, gc -> cpu, req -> cpu, req -> db")]
    [InlineData("sum.csv", "a -> total, b -> total, c -> total, d -> total")]
    [InlineData("integer-temp.csv", "Fire -- Temp")]
    [InlineData("ushape.csv", "X -> Y")]
    [InlineData("xor.csv", "A -> J, B -> J")]
    public void Tables_that_mislead_the_default_give_their_true_graphs(string file, string edges)
    {
        Assert.Equal(edges, ScoreSearch.Learn(Case(file), Robust).EdgeText());
        Assert.NotEqual(edges, ScoreSearch.Learn(Case(file)).EdgeText());
    }

    [Fact]
    [Trait("Category", "Vector")]
    public void The_sample_gives_its_true_graph_and_the_same_score_at_every_vector_width()
    {
        var graph = ScoreSearch.Learn(Case("plant.csv"), Robust);
        Assert.Equal(
            "Ambient -> Temperature, Load -> Temperature, Load -> Vibration, Shift -> Yield, Temperature -> Yield, Vibration -> Wear",
            graph.EdgeText()
        );

        // Recorded with 256-bit vectors.
        Assert.Equal(-9426.687179315191, graph.Score);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0.1, 8)]
    public void Curved_networks_are_found_with_their_directions(double gaps, int mostErrors)
    {
        int ErrorsOf(int seed)
        {
            var random = new Random(seed);
            var (columns, arrows) = Curves.Network(random, 10, Rows);
            var graph = ScoreSearch.Learn(Numbers(Curves.WithGaps(columns, random, gaps)), Robust);
            return new BnComparison(graph, Typed([.. arrows])).Shd;
        }

        Assert.InRange(Enumerable.Range(0, 8).Sum(ErrorsOf), 0, mostErrors);
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("skewed")]
    [InlineData("rounded")]
    public void Linear_normal_data_gets_no_arrow_by_shape_on_any_scale(string kind)
    {
        var equal = 0;
        for (var seed = 0; seed < 12; seed++)
        {
            var columns = Network(new Random(seed), 8, Rows, _ => false).Columns;
            double Seen(double value) => kind == "skewed" ? Math.Exp(value) : kind == "rounded" ? Math.Round(4 * value) : value;
            var graph = ScoreSearch.Learn(Numbers(Array.ConvertAll(columns, column => Array.ConvertAll(column, Seen))), Robust);
            Assert.DoesNotContain(graph.Edges, edge => edge.DirectedBy == DirectionBasis.Shape);
            equal += graph.EdgeText() == ScoreSearch.Learn(Numbers(columns)).EdgeText() ? 1 : 0;
        }

        Assert.InRange(equal, 10, 12);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void Piles_steps_spreads_and_products_do_not_turn_an_arrow_round(int seed)
    {
        var random = new Random(seed);
        var x = random.Normal(Rows);
        var z = random.Normal(Rows);
        var steps = Column(Rows, row => Math.Round(1.5 * x[row]));
        string Learn(params double[][] columns) => ScoreSearch.Learn(Numbers(columns), Robust).EdgeText();
        Assert.Matches("^A -[->] B$", Learn(x, Column(Rows, row => Math.Max(0, x[row] + random.NextNormal()))));
        Assert.Matches("^A -[->] B$", Learn(steps, Column(Rows, row => Math.Round(steps[row] + random.NextNormal()))));
        Assert.Matches("^A -[->] B$", Learn(x, Column(Rows, row => Math.Exp(Math.Tanh(x[row])) * random.NextNormal())));
        Assert.Equal("A -> C, B -> C", Learn(x, z, Column(Rows, row => (x[row] * z[row]) + (0.5 * random.NextNormal()))));
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void Yes_or_no_outcomes_skewed_noise_and_counts_are_not_taken_for_causes(int seed)
    {
        const int Many = 2000;
        var random = new Random(seed);
        var a = random.Normal(Many);
        var b = random.Normal(Many);
        double Coin(double logit) => random.NextDouble() * (1 + Math.Exp(-logit)) < 1 ? 1 : 0;
        double Exponential() => -Math.Log(1 - random.NextDouble());
        string Learn(int measurements, params double[][] columns) =>
            ScoreSearch.Learn(MixedTable(columns, column => column >= measurements), Robust).EdgeText();
        Assert.Equal("A -> C, B -> C", Learn(2, a, b, Column(Many, row => Coin((2 * a[row]) + (2 * b[row]) - 1))));
        Assert.Matches("^A -[->] B, A -[->] C$", Learn(1, a, Column(Many, row => Coin(4 * a[row])), Column(Many, row => Coin(4 * a[row]))));
        var wait = Column(Many, _ => Exponential());
        Assert.Matches("^A -[->] B$", Learn(2, wait, Column(Many, row => wait[row] + Exponential())));
        var spend = Column(Many, row => random.NextDouble() < 0.7 ? 0 : Math.Exp(b[row] + 1));
        Assert.Matches("^A -[->] B$", Learn(2, spend, Column(Many, row => Math.Log(1 + spend[row]) + random.NextNormal())));
        var bill = Column(Many, row => Coin(a[row] + b[row]) * Math.Exp((0.5 * (a[row] + b[row])) + (0.5 * random.NextNormal())));
        Assert.Equal("A -> C, B -> C", Learn(3, a, b, bill));
    }

    [Fact]
    public void A_rare_group_keeps_its_far_values_and_a_code_for_a_gap_does_not()
    {
        var random = new Random(2);
        var sick = Column(Rows, _ => random.NextDouble() < 0.03 ? 1 : 0);
        var marker = Column(Rows, row => (20 * sick[row]) + random.NextNormal());
        var group = MixedTable([sick, marker], column => column == 0);
        Assert.Matches("^A -[->] B$", ScoreSearch.Learn(group, Robust).EdgeText());
        Assert.False(BnTestResult.Run(group, "A", "B", [], new PcSettings { Test = IndependenceTest.Flexible }).Independent);

        var age = Column(Rows, _ => random.NextDouble());
        var late = Column(Rows, row => (age[row] > 0.97 ? 20 : 0) + random.NextNormal());
        Assert.Single(ScoreSearch.Learn(Numbers(age, late), Robust).Edges);

        var x = random.Normal(Rows);
        var y = Column(Rows, row => x[row] + random.NextNormal());
        var z = Column(Rows, row => y[row] + random.NextNormal());
        var coded = Array.ConvertAll(y, value => random.NextDouble() < 0.06 ? -999 : value);
        Assert.Equal("A -- B, B -- C", ScoreSearch.Learn(Numbers(x, coded, z), Robust).EdgeText());
    }

    [Fact]
    public void A_category_may_follow_a_curve_and_two_may_act_together_on_a_measurement()
    {
        var random = new Random(1);
        var x = random.Normal(Rows);
        var far = Column(Rows, row => Math.Abs(x[row]) + (0.5 * random.NextNormal()) > 0.8 ? 1 : 0);
        var coin = Column(Rows, _ => random.Next(2));
        var y = Column(Rows, row => (2 * far[row] * coin[row]) + random.NextNormal());
        var graph = ScoreSearch.Learn(MixedTable([x, far, coin, y], column => column is 1 or 2), Robust);
        Assert.Matches("^A -[->] B, B -> D, C -> D$", graph.EdgeText());
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    [Trait("Category", "Vector")]
    public void Threads_caches_and_the_order_of_rows_and_columns_change_nothing(int seed)
    {
        var random = new Random(seed);
        var columns = Curves.Network(random, 12, 303).Columns;
        columns[3] = Array.ConvertAll(columns[3], value => Math.Round(value));
        columns[5] = Array.ConvertAll(columns[5], value => Math.Max(0, value));
        columns[7] = Array.ConvertAll(columns[7], value => Math.Round(value));
        columns[8][1] = seed % 3 == 0 ? 1e9 : 0;
        var data = MixedTable(Curves.WithGaps(columns, random, seed % 2 * 0.05), column => column is 3 or 7);
        static string Text(BnGraph graph) => $"{graph.Score:R} {string.Join(", ", graph.Edges.Select(e => (e, e.DirectedBy, e.Strength)))}";
        var crowded = new RunOptions { Oversubscribe = true, Counting = new CountingOptions { CacheBytes = 20_000 } };
        Assert.Equal(
            Text(ScoreSearch.Learn(data, Robust with { Threads = 1 })),
            Text(new ScoreRun(Curves.Shuffled(data, random), Robust with { Threads = 5 }, crowded).Learn())
        );
    }

    [Theory]
    [InlineData(1e-150, 0)]
    [InlineData(1e150, 0)]
    [InlineData(-1, 1e9)]
    public void Units_change_no_edge(double factor, double offset)
    {
        var columns = Curves.Network(new Random(4), 6, 500).Columns;
        var moved = Array.ConvertAll(columns, column => Array.ConvertAll(column, value => (factor * value) + offset));
        Assert.Equal(ScoreSearch.Learn(Numbers(columns), Robust).EdgeText(), ScoreSearch.Learn(Numbers(moved), Robust).EdgeText());
    }

    [Fact]
    public void Tiny_constant_copied_and_empty_columns_give_a_graph_with_evidence()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var rows = random.Pick(1, 2, 3, 5, 9, 20, 60);
            var x = random.Normal(rows);
            double[][] kinds =
            [
                x,
                x,
                new double[rows],
                Column(rows, _ => double.NaN),
                Column(rows, row => row == 0 ? 1e300 : 0),
                Column(rows, row => row),
                Column(rows, row => x[row] > 0 ? 1 : 0),
                Column(rows, row => Math.Exp(30 * x[row])),
                Column(rows, row => row % 2 == 0 ? x[row] : double.NaN),
            ];
            var columns = Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Pick(kinds)).ToArray();
            var data = MixedTable(columns, column => (columns[column] == kinds[5] || columns[column] == kinds[6]) && seed % 2 == 0);
            var graph = ScoreSearch.Learn(data, Robust);
            Assert.True(Math.Abs(graph.Score.Value) < 1e6, $"seed {seed}: {graph.Score}");
            Assert.All(Explain(graph), evidence => Assert.InRange(evidence.Strength.Value, 0, 1));
            Assert.InRange(PcStable.Learn(data, new PcSettings { Test = IndependenceTest.Flexible }).Edges.Count, 0, 10);
        }
    }

    [Fact]
    public void Each_arrow_says_what_directed_it_and_knowledge_wins_over_shape()
    {
        var data = Case("plant.csv");
        string Bases(BnGraph graph) => string.Concat(graph.Edges.Select(edge => $"{edge.DirectedBy}-"[0]));
        var graph = ScoreSearch.Learn(data, Robust);
        Assert.Equal("IISIIS", Bases(graph));
        var consensus = Resample(data);
        Assert.Equal("IISIIS", Bases(consensus));
        Assert.All(Explain(graph).Concat(Explain(consensus)), evidence =>
            Assert.Equal(evidence.DirectedBy == DirectionBasis.Shape, evidence.Reason.Contains("two times in three"))
        );

        var told = ScoreSearch.Learn(Case("ushape.csv"), Robust with { Tier = [["Y"], ["X"]] });
        Assert.Equal(("Y -> X", DirectionBasis.Knowledge), (told.EdgeText(), told.Edges[0].DirectedBy));
        var required = new BnConstraint("Shift", "Wear", EdgeKind.Undirected);
        var joined = ScoreSearch.Learn(data, Robust with { Required = [required], MaxParents = 2 });
        Assert.Contains(joined.Edges, edge => edge.Ends == ("Shift", "Wear"));
    }

    [Fact]
    public void A_curve_is_strong_without_a_sign_and_a_wild_value_does_not_weaken_an_edge()
    {
        var curve = ScoreSearch.Learn(Case("ushape.csv"), Robust).Edges.Single();
        Assert.InRange(curve.Strength.Value, 0.9, 1);
        Assert.Null(curve.Sign);
        var wild = ScoreSearch.Learn(Case("outlier.csv"), Robust);
        Assert.All(wild.Edges.Take(2), edge => Assert.True(edge is { Strength: > 0.6, Sign: 1 }));
        Assert.StartsWith("Wild values were taken as gaps: 'b' (row 6).", Assert.Single(wild.Warnings));
    }

    [Theory]
    [InlineData("outlier.csv")]
    [InlineData("sum.csv")]
    [InlineData("integer-temp.csv")]
    public void The_default_learners_name_the_cure(string file)
    {
        Assert.Contains("Invoke-BnScoreSearch -Robust", Assert.Single(ScoreSearch.Learn(Case(file)).Warnings));
        Assert.Contains("Invoke-BnScoreSearch -Robust", Assert.Single(PcStable.Learn(Case(file)).Warnings));
        Assert.DoesNotContain(ScoreSearch.Learn(Case(file), Robust).Warnings, warning => warning.Contains("-Robust"));
    }

    [SharedFact]
    public void The_nine_curved_sets_have_few_errors()
    {
        var comparisons = SharedFiles
            .Names("data/curved", "*.csv.gz")
            .Where(file => !file.StartsWith("dense", StringComparison.Ordinal) && !file.StartsWith("syntren", StringComparison.Ordinal))
            .Select(file => SharedFiles.PathOf($"data/curved/{file}"))
            .Select(path =>
                new BnComparison(
                    ScoreSearch.Learn(DatasetReader.Read(path), Robust),
                    GraphReader.Read(path.Replace(".csv.gz", ".true-dag.csv"), false, Assert.Fail)
                )
            )
            .ToArray();
        Assert.Equal(21, comparisons.Length);
        Assert.InRange(comparisons.Sum(each => each.Shd), 0, 60);
        Assert.InRange(comparisons.Sum(each => each.Missing.Count + each.Extra.Count), 0, 25);
    }

    private static BnEvidence[] Explain(BnGraph graph) =>
        Evidence.For(new EvidenceRequest(graph, null, [.. graph.Edges.Select(edge => edge.Ends)]));

    private static BnGraph Resample(BnDataset data)
    {
        var bootstrap = new Bootstrap(data, new ScoreLearner(Robust), new Resampling(1));
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(10), tally.Add, new RunOptions());
        return bootstrap.Consensus(tally, 0.5, default);
    }
}
