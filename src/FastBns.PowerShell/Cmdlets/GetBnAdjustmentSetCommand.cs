using System.Management.Automation;
using FastBns.PowerShell.Parameters;
using FastBns.Questions;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnAdjustmentSet")]
[OutputType(typeof(BnAdjustmentSet))]
public sealed class GetBnAdjustmentSetCommand : GraphCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Treatment { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Outcome { get; set; } = "";

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Unobserved { get; set; }

    [Parameter]
    public SwitchParameter Minimal { get; set; }

    private protected override void Process()
    {
        AdjustmentQuestion question = new(Graph, Treatment, Outcome, NamesIn(Unobserved), WriteWarning);
        if (!Minimal)
        {
            WriteObject(question.Optimal());
            return;
        }

        foreach (BnAdjustmentSet set in question.Minimal(Cancellation))
        {
            WriteObject(set);
        }
    }
}
