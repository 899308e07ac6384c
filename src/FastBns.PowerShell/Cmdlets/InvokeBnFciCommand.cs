using System.Management.Automation;
using FastBns.Data;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;
using FastBns.PowerShell.Remoting;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "BnFci", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnGraph))]
public sealed class InvokeBnFciCommand : AnyLearnerCmdlet
{
    [Parameter]
    [Duration]
    public TimeSpan? TimeLimit { get; set; }

    private protected override void Process(BnDataset dataset)
    {
        FciLearner learner = (FciLearner)FciLearnerFor(dataset, TimeLimit).For(dataset);
        if (Method == FciMethod.Hybrid)
        {
            RefuseForHybrid([nameof(Session)]);
        }

        FciRun? run = null;
        BnGraph LearnRows(BnDataset table, Learner own, RunOptions options)
        {
            using RemoteWorkers? workers = WorkersFor(table, learner.FirstFor(NameIndex.Of(table)));
            run = learner.RunOn(
                table,
                options with
                {
                    DepthFinished = depth => PostVerbose($"{depth}{workers?.TrafficSinceLastAsked()}"),
                    Distribute = workers is null ? null : workers.RunnerFor,
                }
            );
            workers?.Connect(Cancellation);
            return run.Learn();
        }

        RunOptions options = new() { Cancellation = Cancellation, Warn = PostWarning };
        BnGraph Learn() => LaggedRun.Learn(dataset, learner, options, LearnRows);
        WriteResult(Shown(Run(Learn, $"FCI on {dataset.Name}", () => run?.Progress ?? ("Starting", -1))));
    }
}
