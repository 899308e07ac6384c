using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that works on each dataset it is given, or on each file read with the default options.</summary>
public abstract class DatasetInputCmdlet : BnCmdlet
{
    private protected DatasetInputCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = "Dataset")]
    [Alias("InputObject")]
    public BnDataset? Dataset { get; set; }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = "Path")]
    [SupportsWildcards]
    [NotAPath]
    [ValidateNotNullOrEmpty]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = "LiteralPath")]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string[] LiteralPath { get; set; } = [];

    protected override void ProcessRecord()
    {
        if (ParameterSetName == "Dataset")
        {
            Try(Dataset, () => Process(Dataset!));
            return;
        }

        // PowerShell would turn each row from Import-Csv into a path, and report every one as not found.
        if (Path is [['@', '{', .., '}']] && ParameterSetName == "Path")
        {
            BnException error = new(
                "NotADataset",
                "The input is a row, not a dataset or a path. Pipe the rows through ConvertTo-BnDataset first."
            );
            ThrowTerminatingError(new ErrorRecord(error, error.ErrorId, ErrorCategory.InvalidArgument, Path[0]));
        }

        ForEachFile(Path, LiteralPath, file => Process(ReadFile(file)));
    }

    private protected abstract void Process(BnDataset dataset);
}
