using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Split, "BnDataset", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnDataset))]
public sealed class SplitBnDatasetCommand : DatasetInputCmdlet
{
    [Parameter]
    [ValidateProbability]
    public double Fraction { get; set; } = 0.8;

    [Parameter]
    public long Seed { get; set; } = 1;

    private protected override void Process(BnDataset dataset) =>
        WriteObject(Run(() => dataset.Split(Fraction, Seed)), enumerateCollection: true);
}
