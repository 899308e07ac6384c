using System.Management.Automation;
using FastBns.Formats.Graphs;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnGraph", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnGraph))]
public sealed class ExportBnGraphCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnGraph Graph { get; set; } = null!;

    [Parameter]
    public GraphFormat? Format { get; set; }

    protected override void ProcessRecord()
    {
        if (
            Format is null
            && System.IO.Path.GetExtension(Destination)?.ToUpperInvariant() is ".PNG" or ".JPG" or ".JPEG" or ".PDF" or ".BIF" or ".XLSX"
        )
        {
            WriteWarning(
                $"No graph format goes with '{Destination}', so the file will hold Dot text. For a picture use .svg or .html, or choose with -Format."
            );
        }

        Export(Graph, output => GraphWriter.Write(Graph, Format ?? GraphWriter.FormatOf(Destination), output, Cancellation));
    }
}
