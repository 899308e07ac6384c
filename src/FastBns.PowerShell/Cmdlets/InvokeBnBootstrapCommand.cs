using System.Diagnostics;
using System.Management.Automation;
using FastBns.Checks;
using FastBns.Formats.Stored;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;
using FastBns.PowerShell.Remoting;
using FastBns.Scheduling;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "BnBootstrap", DefaultParameterSetName = "Dataset", SupportsShouldProcess = true)]
[OutputType(typeof(BnGraph))]
public sealed class InvokeBnBootstrapCommand : LearningCmdlet, IScoreParameters
{
    private static readonly string[] PcParameters =
    [
        nameof(Robust),
        nameof(Alpha),
        nameof(Test),
        nameof(DegreesOfFreedom),
        nameof(MinRowsPerCell),
        nameof(MinRowsPerDf),
        nameof(MaxDepth),
        nameof(Collider),
        nameof(SkeletonOnly),
        nameof(GroupSize),
        nameof(Search),
        nameof(Granularity),
    ];

    private static readonly string[] ScoreParameters =
    [
        nameof(Robust),
        nameof(Score),
        nameof(EquivalentSampleSize),
        nameof(EdgePenalty),
        nameof(MaxParents),
        nameof(Effort),
    ];

    private volatile int done;

    [Parameter]
    [ValidateRange(1, 100_000_000)]
    public int Count { get; set; } = 100;

    [Parameter]
    public long Seed { get; set; } = 1;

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

    [Parameter]
    public ScoreKind? Score { get; set; }

    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    public double EquivalentSampleSize { get; set; } = 1;

    [Parameter]
    [ValidateRange(0.0, 1e6)]
    public double? EdgePenalty { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int MaxParents { get; set; } = ScoreSettings.UsualMaxParents;

    [Parameter]
    [ValidateRange(0, 1_000_000)]
    public int Effort { get; set; } = 1;

    private protected override void Process(BnDataset dataset)
    {
        Learner learner = LearnerFor(dataset);
        dataset = learner.Prepare(dataset);
        Bootstrap bootstrap = new(dataset, learner, new Resampling(Seed, Subsample));
        if (ShortSeries.DescribeLoss(dataset, learner.Lag) is { } loss)
        {
            WriteWarning(loss);
        }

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

        WriteObject(Shown(graph));
    }

    private Learner LearnerFor(BnDataset dataset)
    {
        (LearnerKind Kind, string[] Parameters, Func<Learner> Create)[] learners =
        [
            (LearnerKind.PcStable, PcParameters, () => new PcLearner(SettingsFor(dataset))),
            (LearnerKind.ScoreSearch, ScoreParameters, () => new ScoreLearner(IScoreParameters.SettingsOf(this, dataset))),
        ];
        (_, string[] own, Func<Learner> create) = learners.Single(learner => learner.Kind == Learner);
        foreach ((LearnerKind other, string[] parameters, _) in learners)
        {
            if (parameters.Except(own).FirstOrDefault(IsGiven) is { } stray)
            {
                throw new BnException("InvalidSetting", $"-{stray} does not apply to {Learner}. Leave it out, or use -Learner {other}.");
            }
        }

        return create();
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
