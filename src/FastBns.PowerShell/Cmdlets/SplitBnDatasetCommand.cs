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

    [Parameter]
    public SwitchParameter KeepOrder { get; set; }

    private protected override void Process(BnDataset dataset)
    {
        bool keepsOrder = IsGiven(nameof(KeepOrder)) ? KeepOrder : dataset.Timeline is { Frame.IsImplied: false };
        if (keepsOrder && IsGiven(nameof(Seed)))
        {
            WriteWarning($"'{dataset.Name}' is split in order, so -Seed has no effect. Pass -KeepOrder:$false to split it at random.");
        }

        WriteResults(Run(() => keepsOrder ? dataset.SplitInOrder(Fraction) : dataset.Split(Fraction, Seed)));
    }
}
