using System.Management.Automation;
using FastBns.Formats.Networks;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Import, "BnNetwork", DefaultParameterSetName = "Path")]
[OutputType(typeof(BnNetwork))]
public sealed class ImportBnNetworkCommand : ImportCmdlet
{
    private protected override object Import(string file) => NetworkFiles.Read(file, ReadLimits);
}
