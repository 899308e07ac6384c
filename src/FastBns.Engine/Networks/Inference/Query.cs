using FastBns.Data;
using FastBns.Graphs;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>A question to a network, checked and put in its numbers.</summary>
internal sealed class Query
{
    public const string PriorAdvice = "If that is only because the data lacked the combination, fit with ConvertTo-BnNetwork -Prior 1.";

    /// <param name="network">The network.</param>
    /// <param name="targets">The variables asked about; null for all.</param>
    /// <param name="given">Observed variables, each with a label or the text of a number.</param>
    /// <param name="set">Variables that are set from outside, likewise.</param>
    /// <param name="numbers">The names whose values were given as numbers, and not as text.</param>
    public Query(
        BnNetwork network,
        IEnumerable<string>? targets,
        IEnumerable<(string Name, string Level)> given,
        IEnumerable<(string Name, string Level)> set,
        IReadOnlySet<string>? numbers = null
    )
    {
        Network = network;
        Targets = targets is null ? [.. Enumerable.Range(0, network.Nodes.Count)] : [.. targets.Select(network.Resolve).Distinct()];
        Levels = [.. network.Nodes.Select(_ => -1)];
        IsSet = new bool[Levels.Length];
        foreach ((string name, string level) in given)
        {
            Fix(name, level, numbers?.Contains(name) == true);
        }

        foreach ((string name, string level) in set)
        {
            IsSet[Fix(name, level, numbers?.Contains(name) == true)] = true;
        }
    }

    public BnNetwork Network { get; }

    public int[] Targets { get; }

    /// <summary>What there is to say of the numbers that were given.</summary>
    public NewNumbers Numbers { get; } = new();

    /// <summary>Each node's given or set level, or -1.</summary>
    public int[] Levels { get; }

    public bool[] IsSet { get; }

    /// <summary>The targets that are neither given nor set.</summary>
    public int[] OpenTargets => field ??= Array.FindAll(Targets, node => Levels[node] < 0);

    public NodeState[] States =>
        field ??= [.. Levels.Select((level, node) => level < 0 ? NodeState.Hidden : IsSet[node] ? NodeState.Set : NodeState.Observed)];

    public bool IsGiven(int node) => Levels[node] >= 0 && !IsSet[node];

    public string Describe(bool set) =>
        Wording.List(
            Network.Nodes.Index()
                .Where(node => Levels[node.Index] >= 0 && IsSet[node.Index] == set)
                .Select(node => $"{node.Item.Name} = {Interval.Shorten(node.Item.Levels[Levels[node.Index]])}")
        );

    public BnException Impossible() =>
        new("ZeroProbability", $"The network gives probability zero to {Describe(set: false)}. {PriorAdvice}");

    /// <summary>Each target's levels, with the certain ones of a given or set target.</summary>
    public BnProbability[] Answer(Func<int, int, double> probabilityOf, Func<int, int, double>? errorOf = null) =>
        [
            .. Targets.SelectMany(node =>
                Network.Nodes[node].Levels.Select((label, level) => new BnProbability
                {
                    Variable = Network.Nodes[node].Name,
                    Level = label,
                    Probability = Levels[node] < 0 ? probabilityOf(node, level) : Levels[node] == level ? 1 : 0,
                    StandardError = errorOf is null ? null : Levels[node] < 0 ? errorOf(node, level) : 0,
                })
            ),
        ];

    private int Fix(string name, string label, bool isNumber)
    {
        int node = Network.Resolve(name);
        BnNetworkNode own = Network.Nodes[node];
        if (Levels[node] >= 0)
        {
            throw new BnException("RepeatedVariable", $"'{own.Name}' is named twice in -Given and -Do. Keep it in one place.");
        }

        Levels[node] = Numbers.LevelOf(own, label, isNumber);
        if (Levels[node] < 0)
        {
            string number =
                own.LevelIndex.Bins is not { } bins ? ""
                : bins.AreObserved ? "a number or "
                : "a number that a level holds, or ";
            string levels = Wording.Names(own.Levels.Select(Interval.Shorten), 40);
            throw new BnException("UnknownLevel", $"'{own.Name}' has no level {Wording.Quote(label)}. Use {number}one of {levels}.");
        }

        return node;
    }
}
