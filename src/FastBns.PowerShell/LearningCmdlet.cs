using System.Management.Automation;
using System.Management.Automation.Runspaces;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;
using FastBns.PowerShell.Remoting;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that can run PC-stable, here or on remote sessions.</summary>
public abstract class LearningCmdlet : DatasetCmdlet, IKnowledgeParameters
{
    private protected LearningCmdlet() { }

    [Parameter]
    public SwitchParameter Robust { get; set; }

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int GroupSize { get; set; } = new PcSettings().GroupSize;

    // Scripts may shorten it to -Max, which the bootstrap's -MaxParents would make ambiguous.
    [Parameter]
    [Alias("Max")]
    [ValidateRange(0, int.MaxValue)]
    public int? MaxDepth { get; set; }

    [Parameter]
    public SearchStrategy Search { get; set; }

    [Parameter]
    public Granularity Granularity { get; set; }

    [Parameter]
    public ColliderRule Collider { get; set; }

    [Parameter]
    public SwitchParameter SkeletonOnly { get; set; }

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
    [ValidateNotNullOrEmpty]
    public PSSession[]? Session { get; set; }

    [Parameter]
    [Duration]
    public TimeSpan WorkerTimeout { get; set; } = TimeSpan.FromSeconds(20);

    private protected override bool IsRobust => Robust;

    private protected PcSettings SettingsFor(BnDataset dataset, PcSettings? defaults = null)
    {
        PcSettings ofTest = defaults is null ? TestSettings : ITestParameters.SettingsOf(this, defaults);
        StatedKnowledge knowledge = IKnowledgeParameters.KnowledgeOf(this, dataset);
        return ofTest with
        {
            Threads = Threads,
            GroupSize = GroupSize,
            MaxDepth = MaxDepth,
            Search = Search,
            Granularity = Granularity,
            Collider = IsGiven(nameof(Collider)) ? Collider : ofTest.Collider,
            SkeletonOnly = SkeletonOnly,
            Lag = Lag,
            Knowledge = knowledge,
        };
    }

    /// <summary>Null without -Session. Unless -Threads was given, each worker uses all its own cores.</summary>
    private protected RemoteWorkers? WorkersFor(BnDataset dataset, Learner learner)
    {
        Learner remote = learner.OnThreads(IsGiven(nameof(Threads)) ? Threads : int.MaxValue);
        return Session is null ? null : new RemoteWorkers(Session, WorkerTimeout, dataset, remote, PostWarning, PostVerbose);
    }
}
