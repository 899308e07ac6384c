using System.Management.Automation;
using FastBns.Data;
using FastBns.Formats.Graphs;
using FastBns.PowerShell.History;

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
        GraphFormat format = Format
            ?? GraphWriter.FormatOf(Destination)
            ?? Fallback(GraphFormat.Dot, "For a picture use .svg or .html, or choose with -Format.");
        if (format == GraphFormat.Mermaid && Graph.Edges.Count > GraphWriter.MaxMermaidEdges)
        {
            WriteWarning(
                $"Mermaid draws at most {GraphWriter.MaxMermaidEdges} edges unless its maxEdges is raised, and this is {Graph}. Use .svg or .html."
            );
        }

        if (Graph.UnobservedNodes.Count > 0 && !GraphWriter.KeepsUnobserved(format))
        {
            WriteWarning($"{format} cannot mark {Wording.Names(Graph.UnobservedNodes, 5)} as unobserved. Use .json, .dot or .dagitty.");
        }

        if (Graph.IsPagWithoutCircles && !GraphWriter.KeepsPag(format))
        {
            WriteWarning($"{format} cannot say that this is a PAG, so its arrows will be read as unconfounded. Use .json or .dot.");
        }

        Export(Graph, output => GraphWriter.Write(Graph, format, output, Call.LearnersWarningsBehind(Graph), Cancellation));
    }
}
