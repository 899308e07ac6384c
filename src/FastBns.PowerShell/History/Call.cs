using System.Management.Automation;
using System.Runtime.CompilerServices;

namespace FastBns.PowerShell.History;

/// <summary>
/// The call that made a dataset, a graph or a network, so that a report can repeat it and its warnings. It holds text and earlier calls,
/// and so keeps no data alive.
/// </summary>
/// <param name="command">The cmdlet's name.</param>
/// <param name="noun">What to call the result in a script.</param>
/// <param name="parts">What follows the name: text, and calls that stand for their results.</param>
/// <param name="warnings">What it warned of.</param>
internal sealed class Call(string command, string noun, List<object> parts, string[] warnings)
{
    // They change no result, or mean nothing in another shell.
    private static readonly string[] Incidental =
        ["Threads", "Session", "WorkerTimeout", "CheckpointPath", "PassThru", "NoClobber", "WhatIf", "Confirm"];

    private static readonly ConditionalWeakTable<object, Call> Calls = [];

    private IReadOnlyList<string> learnersWarnings = [];

    /// <summary>Empty for something that no cmdlet made.</summary>
    public string Command => command;

    public string Noun => noun;

    public IReadOnlyList<object> Parts => parts;

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Which of several results is meant.</summary>
    public int? Place { get; init; }

    /// <summary>Whether it took objects from the pipeline that no script could spell out.</summary>
    public bool TakesRows { get; init; }

    /// <summary>Null for anything but a dataset, a graph or a network.</summary>
    public static string? NounOf(object? value) =>
        value switch
        {
            BnDataset => "data",
            BnGraph => "graph",
            BnNetwork => "network",
            _ => null,
        };

    public static List<object> PartsOf(Dictionary<string, object> arguments)
    {
        List<object> parts = [];
        foreach ((string name, object argument) in arguments)
        {
            object? value = argument is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : argument;
            if (Array.IndexOf(Incidental, name) >= 0 || Cmdlet.CommonParameters.Contains(name))
            {
                continue;
            }

            if (value is SwitchParameter isOn)
            {
                parts.Add(isOn ? $" -{name}" : $" -{name}:$false");
                continue;
            }

            if (NounOf(value) is { } kind)
            {
                parts.Insert(0, $" -{name} ");
                parts.Insert(1, Calls.GetValue(value!, _ => new Call("", kind, [], [])));
            }
            else
            {
                parts.Add($" -{name} {Literals.OfArgument(value)}");
            }
        }

        return parts;
    }

    /// <summary>What the learners warned of, for a graph or a network and all that it was made from.</summary>
    public static IEnumerable<string> LearnersWarningsBehind(object result)
    {
        // Only a page reads them, so no other format pays for the walk.
        if (Calls.TryGetValue(result, out Call? call))
        {
            foreach (string warning in call.Lineage().SelectMany(each => each.learnersWarnings).Distinct())
            {
                yield return warning;
            }
        }
    }

    public void Made(object result)
    {
        learnersWarnings = (result as BnGraph)?.Warnings ?? [];
        Calls.AddOrUpdate(result, this);
    }

    /// <summary>This and all that led to it, each after those that it needs.</summary>
    public List<Call> Lineage()
    {
        // A graph that was edited in a loop has a lineage too deep for recursion.
        List<Call> ordered = [];
        HashSet<Call> placed = [];
        Stack<Call> pending = new([this]);
        while (pending.TryPeek(out Call? call))
        {
            if (call.Parts.OfType<Call>().FirstOrDefault(earlier => !placed.Contains(earlier)) is { } needed)
            {
                pending.Push(needed);
            }
            else if (placed.Add(pending.Pop()))
            {
                ordered.Add(call);
            }
        }

        return ordered;
    }
}
