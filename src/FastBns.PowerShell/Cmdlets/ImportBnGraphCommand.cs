using System.Management.Automation;
using FastBns.Formats.Graphs;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Import, "BnGraph", DefaultParameterSetName = "Path")]
[OutputType(typeof(BnGraph))]
public sealed class ImportBnGraphCommand : ImportCmdlet
{
    [Parameter]
    public SwitchParameter Undirected { get; set; }

    private protected override object Import(string file) =>
        Shown(GraphReader.Read(file, IsGiven(nameof(Undirected)) ? Undirected.IsPresent : null, PostWarning, ReadLimits));
}
