using FastBns.Formats.Columns;
using FastBns.Formats.Tables;
using FastBns.Learning;
using FastBns.Scheduling;
using FastBns.Scoring;
using FastBns.Scoring.Gaps;
using FastBns.Tests.Reference;
using static FastBns.Tests.Reference.Simulation;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>The score search on tables with gaps.</summary>
public class GapTests
{
    public static TheoryData<string, double, bool> Patterns
    {
        get
        {
            TheoryData<string, double, bool> patterns = [];
            foreach (var kind in new[] { "categories", "measurements", "both" })
            {
                patterns.Add(kind, 0.1, false);
                patterns.Add(kind, 0.3, false);
                patterns.Add(kind, 0.5, false);
                patterns.Add(kind, 0.5, true);
            }

            return patterns;
        }
    }

    [Fact]
    public void Half_the_cells_give_few_edges_that_the_full_table_lacks()
    {
        var full = ScoreSearch.Learn(Case("gaps0.csv.gz"));
        var half = ScoreSearch.Learn(Case("gaps50.csv.gz"));
        Assert.Equal(42, full.Edges.Count);
        Assert.InRange(new BnComparison(half, full).Extra.Count, 0, 6);
        Assert.InRange(half.Edges.Count, 28, 42);
    }

    [SharedFact]
    public void Two_seeds_agree_on_a_clinical_table()
    {
        var options = new ReadOptions { Columns = new ColumnOptions { MissingValue = ["*"] } };
        var dataset = DatasetReader.Read(SharedFiles.PathOf("data/real/myocardial.tsv.gz"), options);
        BnGraph first = ScoreSearch.Learn(dataset, new() { Seed = 1 }),
            second = ScoreSearch.Learn(dataset, new() { Seed = 2 });
        var shared = first.Edges.IntersectBy(second.Edges.Select(edge => edge.Ends), edge => edge.Ends).Count();
        Assert.InRange(shared, 0.75 * Math.Max(first.Edges.Count, second.Edges.Count), 1000);
        Assert.InRange(first.Score.Value / second.Score.Value, 0.98, 1.02);
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public void Gaps_cost_edges_and_invent_next_to_none(string kind, double share, bool inSameRows)
    {
        var random = new Random(11);
        bool IsCategory(int column) => kind == "categories" || (kind == "both" && column % 2 == 1);
        var (columns, truth) = Network(random, 12, 2000, IsCategory);
        var lost = Column(2000, _ => random.NextDouble());
        var holed = Array.ConvertAll(columns, values =>
            Column(2000, row => (inSameRows ? lost[row] : random.NextDouble()) < share ? double.NaN : values[row])
        );
        var dataset = kind == "measurements" ? Numbers(holed) : MixedTable(holed, IsCategory);
        var found = ScoreSearch.Learn(dataset).Edges.Select(edge => edge.Ends);
        Assert.InRange(found.Except(truth).Count(), 0, 1);
        Assert.InRange(found.Intersect(truth).Count(), (inSameRows || share < 0.5 ? 0.75 : 0.4) * truth.Count, truth.Count);
    }

    [Fact]
    public void A_link_with_many_gaps_is_not_passed_over_for_a_complete_column()
    {
        var random = new Random(2);
        double[] NoisyCopy(double[] values) => Array.ConvertAll(values, value => random.NextDouble() < 0.03 ? 1 - value : value);
        List<double[]> chain = [Column(3000, _ => random.Next(2))];
        while (chain.Count < 9)
        {
            chain.Add(NoisyCopy(chain[^1]));
        }

        double[][] holed = [.. chain.Select((values, i) => Column(3000, row => i % 3 > 0 && row % 5 > 1 ? double.NaN : values[row]))];
        var found = ScoreSearch.Learn(MixedTable(holed, _ => true)).Edges.Select(edge => edge.Ends);
        Assert.Equal(Enumerable.Range(0, 8).Select(i => (NameOf(i), NameOf(i + 1))), found.Order());
    }

    [Theory]
    [InlineData(1000, 100, true)]
    [InlineData(10_000, 300, true)]
    [InlineData(20_000, 40, false)]
    public void A_strong_link_in_few_rows_is_found_or_named(int rows, int observed, bool isFound)
    {
        var random = new Random(1);
        var cause = Column(rows, _ => random.Next(3));
        var effect = Column(rows, row => row >= observed ? double.NaN : random.Next(10) == 0 ? random.Next(3) : cause[row]);
        var graph = ScoreSearch.Learn(MixedTable([cause, effect, Column(rows, _ => random.Next(2))], _ => true));
        var evidence = Evidence.For(new(graph, null, [("A", "B")]))[0];
        Assert.Equal(isFound ? "A -- B" : "", graph.EdgeText());
        Assert.Equal(!isFound, graph.Warnings.Any(warning => warning.Contains("'A' with 'B'")));
        Assert.Contains(isFound ? "Without the edge the score would lose" : "Only 40 of 20,000 rows have both", evidence.Reason);
    }

    [Fact]
    public void Values_drawn_for_the_parents_of_several_categories_keep_their_spread()
    {
        var random = new Random(3);
        var first = Column(2000, _ => random.NextNormal());
        var second = Column(2000, row => first[row] + random.NextNormal());
        double[] Cut() => Column(2000, row => first[row] + second[row] + (2 * random.NextNormal()) > 0 ? 1 : 0);
        var holed = Array.ConvertAll([first, second, Cut(), Cut(), Cut(), Cut()], values => WithGaps(values, 0.5, random));
        var filled = Draw(MixedTable(holed, column => column > 1), [[], [0], [0, 1], [0, 1, 2], [0, 1, 3], [0, 1, 4]], 100);
        Assert.InRange(filled[0].Measurements.Average(value => value * value), 0.85, 1.15);
        Assert.InRange(filled[1].Measurements.Average(value => value * value), 1.7, 2.3);
        Assert.InRange(filled[0].Measurements.Zip(filled[1].Measurements, (a, b) => a * b).Average(), 0.85, 1.15);
    }

    [Fact]
    public void Values_drawn_for_a_column_with_three_rows_do_not_collapse_onto_a_line()
    {
        var random = new Random(3);
        double[][] causes = [Column(500, _ => random.NextNormal()), Column(500, _ => random.NextNormal())];
        var rare = Column(500, row => row < 3 ? random.NextNormal() : double.NaN);
        var filled = Draw(Numbers([.. causes, rare]), [[], [], [0, 1]], 5000);
        var fit = MathNet.Numerics.Fit.MultiDim([.. causes[0].Zip(causes[1], (a, b) => new[] { a, b })], filled[2].Measurements, true);
        var residuals = Column(500, row => filled[2].Measurements[row] - fit[0] - (fit[1] * causes[0][row]) - (fit[2] * causes[1][row]));
        Assert.InRange(residuals.Average(value => value * value), 1e-3, 1e3);
    }

    [Theory]
    [InlineData("B:xy??", 2)]
    [InlineData("B:x?y?", 4)]
    [InlineData("B:xyxy", 2)]
    public void An_edge_pays_by_the_rows_that_observe_both_ends(string second, double times)
    {
        var penalty = new GapPenalty(Of("A:ab??", second).VariablesByName(), 3);
        Assert.Equal(3 + ((times - 1) * (3 + (Math.Log(4) / 2))), Points.ToNats(penalty.Full(0, 1)), 1e-5);
    }

    [Fact]
    public void Columns_that_no_row_observes_together_are_joined_only_if_required()
    {
        var random = new Random(1);
        var cause = Column(1000, _ => random.NextNormal());
        double[] Half(int half) => Column(1000, row => row % 2 == half ? cause[row] + random.NextNormal() : double.NaN);
        var dataset = Numbers(cause, Half(0), Half(1));
        Assert.Equal("A -- B, A -- C", ScoreSearch.Learn(dataset).EdgeText());
        Assert.True(Evidence.For(new(ScoreSearch.Learn(dataset), null, [("B", "C")]))[0].LacksEvidence);
        Assert.Contains("B -> C", ScoreSearch.Learn(dataset, new() { Required = [new("B", "C")] }).EdgeText());
    }

    [Fact]
    public void A_saved_graph_knows_its_data_by_its_strengths_whatever_its_score()
    {
        BnDataset Holed(int seed) => Structures.Sample("A:", "B:A", "C:B").WithGaps(0.3, new Random(seed));
        var graph = ScoreSearch.Learn(Holed(1));
        var saved = new BnGraph("saved", graph.Nodes, graph.Edges) { Score = -1, Learner = graph.Learner };
        Assert.InRange(Evidence.For(new(saved, Holed(1), [("A", "B")]))[0].ScoreChange.Value, -1e5, -100);
        Refuses("DatasetDiffers", () => Evidence.For(new(saved, Holed(2), [("A", "B")])));
    }

    private static double[] WithGaps(double[] values, double share, Random random) =>
        Array.ConvertAll(values, value => random.NextDouble() < share ? double.NaN : value);

    private static BnVariable[] Draw(BnDataset dataset, int[][] parents, int sweeps)
    {
        using var crew = new WorkerCrew(1, default);
        var filler = new GapFiller(dataset.VariablesByName(), 1);
        filler.Redraw(parents, sweeps, crew);
        return filler.ToVariables();
    }
}
