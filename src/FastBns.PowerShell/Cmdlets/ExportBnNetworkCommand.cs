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

    [Parameter]
    public NetworkFormat? Format { get; set; }

    protected override void ProcessRecord()
    {
        NetworkFormat format =
            Format ?? NetworkFiles.FormatOf(Destination) ?? Fallback(NetworkFormat.Bif, "Use .bif, .xmlbif, .net or .xdsl, or choose with -Format.");
        Export(Network, output => NetworkFiles.Write(Network, format, output));
    }
}
