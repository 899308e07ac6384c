using System.Management.Automation;
using FastBns.PowerShell.Parameters;
using FastBns.Questions;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Edit, "BnGraph")]
[OutputType(typeof(BnGraph))]
public sealed class EditBnGraphCommand : GraphCmdlet
{
    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Add { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Remove { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Reverse { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Unobserved { get; set; }

    private protected override void Process()
    {
        GraphEditor editor = new(Graph);
        List<BnEdge> EdgesIn(object[]? arguments) =>
            [.. EdgeArguments.Flatten(arguments).SelectMany(argument => EdgeArguments.EdgesOf(argument, editor)).Distinct()];
        EdgesIn(Remove).ForEach(editor.Remove);
        EdgesIn(Reverse).ForEach(editor.Reverse);
        EdgesIn(Add).ForEach(editor.Add);
        Array.ForEach(NamesIn(Unobserved), editor.MarkUnobserved);
        WriteResult(editor.Build(WriteWarning));
    }
}
