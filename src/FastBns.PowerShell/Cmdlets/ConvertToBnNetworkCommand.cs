using System.Management.Automation;
using FastBns.Fitting;
using FastBns.Inference;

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
    [ValidateRange(0.0, 1e12)]
    public double Prior { get; set; }

    [Parameter]
    [Alias("ExpectationMaximization")]
    public SwitchParameter EM { get; set; }

    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long MemoryLimit { get; set; } = TreeStore.UsualMemoryLimit;

    protected override void ProcessRecord() => Try(Graph, () =>
        {
            BnDataset dataset = Dataset
                ?? Graph.Dataset
                ?? throw new BnException("InvalidSetting", $"'{Graph.Name}' does not carry its data. Pass the data to fit with -Dataset.");
            BnNetwork Fit(InferenceOptions options) =>
                EM ? ExpectationMaximization.Fit(Graph, dataset, Prior, options) : TableFitter.Fit(Graph, dataset, Prior, options.Warn);
            WriteObject(Infer($"Fitting {Graph.Name}", MemoryLimit, Environment.ProcessorCount, Fit));
        });
}
