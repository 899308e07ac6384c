using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "BnIndependence", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnTestResult))]
public sealed class TestBnIndependenceCommand : DatasetCmdlet
{
    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string X { get; set; } = "";

    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Y { get; set; } = "";

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Given { get; set; }

    // Splitting an empty list of names gives one empty name.
    private protected override void Process(BnDataset dataset) =>
        WriteObject(BnTestResult.Run(dataset, X, Y, Given?.OfType<string>().Where(name => name.Length > 0) ?? [], TestSettings));
}
