using System.Management.Automation;
using FastBns.Data;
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

    [Parameter]
    public SwitchParameter Robust { get; set; }

    private protected override bool IsRobust => Robust;

    private protected override void Process(BnDataset dataset)
    {
        // Splitting an empty list of names gives one empty name.
        BnTestResult result = BnTestResult.Run(dataset, X, Y, Given?.OfType<string>().Where(name => name.Length > 0) ?? [], TestSettings);
        string[] binned = [.. dataset.Variables.Where(variable => variable.IsBinned).Select(variable => variable.Name)];
        if (Test is null && !Robust && binned.Intersect([result.X, result.Y, .. result.Given]).ToArray() is [_, ..] used)
        {
            WriteWarning($"The test is on bins of {Wording.Names(used)}. -Robust or -Test Mixed takes their values as they are.");
        }

        WriteObject(result);
    }
}
