using System.Management.Automation;
using FastBns.Networks;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.New, "BnSample")]
[OutputType(typeof(BnDataset))]
public sealed class NewBnSampleCommand : SeededCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnNetwork Network { get; set; } = null!;

    [Parameter(Position = 0)]
    [ValidateRange(1, BnDataset.MaxRows)]
    public int Count { get; set; } = 5000;

    protected override void ProcessRecord() => Try(Network, () => WriteDrawn(seed => Sampler.Draw(Network, Count, seed, Cancellation)));
}
