using System.Diagnostics;
using System.Management.Automation;
using FastBns.Formats.Stored;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;
using FastBns.PowerShell.Remoting;
using FastBns.Scheduling;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "BnBootstrap", DefaultParameterSetName = "Dataset", SupportsShouldProcess = true)]
[OutputType(typeof(BnGraph))]
public sealed class InvokeBnBootstrapCommand : AnyLearnerCmdlet
{
    private volatile int done;

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int Count { get; set; } = 100;

    [Parameter]
    [ValidateProbability]
    public double? Subsample { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double Threshold { get; set; } = 0.5;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CheckpointPath { get; set; }

    [Parameter]
    public LearnerKind Learner { get; set; }

    private protected override void Process(BnDataset dataset)
    {
        Learner learner = LearnerFor(Learner, dataset);
        dataset = learner.Prepare(dataset);
        Bootstrap bootstrap = new(dataset, learner, new Resampling(Seed, Subsample));
        string? file = CheckpointPath is null ? null : Paths.Resolve(SessionState, CheckpointPath);
        Checkpoint? checkpoint = file is not null && ShouldProcess(file, "Save the checkpoint")
            ? new(file, dataset, bootstrap.Learner, bootstrap.Resampling, PostWarning)
            : null;
        RemoteWorkers? workers = WorkersFor(dataset, bootstrap.Learner);
        BnGraph graph = Run(
            () => Resample(bootstrap, checkpoint, workers),
            $"Bootstrap of {dataset.Name}",
            () => ($"{done} of {Count} replicates", (double)done / Count)
        );
        foreach (string warning in graph.Warnings)
        {
            WriteWarning(warning);
        }

        WriteResult(Shown(graph));
    }

    private BnGraph Resample(Bootstrap bootstrap, Checkpoint? checkpoint, RemoteWorkers? workers)
    {
        BootstrapTally tally = checkpoint?.Load(Count) ?? new BootstrapTally();
        if ((done = tally.DoneCount) > 0)
        {
            PostVerbose($"Resuming with {done} of {Count} replicates done.");
        }

        void Add(BootstrapTally part)
        {
            tally.Add(part);
            done = tally.DoneCount;
            checkpoint?.SaveIfDue(tally);
        }

        checkpoint?.Begin(tally);
        using (workers)
        {
            workers?.Connect(Cancellation);
            long start = Stopwatch.GetTimestamp();
            try
            {
                WorkItem[] undone = workers?.RunReplicates(tally.Undone(Count), bootstrap.Resampling, Add, Cancellation)
                    ?? tally.Undone(Count);
                bootstrap.Run(undone, Add, new RunOptions { Cancellation = Cancellation, Warn = PostWarning });
            }
            finally
            {
                checkpoint?.TrySave(tally);
            }

            return bootstrap.Consensus(tally, Threshold, Stopwatch.GetElapsedTime(start));
        }
    }
}
