using System.Management.Automation;
using FastBns.Formats.Networks;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnNetwork", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnNetwork))]
public sealed class ExportBnNetworkCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnNetwork Network { get; set; } = null!;

    protected override void ProcessRecord() => Export(Network, output => BifWriter.Write(Network, output));
}
