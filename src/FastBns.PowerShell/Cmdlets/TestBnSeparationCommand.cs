using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "BnSeparation")]
[OutputType(typeof(BnSeparation))]
public sealed class TestBnSeparationCommand : GraphCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string[] X { get; set; } = [];

    [Parameter(Mandatory = true, Position = 1)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string[] Y { get; set; } = [];

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Given { get; set; }

    private protected override void Process() => WriteObject(BnSeparation.Of(Graph, X, Y, NamesIn(Given), WriteWarning));
}
