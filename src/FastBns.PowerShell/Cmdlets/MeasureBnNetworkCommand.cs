using System.Management.Automation;
using FastBns.Formats.Tables;
using FastBns.Inference;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "BnNetwork")]
[OutputType(typeof(BnNetworkFit))]
public sealed class MeasureBnNetworkCommand : InferenceCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public PSObject Dataset { get; set; } = new();

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? SampleCount { get; set; }

    [Parameter]
    public long Seed { get; set; } = 1;

    private protected override void Process()
    {
        BnDataset dataset = DatasetOf(Dataset);
        string[] unreadColumns = FileOf(Dataset) is { } file ? Run(() => NewDataReader.ColumnsBeyond(Network, file, Cancellation)) : [];
        WriteObject(Infer(options => Likelihood.Measure(Network, dataset, options, unreadColumns, new Sampling(SampleCount, Seed))));
    }
}
