using System.Diagnostics;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Learning;

namespace FastBns.Experiments;

/// <summary>Measures a grid of configurations on one sample. Repeats are interleaved, so a drifting machine slows all alike.</summary>
internal sealed class Experiment
{
    // Long enough for the runtime to finish optimising the code of a run that takes milliseconds.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.3);

    private readonly BnDataset sample;
    private readonly ExperimentGrid grid;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<Configuration, Runs> runs = [];
    private readonly Lazy<double> handOverSeconds;
    private readonly string expectedGraph;
    private RowMajorModel? rowMajor;

    private Experiment(BnDataset sample, ExperimentGrid grid, CancellationToken cancellation)
    {
        (this.sample, this.grid, this.cancellation) = (sample, grid, cancellation);
        handOverSeconds = new(() => WorkTrace.MeasureHandOver(cancellation));
        expectedGraph = string.Join('\n', PcStable.Learn(sample, grid.Settings with { Threads = 1 }, cancellation).Edges);
    }

    /// <summary>Hands each row to <paramref name="measured"/> as soon as its last repeat and its baselines are in.</summary>
    public static void Run(
        BnDataset dataset,
        ExperimentGrid grid,
        Action<BnParallelismResult> measured,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        grid.Check(dataset);
        int[] sizes = grid.SampleSizes.Count > 0 ? [.. grid.SampleSizes.Distinct()] : [dataset.RowCount];
        foreach ((int done, int size) in sizes.Index())
        {
            new Experiment(dataset.FirstRows(size), grid, cancellation).Run(measured, share => progress((done + share) / sizes.Length));
        }
    }

    private void Run(Action<BnParallelismResult> measured, Action<double> progress)
    {
        Queue<Configuration> waiting = new(grid.Configurations());
        Configuration[] needed = [.. waiting.SelectMany(RunsBehind).Distinct()];
        for (long start = Stopwatch.GetTimestamp(), i = 0; Stopwatch.GetElapsedTime(start) < WarmUp; i++)
        {
            Learn(needed[i % needed.Length], null);
        }

        // Round 0 warms each configuration up. It also traces it, which would disturb a timed run.
        for (int round = 0, done = 0; round <= grid.Repeat; round++)
        {
            foreach (Configuration configuration in needed)
            {
                Measure(configuration, timed: round > 0);
                progress(++done / (needed.Length * (grid.Repeat + 1.0)));
                while (
                    waiting.TryPeek(out Configuration? next)
                    && round == grid.Repeat
                    && RunsBehind(next).All(behind => runs[behind].Seconds.Count == grid.Repeat)
                )
                {
                    measured(Summarize(waiting.Dequeue()));
                }
            }
        }
    }

    /// <summary>A row needs its baselines run even where the grid does not list them.</summary>
    private IEnumerable<Configuration> RunsBehind(Configuration row) =>
        [row with { Threads = 1 }, Real(row) with { Without = Ablation.None }, Real(row) with { GroupSize = 1 }, Real(row)];

    private Configuration Real(Configuration row) => grid.Simulate ? row with { Threads = 1 } : row;

    private void Measure(Configuration configuration, bool timed)
    {
        Runs record = timed ? runs[configuration] : runs[configuration] = new Runs(new WorkTrace(configuration.Threads));
        TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;
        BnGraph graph = Learn(configuration, timed ? null : record.Trace);
        TimeSpan cpu = Environment.CpuUsage.TotalTime - cpuBefore;
        record.Matches &= string.Join('\n', graph.Edges) == expectedGraph;
        record.TestCount = graph.Statistics!.TestCount;
        if (timed)
        {
            record.Seconds.Add(graph.Statistics.Elapsed.TotalSeconds);
            record.CpuSeconds += cpu.TotalSeconds;
        }
        else
        {
            record.TracedTime = graph.Statistics.Elapsed;
        }
    }

    private BnGraph Learn(Configuration configuration, WorkTrace? trace)
    {
        PcSettings settings = grid.Settings.For(sample) with
        {
            Threads = configuration.Threads,
            GroupSize = configuration.GroupSize,
            Granularity = configuration.Granularity,
            Search = configuration.Search,
        };
        RunOptions options = new()
        {
            Cancellation = cancellation,
            Oversubscribe = true,
            ChecksData = false,
            GroupEndpoints = configuration.Without != Ablation.EndpointGrouping,
            Observer = trace is null ? null : trace.Observe,
        };
        if (configuration.Without != Ablation.FeatureMajorStorage)
        {
            return new PcRun(sample, settings, options).Learn();
        }

        // Transposing stands in for loading, so it is not timed.
        rowMajor ??= new RowMajorModel((DiscreteModel)Models.Create(sample.VariablesByName(), settings.TestOptions, new CountingOptions()));
        return new PcRun([.. sample.Variables.Select(variable => variable.Name)], settings, options, () => rowMajor).Learn();
    }

    private (double Seconds, double Imbalance) TimeOf(Configuration row)
    {
        Runs real = runs[Real(row)];
        (double share, double imbalance) = grid.Simulate
            ? real.Trace.Replay(
                real.TracedTime,
                row.Granularity,
                row.Threads,
                row.Granularity == Granularity.Sample ? handOverSeconds.Value : 0
            )
            : (1, real.Trace.LoadImbalance());
        return (real.Median * share, imbalance);
    }

    private BnParallelismResult Summarize(Configuration row)
    {
        Runs real = runs[Real(row)];
        (double seconds, double imbalance) = TimeOf(row);
        double speedup = runs[row with { Threads = 1 }].Median / seconds;
        return new BnParallelismResult
        {
            Dataset = sample.Name,
            Threads = row.Threads,
            GroupSize = row.GroupSize,
            Granularity = row.Granularity,
            Search = row.Search,
            SampleSize = sample.RowCount,
            Without = row.Without,
            Seconds = seconds,
            Spread = (real.Seconds.Max() - real.Seconds.Min()) * seconds / real.Median,
            Speedup = speedup,
            TestCount = real.TestCount,
            RedundantTests = real.TestCount - runs[Real(row) with { GroupSize = 1 }].TestCount,
            LoadImbalance = imbalance,
            CpuUtilization = (grid.Simulate ? speedup : real.CpuSeconds / real.Seconds.Sum()) / row.Threads,
            Gain = seconds / TimeOf(row with { Without = Ablation.None }).Seconds,
            GraphMatches = real.Matches,
            ExceedsCores = !grid.Simulate && row.Threads > Environment.ProcessorCount,
            Simulated = grid.Simulate,
            Repeats = grid.Repeat,
        };
    }

    private sealed class Runs(WorkTrace trace)
    {
        public WorkTrace Trace => trace;

        public TimeSpan TracedTime { get; set; }

        public List<double> Seconds { get; } = [];

        public double CpuSeconds { get; set; }

        public long TestCount { get; set; }

        public bool Matches { get; set; } = true;

        public double Median => Seconds.Order().Skip((Seconds.Count - 1) / 2).Take(2 - (Seconds.Count % 2)).Average();
    }
}
