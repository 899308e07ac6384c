using System.Management.Automation;
using FastBns.Data;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "BnScoreSearch", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnGraph))]
public sealed class InvokeBnScoreSearchCommand : DatasetInputCmdlet, IScoreParameters
{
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

    [Parameter]
    public long Seed { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [Duration]
    public TimeSpan? TimeLimit { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Required { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Forbidden { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Tier { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KnowledgePath { get; set; }

    [Parameter]
    [ValidateRange(0, LaggedName.MaxLag)]
    public int Lag { get; set; }

    [Parameter]
    public SwitchParameter Robust { get; set; }

    private protected override void Process(BnDataset dataset)
    {
        ScoreSettings settings = IScoreParameters.SettingsOf(this, dataset) with { TimeLimit = TimeLimit };
        RunOptions options = new() { Cancellation = Cancellation, Warn = PostWarning };
        ScoreRun? run = null;
        BnGraph LearnRows(BnDataset table, Learner learner, RunOptions own)
        {
            run = new ScoreRun(table, ((ScoreLearner)learner).Settings, own);
            return run.Learn();
        }

        (string, double) Describe() =>
            run is null ? ("Screening the lags", -1)
            : run.Progress is { } share ? ("Searching the orders", share)
            : ("Scoring every pair", -1);
        BnGraph Learn() => LaggedRun.Learn(dataset, new ScoreLearner(settings), options, LearnRows);
        WriteResult(Shown(Run(Learn, $"Score search on {dataset.Name}", Describe)));
    }
}
