using System.Diagnostics;
using System.Management.Automation;
using FastBns.Data;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;
using FastBns.PowerShell.Remoting;
using FastBns.Skeleton;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "PcStable", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnGraph))]
public sealed class InvokePcStableCommand : LearningCmdlet
{
    [Parameter]
    [Duration]
    public TimeSpan? TimeLimit { get; set; }

    private protected override void Process(BnDataset dataset)
    {
        PcSettings settings = SettingsFor(dataset).For(dataset) with { TimeLimit = TimeLimit };
        PcRun? run = null;
        BnGraph LearnRows(BnDataset table, Learner learner, RunOptions options)
        {
            using RemoteWorkers? workers = WorkersFor(table, learner);
            run = new PcRun(
                table,
                ((PcLearner)learner).Settings,
                options with
                {
                    DepthFinished = depth => PostVerbose($"{depth}{workers?.TrafficSinceLastAsked()}"),
                    Distribute = workers is null ? null : workers.RunnerFor,
                }
            );
            workers?.Connect(Cancellation);
            return run.Learn();
        }

        long start = Stopwatch.GetTimestamp();
        RunOptions options = new() { Cancellation = Cancellation, Warn = PostWarning };
        string Status() => run is null ? "Screening the lags" : Describe(run.Progress, Stopwatch.GetElapsedTime(start));
        BnGraph Learn() => LaggedRun.Learn(dataset, new PcLearner(settings), options, LearnRows);
        WriteResult(Run(Learn, $"PC-stable on {dataset.Name}", () => (Status(), -1)));
    }

    private static string Describe(SearchProgress progress, TimeSpan elapsed) =>
        progress switch
        {
            { IsOrienting: true } => $"Orienting {Wording.Count(progress.EdgesLeft, "edge")}",
            { Depth: 0, EdgesLeft: 0 } => "Starting",
            _ =>
                $"Depth {progress.Depth}, {Wording.Count(progress.EdgesLeft, "edge")} left, "
                    + $"{Wording.Number(Math.Round(progress.Tests / elapsed.TotalSeconds))} tests/s",
        };
}
