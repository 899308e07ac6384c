using System.Management.Automation;
using FastBns.Experiments;
using FastBns.Formats.Files;
using FastBns.Formats.Reports;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "BnParallelism", DefaultParameterSetName = "Dataset", SupportsShouldProcess = true)]
[OutputType(typeof(BnParallelismResult))]
public sealed class MeasureBnParallelismCommand : DatasetCmdlet
{
    private readonly List<BnParallelismResult> rows = [];
    private string? reportFile;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, 1024)]
    public int[] Threads { get; set; } =
    [.. Enumerable.Range(0, 11).Select(power => Math.Min(1 << power, Environment.ProcessorCount)).Distinct()];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, int.MaxValue)]
    public int[] GroupSize { get; set; } = [1];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public Granularity[] Granularity { get; set; } = [FastBns.Granularity.CiTest];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public SearchStrategy[] Search { get; set; } = [SearchStrategy.Lexicographic];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, int.MaxValue)]
    public int[] SampleSize { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public Ablation[] Without { get; set; } = [];

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int Repeat { get; set; } = 3;

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? MaxDepth { get; set; }

    [Parameter]
    public SwitchParameter Simulate { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ReportPath { get; set; }

    protected override void BeginProcessing()
    {
        if (!Simulate && Threads.Max() > Environment.ProcessorCount)
        {
            WriteWarning(
                $"Threads exceeds this machine's {Environment.ProcessorCount} cores. Rows marked ExceedsCores show the cost of taking turns, not how FastBns scales; -Simulate estimates that."
            );
        }

        // The measurements take long, so a path that cannot work is refused first.
        Try(ReportPath, () => reportFile =
                ReportPath is null ? null
                : Paths.Resolve(SessionState, ReportPath) is var file && Directory.Exists(System.IO.Path.GetDirectoryName(file)) ? file
                : throw new BnException("CannotWrite", $"Cannot write '{file}'. Its folder does not exist. Create it first."));
    }

    protected override void EndProcessing()
    {
        if (reportFile is not null && rows.Count > 0 && ShouldProcess(reportFile))
        {
            Try(reportFile, () => OutputFile.WriteText(reportFile, new ParallelismReport(rows).Write));
        }
    }

    private protected override void Process(BnDataset dataset)
    {
        ExperimentGrid grid = new()
        {
            Threads = Threads,
            GroupSizes = GroupSize,
            Granularities = Granularity,
            Searches = Search,
            SampleSizes = SampleSize,
            Ablations = Without,
            Repeat = Repeat,
            Simulate = Simulate,
            Settings = TestSettings with { MaxDepth = MaxDepth },
        };
        double share = 0;
        List<BnParallelismResult> Measure()
        {
            Experiment.Run(dataset, grid, row => Post(() => Write(row)), done => share = done, Cancellation);
            return rows;
        }

        if (ReportPath is null || reportFile is not null)
        {
            Run(Measure, "Measuring", () => (dataset.Name, share));
        }
    }

    private void Write(BnParallelismResult row)
    {
        rows.Add(row);
        WriteObject(row);
    }
}
