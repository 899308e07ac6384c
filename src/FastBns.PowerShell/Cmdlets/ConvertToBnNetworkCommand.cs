using System.Management.Automation;
using FastBns.Fitting;
using FastBns.Inference;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.ConvertTo, "BnNetwork")]
[OutputType(typeof(BnNetwork))]
public sealed class ConvertToBnNetworkCommand : BnCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnGraph Graph { get; set; } = null!;

    [Parameter(Position = 0)]
    [ValidateNotNull]
    public BnDataset? Dataset { get; set; }

    [Parameter]
    public NetworkModel Model { get; set; }

    [Parameter]
    public SwitchParameter Robust { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1e12)]
    public double Prior { get; set; }

    [Parameter]
    [Alias("ExpectationMaximization")]
    public SwitchParameter EM { get; set; }

    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long MemoryLimit { get; set; } = TreeStore.UsualMemoryLimit;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [Duration]
    public TimeSpan? TimeLimit { get; set; }

    protected override void ProcessRecord() => Try(Graph, () =>
        {
            BnDataset dataset = Dataset
                ?? Graph.Dataset
                ?? throw new BnException("InvalidSetting", $"'{Graph.Name}' does not carry its data. Pass the data to fit with -Dataset.");
            FitRequest request = new()
            {
                Model = IfGiven(nameof(Model), Model),
                Robust = IfGiven(nameof(Robust), Robust.IsPresent),
                Prior = IfGiven(nameof(Prior), Prior),
                EM = IfGiven(nameof(EM), EM.IsPresent),
                TimeLimit = TimeLimit,
            };
            WriteResult(Infer($"Fitting {Graph.Name}", MemoryLimit, Threads, options => request.Fit(Graph, dataset, options)));
        });

    private T? IfGiven<T>(string name, T value)
        where T : struct => IsGiven(name) ? value : null;
}
