using System.Management.Automation;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnDataset", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnDataset))]
public sealed class ExportBnDatasetCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnDataset Dataset { get; set; } = null!;

    protected override void ProcessRecord()
    {
        if (Dataset.HasBins)
        {
            string names = Wording.Names(Dataset.Variables.Where(variable => variable.IsBinned).Select(variable => variable.Name), 5);
            WriteWarning($"{names} will be written as bins, without their values. Import with -Categorical to write the values.");
        }

        if (OutputFile.ExtensionOf(Destination) != ".csv")
        {
            Fallback("CSV", "Use .csv or .csv.gz.");
        }

        Export(Dataset, output => DatasetWriter.Write(Dataset, output, Cancellation));
    }
}
