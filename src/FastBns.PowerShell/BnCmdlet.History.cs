using System.Management.Automation;
using FastBns.PowerShell.History;

namespace FastBns.PowerShell;

// Remembers the call and the warnings behind each dataset, graph and network.
public abstract partial class BnCmdlet
{
    private readonly List<string> warningsSoFar = [];

    // The one file, of those that -Path names, that is being worked on.
    private string? fileInHand;

    /// <summary>Warns, and keeps the warning for the next result, with its files named as a script would name them.</summary>
    public new void WriteWarning(string text)
    {
        warningsSoFar.Add(text.Replace($"'{Paths.CurrentFolder(SessionState)}", "'", StringComparison.Ordinal));
        base.WriteWarning(text);
    }

    private protected void ForgetWarnings() => warningsSoFar.Clear();

    /// <summary>A copy of the bound parameters, for the input in hand.</summary>
    private protected Dictionary<string, object> Arguments()
    {
        Dictionary<string, object> arguments = [];
        if (fileInHand is not null)
        {
            arguments["LiteralPath"] = Paths.AsSeenFromHere(SessionState, fileInHand);
        }

        foreach ((string name, object value) in MyInvocation.BoundParameters)
        {
            if (fileInHand is null || name is not ("Path" or "LiteralPath"))
            {
                arguments[name] = value;
            }
        }

        return arguments;
    }

    private protected Call DescribeCall(string noun, Dictionary<string, object> arguments, bool takesRows = false, int? place = null) =>
        new(MyInvocation.MyCommand.Name, noun, Call.PartsOf(arguments), [.. warningsSoFar]) { TakesRows = takesRows, Place = place };

    /// <summary>Writes a dataset, a graph or a network.</summary>
    private protected void WriteResult(object result, Dictionary<string, object>? arguments = null, bool takesRows = false)
    {
        object made = result is PSObject shown ? shown.BaseObject : result;
        DescribeCall(Call.NounOf(made)!, arguments ?? Arguments(), takesRows).Made(made);
        ForgetWarnings();
        WriteObject(result);
    }

    private protected void WriteResults(BnDataset[] results)
    {
        for (int place = 0; place < results.Length; place++)
        {
            DescribeCall(Call.NounOf(results[place])!, Arguments(), place: place).Made(results[place]);
        }

        ForgetWarnings();
        WriteObject(results, enumerateCollection: true);
    }
}
