using System.Management.Automation;
using FastBns.Formats.Files;
using FastBns.Formats.Reports;
using FastBns.PowerShell.History;
using FastBns.PowerShell.Parameters;
using FastBns.Studies;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnReport", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnGraph))]
public sealed class ExportBnReportCommand : ExportCmdlet
{
    private const string OfFilledGaps =
        "Complete-BnDataset filled the gaps with guesses, which count here as if they were observed. So the edges look surer and the "
        + "intervals narrower than they are. Report on the data with its gaps.";

    private Tuple<string, double> progress = new("Starting", -1);

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnGraph Graph { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Target { get; set; } = "";

    [Parameter]
    [ValidateNotNull]
    public PSObject? Dataset { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public NodeRelation[] Relation { get; set; } = [NodeRelation.Neighbours];

    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int Count { get; set; } = StudyRequest.UsualResamples;

    [Parameter]
    public long Seed { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    protected override void ProcessRecord() => Try(Graph, () =>
    {
        if (OutputFile.ExtensionOf(Destination) is not (".html" or ".htm"))
        {
            Fallback("HTML", "End the name in .html, so that a browser opens it.");
        }

        if ((Graph.Whole ?? Graph).Bootstrap is { } own && (IsGiven(nameof(Count)) || IsGiven(nameof(Seed))))
        {
            WriteWarning($"'{Graph.Name}' brings its own {own.Count} resamples, so -Count and -Seed have no effect. Leave them out.");
        }

        ForgetWarnings();
        StudyRequest request = new(Graph, Dataset is null ? null : DatasetOf(Dataset, ReadFile), Target)
        {
            Relations = Relation,
            Resamples = Count,
            Seed = Seed,
            Threads = Threads,
            Progress = (status, share) => progress = new(status, share),
            Cancellation = Cancellation,
        };
        Call call = DescribeCall("report", ArgumentsForScript());
        List<Call> lineage = call.Lineage();
        IEnumerable<string> warnings = lineage.SelectMany(each => each.Warnings)
            .Concat(Call.LearnersWarningsBehind(Graph))
            .Concat(lineage.Where(each => each.Command == "Complete-BnDataset").Select(_ => OfFilledGaps));
        string script = CallScript.Of(call);
        void Write(TextWriter output) => new TargetReport(new TargetStudy(request), warnings, script).Write(output, Cancellation);
        Export(Graph, Write, $"Report on {Target}", () => progress.ToValueTuple());
    });

    /// <summary>The page travels, and the folder that it was written to says nothing of its result.</summary>
    private Dictionary<string, object> ArgumentsForScript()
    {
        Dictionary<string, object> arguments = Arguments();
        if (Destination is not null)
        {
            arguments[LiteralPath is null ? nameof(Path) : nameof(LiteralPath)] = System.IO.Path.GetFileName(Destination);
        }

        if (Dataset is not null && FileOf(Dataset) is { } file)
        {
            arguments[nameof(Dataset)] = Paths.AsSeenFromHere(SessionState, file);
        }

        return arguments;
    }
}
