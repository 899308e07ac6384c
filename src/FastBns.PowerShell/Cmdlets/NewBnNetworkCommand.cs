using System.Management.Automation;
using FastBns.Networks;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.New, "BnNetwork")]
[OutputType(typeof(BnNetwork))]
public sealed class NewBnNetworkCommand : SeededCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateRange(1, BnDataset.MaxVariables)]
    public int NodeCount { get; set; }

    [Parameter(Position = 1)]
    [ValidateRange(0, int.MaxValue)]
    public int? EdgeCount { get; set; }

    [Parameter]
    [ValidateRange(2, 1000)]
    public int MaxLevels { get; set; } = 3;

    protected override void ProcessRecord() =>
        Try(null, () => WriteDrawn(seed => RandomNetwork.Create(NodeCount, EdgeCount ?? NodeCount - 1, MaxLevels, seed)));
}
