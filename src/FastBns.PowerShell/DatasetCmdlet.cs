using System.Management.Automation;
using FastBns.Formats.Columns;
using FastBns.Formats.Tables;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that runs independence tests on each dataset it is given, or on each file read with the default options.</summary>
public abstract class DatasetCmdlet : BnCmdlet
{
    private protected DatasetCmdlet() { }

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

    [Parameter]
    [ValidateProbability]
    public double Alpha { get; set; } = 0.05;

    [Parameter]
    public IndependenceTest? Test { get; set; }

    [Parameter]
    public DegreesOfFreedom DegreesOfFreedom { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double MinRowsPerCell { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double MinRowsPerDf { get; set; }

    private protected virtual bool IsRobust => false;

    private protected PcSettings TestSettings
    {
        get
        {
            PcSettings defaults = new() { Robust = IsRobust };
            return defaults with
            {
                Alpha = IsGiven(nameof(Alpha)) ? Alpha : defaults.Alpha,
                Test = Test,
                DegreesOfFreedom = IsGiven(nameof(DegreesOfFreedom)) ? DegreesOfFreedom : defaults.DegreesOfFreedom,
                MinRowsPerCell = MinRowsPerCell,
                MinRowsPerDf = MinRowsPerDf,
            };
        }
    }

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

        ReadOptions options = new()
        {
            Columns = new ColumnOptions { Warn = PostWarning, Cancellation = Cancellation },
        };
        ForEachFile(Path, LiteralPath, file => Process(Run(() => DatasetReader.Read(file, options))));
    }

    private protected abstract void Process(BnDataset dataset);
}
