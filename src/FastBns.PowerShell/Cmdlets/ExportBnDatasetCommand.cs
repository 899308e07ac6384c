using System.Management.Automation;
using FastBns.Formats.Tables;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnDataset", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnDataset))]
public sealed class ExportBnDatasetCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnDataset Dataset { get; set; } = null!;

    protected override void ProcessRecord() => Export(Dataset, output => DatasetWriter.Write(Dataset, output, Cancellation));
}
