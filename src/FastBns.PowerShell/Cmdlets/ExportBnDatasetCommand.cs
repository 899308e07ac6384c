using System.Management.Automation;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnDataset", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnDataset))]
public sealed class ExportBnDatasetCommand : ExportCmdlet
{
    private const string Numbers = "Numbers";

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnDataset Dataset { get; set; } = null!;

    [Parameter]
    [ValidateSet(Numbers, "Bins")]
    public string? Measurements { get; set; }

    protected override void ProcessRecord()
    {
        bool writesNumbers = Measurements?.Equals(Numbers, StringComparison.OrdinalIgnoreCase) ?? !Dataset.HasChosenBins;
        if (Dataset.HasBins && !writesNumbers && Measurements is null)
        {
            string names = Wording.Names(Dataset.Variables.Where(variable => variable.IsBinned).Select(variable => variable.Name), 5);
            WriteWarning($"{names} will be written as bins, without their values. Pass -Measurements Numbers, or Bins to confirm.");
        }

        if (OutputFile.ExtensionOf(Destination) != ".csv")
        {
            Fallback("CSV", "Use .csv or .csv.gz.");
        }

        Export(Dataset, output => DatasetWriter.Write(Dataset, output, writesNumbers, Cancellation));
    }
}
