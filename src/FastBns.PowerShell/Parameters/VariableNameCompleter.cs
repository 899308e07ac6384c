using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using System.Text.RegularExpressions;

namespace FastBns.PowerShell.Parameters;

/// <summary>Completes the names in a dataset or graph that a variable of the pipeline holds. Nothing on the line is run.</summary>
internal sealed partial class VariableNameCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        // In an edge such as 'A->B', the name being typed is the one after the arrow.
        string typed = wordToComplete.Trim('\'', '"');
        string edgeStart = parameterName is "Required" or "Forbidden" ? EdgeStart().Match(typed).Value : "";
        using System.Management.Automation.PowerShell shell = System.Management.Automation.PowerShell.Create(RunspaceMode.CurrentRunspace);
        SessionState session = shell.AddScript("$ExecutionContext.SessionState").Invoke<SessionState>()[0];
        return
        [
            .. commandAst
                .Parent.FindAll(ast => ast is VariableExpressionAst, searchNestedScriptBlocks: false)
                .SelectMany(variable => NamesIn(session.PSVariable.GetValue(((VariableExpressionAst)variable).VariablePath.UserPath)))
                .Distinct()
                .Where(name => name.StartsWith(typed[edgeStart.Length..], StringComparison.OrdinalIgnoreCase))
                .Select(name => new CompletionResult(Quote(edgeStart + name), name, CompletionResultType.ParameterValue, name)),
        ];
    }

    private static IEnumerable<string> NamesIn(object? value) =>
        (value is PSObject wrapped ? wrapped.BaseObject : value) switch
        {
            BnDataset dataset => dataset.Variables.Select(variable => variable.Name),
            BnGraph graph => graph.Nodes,
            _ => [],
        };

    private static string Quote(string text) =>
        BareWord().IsMatch(text) ? text : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";

    [GeneratedRegex("^.*(->|--|<-)")]
    private static partial Regex EdgeStart();

    [GeneratedRegex(@"^[\p{L}_]\w*\z")]
    private static partial Regex BareWord();
}
