using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.PowerShell.Parameters;

/// <summary>Completes the names in a dataset, graph or network that a variable of the pipeline holds. Nothing on the line is run.</summary>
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
        bool isEdge = parameterName is "Required" or "Forbidden" or "Add" or "Remove" or "Reverse";
        string typed = wordToComplete.Trim('\'', '"');
        string edgeStart = isEdge ? EdgeStart().Match(typed).Value : "";
        using System.Management.Automation.PowerShell shell = System.Management.Automation.PowerShell.Create(RunspaceMode.CurrentRunspace);
        SessionState session = shell.AddScript("$ExecutionContext.SessionState").Invoke<SessionState>()[0];
        object?[] values =
        [
            .. commandAst
                .Parent.FindAll(ast => ast is VariableExpressionAst, searchNestedScriptBlocks: false)
                .Select(variable => session.PSVariable.GetValue(((VariableExpressionAst)variable).VariablePath.UserPath))
                .Select(value => value is PSObject wrapped ? wrapped.BaseObject : value),
        ];
        return parameterName is "Given" or "Do" && values.Any(value => value is BnNetwork)
            ? [.. values.OfType<BnNetwork>().SelectMany(network => LevelsIn(network, typed))]
            :
            [
                .. values
                    .SelectMany(NamesIn)
                    .Distinct()
                    .Where(name => name.StartsWith(typed[edgeStart.Length..], StringComparison.OrdinalIgnoreCase))
                    .Select(name => new CompletionResult(Quote(edgeStart + name), name, CompletionResultType.ParameterValue, name)),
            ];
    }

    private static IEnumerable<string> NamesIn(object? value) =>
        value switch
        {
            BnDataset dataset => dataset.Variables.Select(variable => variable.Name),
            BnGraph graph => graph.Nodes,
            BnNetwork network => network.Nodes.Select(node => node.Name),
            _ => [],
        };

    /// <summary>PowerShell asks no completer from within a hashtable, so the start of a name becomes a whole one.</summary>
    private static IEnumerable<CompletionResult> LevelsIn(BnNetwork network, string typed) =>
        network
            .Nodes.Where(node => node.Name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            .SelectMany(node => ValuesOf(node).Select(value => $"{Quote(node.Name)} = {value}"))
            .Select(entry => new CompletionResult($"@{{ {entry} }}", entry, CompletionResultType.ParameterValue, entry));

    /// <summary>For a measurement, the numbers between its ranges.</summary>
    private static IEnumerable<string> ValuesOf(BnNetworkNode node) =>
        node.IsContinuous
            ? Enumerable.Range(1, node.LevelCount - 1).Select(level => Interval.TextOf(node.LevelIndex.Bins![level].Low))
            : node.Levels.Select(level => $"'{CodeGeneration.EscapeSingleQuotedStringContent(level)}'");

    private static string Quote(string text) =>
        BareWord().IsMatch(text) ? text : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";

    [GeneratedRegex(@"^.*(->|--|<-|o-o)\s*")]
    private static partial Regex EdgeStart();

    [GeneratedRegex(@"^[\p{L}_]\w*\z")]
    private static partial Regex BareWord();
}
