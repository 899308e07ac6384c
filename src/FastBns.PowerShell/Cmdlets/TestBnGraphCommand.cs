using System.Management.Automation;
using FastBns.Data;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;
using FastBns.Questions;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "BnGraph")]
[OutputType(typeof(BnImpliedIndependence))]
public sealed class TestBnGraphCommand : GraphCmdlet, ITestParameters
{
    [Parameter(Position = 0)]
    [ValidateNotNull]
    public PSObject? Dataset { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Unobserved { get; set; }

    [Parameter]
    [ValidateProbability]
    public double Alpha { get; set; } = GraphTest.UsualAlpha;

    [Parameter]
    public IndependenceTest? Test { get; set; }

    [Parameter]
    public DegreesOfFreedom DegreesOfFreedom { get; set; } = DegreesOfFreedom.Expected;

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double MinRowsPerCell { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double MinRowsPerDf { get; set; }

    [Parameter]
    public SwitchParameter Robust { get; set; } = true;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [ValidateRange(0, LaggedName.MaxLag)]
    public int? Lag { get; set; }

    private protected override void Process()
    {
        BnDataset dataset = Dataset is null ? Graph.Dataset ?? throw Evidence.LacksData(Graph) : DatasetOf(Dataset, ReadFile);
        PcSettings settings = ITestParameters.SettingsOf(this, new PcSettings { Robust = Robust, Alpha = Alpha, Threads = Threads });
        GraphTest test = new(Graph, dataset, NamesIn(Unobserved), settings, Lag);
        BnImpliedIndependence[] rows = Run(
            () => test.Run(PostWarning, Cancellation),
            $"Testing {Graph.Name}",
            () => ("Working", test.Progress)
        );
        WriteObject(rows, enumerateCollection: true);
    }
}
