using System.Management.Automation;
using System.Text;
using FastBns.Formats.Tables;
using FastBns.PowerShell.Parameters;
using FastBns.Scheduling;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Import, "BnDataset", DefaultParameterSetName = "Path")]
[OutputType(typeof(BnDataset))]
public sealed class ImportBnDatasetCommand : TableCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = "Path")]
    [SupportsWildcards]
    [NotAPath]
    [ValidateNotNullOrEmpty]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = "LiteralPath")]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string[] LiteralPath { get; set; } = [];

    [Parameter]
    public char? Delimiter { get; set; }

    [Parameter]
    [EncodingName]
    [ArgumentCompleter(typeof(EncodingNameCompleter))]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter NoHeader { get; set; }

    [Parameter]
    [ValidateRange(1, 50)]
    public int? HeaderRows { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000)]
    public int? SkipLines { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    protected override void ProcessRecord() => ForEachFile(Path, LiteralPath, file =>
        {
            double share = 0;
            ReadOptions options = new()
            {
                Columns = ColumnOptions,
                Delimiter = Delimiter,
                Encoding = Encoding,
                HasHeader = IsGiven(nameof(NoHeader)) ? !NoHeader : null,
                HeaderRows =
                    NoHeader && HeaderRows is not null
                        ? throw new BnException("InvalidSetting", "Pass -NoHeader or -HeaderRows, not both.")
                        : HeaderRows,
                SkipLines = SkipLines,
                Worksheet = Worksheet,
                Workers = WorkerCrew.SizeFor(Threads),
                Progress = read => share = read,
            };
            WriteResult(Run(() => DatasetReader.Read(file, options), "Reading", () => (System.IO.Path.GetFileName(file), share)));
        });
}
