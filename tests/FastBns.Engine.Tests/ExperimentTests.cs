using FastBns.Experiments;
using FastBns.Networks;

namespace FastBns.Tests;

public class ExperimentTests
{
    private static readonly BnDataset Data = Sampler.Draw(RandomNetwork.Create(14, 22, 3, 2), 1500, 1);

    [Fact]
    public void The_model_gives_the_papers_figures()
    {
        var model = new BnSpeedupPrediction(4, 1200, 2, 10, 0.6, 64, 8);
        Assert.Equal(
            (3.87, 1.43, 5.57, 30.8),
            (
                Math.Round(model.CiSpeedup, 2),
                Math.Round(model.GroupingSpeedup, 2),
                Math.Round(model.CacheSpeedup, 2),
                Math.Round(model.Speedup, 1)
            )
        );
    }

    [Fact]
    public void Every_configuration_gets_a_row_measured_against_baselines_that_the_grid_left_out()
    {
        var rows = Run(
            new ExperimentGrid
            {
                Threads = [3],
                GroupSizes = [8],
                Granularities = Enum.GetValues<Granularity>(),
                SampleSizes = [700, 1500],
                Repeat = 2,
            }
        );
        Assert.Equal(6, rows.DistinctBy(row => (row.Granularity, row.SampleSize)).Count());
        Assert.All(rows, row =>
        {
            long Tests(int group) =>
                PcStable
                    .Learn(Data.FirstRows(row.SampleSize), new PcSettings { Search = SearchStrategy.Lexicographic, GroupSize = group })
                    .Statistics.TestCount;
            Assert.Equal((Tests(8), Tests(8) - Tests(1), true), (row.TestCount, row.RedundantTests, row.GraphMatches));
            Assert.True(row.RedundantTests > 0);
            Assert.InRange(row.LoadImbalance, 1, 3.0001);
            Assert.Equal(Environment.ProcessorCount < 3, row.ExceedsCores);
        });
    }

    [Fact]
    public void Running_without_an_optimisation_gives_the_same_graph()
    {
        var rows = Run(
                new ExperimentGrid
                {
                    Threads = [2],
                    Ablations = [Ablation.EndpointGrouping, Ablation.FeatureMajorStorage],
                    Repeat = 1,
                }
            )
            .ToDictionary(row => row.Without);
        Assert.All(rows.Values, row => Assert.True(row.GraphMatches));
        Assert.True(rows[Ablation.EndpointGrouping].TestCount > rows[Ablation.None].TestCount);
        Assert.Equal(rows[Ablation.None].TestCount, rows[Ablation.FeatureMajorStorage].TestCount);
    }

    [Fact]
    public void Simulated_rows_are_labelled_and_never_better_than_perfect()
    {
        var rows = Run(
            new ExperimentGrid
            {
                Threads = [1, 16],
                Granularities = Enum.GetValues<Granularity>(),
                Simulate = true,
                Repeat = 1,
            }
        );
        Assert.All(rows, row => Assert.True(row is { Simulated: true, ExceedsCores: false, Efficiency: > 0 and <= 1.000001 }));
        Assert.Equal(6, rows.Count);
    }

    [Fact]
    public void A_grid_that_cannot_run_is_refused()
    {
        Assert.Contains("only 1500 rows", Tables.Refuses("InvalidSetting", () => Run(new ExperimentGrid { SampleSizes = [1501] })).Message);
        Tables.Refuses("InvalidSetting", () =>
            Run(new ExperimentGrid { Searches = [SearchStrategy.Guided], Ablations = [Ablation.EndpointGrouping] })
        );
    }

    private static List<BnParallelismResult> Run(ExperimentGrid grid)
    {
        List<BnParallelismResult> rows = [];
        Experiment.Run(Data, grid, rows.Add, _ => { }, default);
        return rows;
    }
}
