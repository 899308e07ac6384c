using FastBns.Data;
using FastBns.Graphs;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>A question to a network, checked and put in its numbers.</summary>
internal sealed class Query
{
    public const string PriorAdvice =
        "If that is only because the data lacked the combination, fit with ConvertTo-BnNetwork -Model Regression.";

    // The question as it was asked, where this one stands in for it.
    private readonly Query? asked;

    /// <param name="network">The network.</param>
    /// <param name="targets">The variables asked about; null for all.</param>
    /// <param name="given">Observed variables, each with a label, or the text of a number or a range.</param>
    /// <param name="set">Variables that are set from outside, each with a label or the text of a number.</param>
    /// <param name="numbers">The names whose values were given as numbers, and not as text.</param>
    /// <param name="lists">Variables that are known to have one of several values.</param>
    public Query(
        BnNetwork network,
        IEnumerable<string>? targets,
        IEnumerable<(string Name, string Level)> given,
        IEnumerable<(string Name, string Level)> set,
        IReadOnlySet<string>? numbers = null,
        IEnumerable<(string Name, string[] Levels)>? lists = null
    )
    {
        Network = network;
        Targets = targets is null ? [.. Enumerable.Range(0, network.Nodes.Count)] : [.. targets.Select(network.Resolve).Distinct()];
        Levels = [.. network.Nodes.Select(_ => -1)];
        Values = [.. network.Nodes.Select(_ => double.NaN)];
        IsSet = new bool[Levels.Length];
        Restrictions = new Restriction[Levels.Length];
        bool IsNumber(string name) => numbers?.Contains(name) == true;
        foreach ((string name, string level) in given)
        {
            int node = Claim(name);
            if (!TryFix(node, level, IsNumber(name)))
            {
                Restrict(node, [level], IsNumber(name));
            }
        }

        foreach ((string name, string[] levels) in lists ?? [])
        {
            Restrict(Claim(name), levels, IsNumber(name));
        }

        foreach ((string name, string level) in set)
        {
            Set(Claim(name), level, IsNumber(name));
        }
    }

    private Query(Query asked, BnNetwork withIndicators)
    {
        int added = withIndicators.Nodes.Count - asked.Levels.Length;
        this.asked = asked;
        Network = withIndicators;
        Targets = asked.Targets;
        Levels = [.. asked.Levels, .. new int[added]];
        Values = [.. asked.Values, .. new double[added]];
        IsSet = [.. asked.IsSet, .. new bool[added]];
        Restrictions = new Restriction[Levels.Length];
    }

    public BnNetwork Network { get; }

    public int[] Targets { get; }

    /// <summary>What there is to say of the numbers that were given.</summary>
    public NewNumbers Numbers { get; } = new();

    /// <summary>Each node's given or set level, or -1.</summary>
    public int[] Levels { get; }

    /// <summary>The same as an <see cref="Assignment"/> holds them, or NaN.</summary>
    public double[] Values { get; }

    public bool[] IsSet { get; }

    /// <summary>For each node that is given several values, which they are. It has no level.</summary>
    public Restriction?[] Restrictions { get; }

    /// <summary>The targets that have no one level given or set.</summary>
    public int[] OpenTargets => field ??= Array.FindAll(Targets, node => Levels[node] < 0);

    public NodeState[] States => field ??= [.. Enumerable.Range(0, Levels.Length).Select(StateOf)];

    public bool IsGiven(int node) => Levels[node] >= 0 && !IsSet[node];

    /// <summary>What a node is given or set to, for a person to read; null if nothing.</summary>
    public string? TextOf(int node) =>
        Levels[node] < 0 ? Restrictions[node]?.Text
        : Network.Nodes[node].IsContinuous ? Interval.TextOf(Values[node])
        : Interval.Shorten(Network.Nodes[node].Levels[Levels[node]]);

    public string Describe(bool set) =>
        asked?.Describe(set)
        ?? Wording.List(
            Enumerable.Range(0, Levels.Length)
                .Where(node => TextOf(node) is not null && IsSet[node] == set)
                .Select(node => $"{Network.Nodes[node].Name} {(Levels[node] < 0 ? "in" : "=")} {TextOf(node)}")
        );

    public BnException Impossible() =>
        new("ZeroProbability", $"The network gives probability zero to {Describe(set: false)}. {AdviceOnZero(Network)}");

    public static string AdviceOnZero(BnNetwork network) =>
        network.IsRegression ? "Check that against the values of the data it was fitted to." : PriorAdvice;

    /// <summary>The same question to tables alone: each restriction becomes an observed child of its node.</summary>
    public Query WithIndicators()
    {
        BnNetworkNode IndicatorOf(int node) =>
            new(
                $"\0{node}",
                ["allowed", "not allowed"],
                [Network.Nodes[node].Name],
                [.. Restrictions[node]!.Weights!.SelectMany(weight => new[] { weight, 1 - weight })]
            );
        BnNetworkNode[] indicators = [.. Enumerable.Range(0, Levels.Length).Where(IsRestricted).Select(IndicatorOf)];
        return indicators.Length == 0 ? this : new Query(this, Network.With([.. Network.Nodes, .. indicators]));
    }

    public bool IsRestricted(int node) => Restrictions[node] is not null;

    /// <summary>A restricted node tells of its neighbours as an observed one does, and blocks no path.</summary>
    private NodeState StateOf(int node) =>
        IsRestricted(node) ? NodeState.Either
        : Levels[node] < 0 ? NodeState.Hidden
        : IsSet[node] ? NodeState.Set
        : NodeState.Observed;

    private int Claim(string name)
    {
        int node = Network.Resolve(name);
        if (Levels[node] >= 0 || IsRestricted(node))
        {
            throw new BnException(
                "RepeatedVariable",
                $"'{Network.Nodes[node].Name}' is named twice in -Given and -Do. Keep it in one place."
            );
        }

        return node;
    }

    private bool TryFix(int node, string label, bool isNumber)
    {
        BnNetworkNode own = Network.Nodes[node];
        if (!own.IsContinuous)
        {
            Levels[node] = Numbers.LevelOf(own, label, isNumber);
            Values[node] = Levels[node] < 0 ? double.NaN : Levels[node];
        }
        else if (Numbers.NumberOf(own, label, isNumber) is { } number && double.IsFinite(number))
        {
            Levels[node] = own.LevelIndex.Bins!.Nearest(number);
            Values[node] = number;
        }

        return Levels[node] >= 0;
    }

    private void Restrict(int node, string[] items, bool areNumbers) =>
        Restrictions[node] = new RestrictionReader(Network.Nodes[node], Numbers, areNumbers).Read(items);

    private void Set(int node, string label, bool isNumber)
    {
        BnNetworkNode own = Network.Nodes[node];
        IsSet[node] = TryFix(node, label, isNumber);
        if (!IsSet[node] && own.LevelIndex.Bins is not null && RestrictionReader.ParseRange(label) is not null)
        {
            throw new BnException("UnknownLevel", $"-Do cannot set '{own.Name}' to the range {Wording.Quote(label)}. Give it one number.");
        }

        if (!IsSet[node])
        {
            throw RestrictionReader.UnknownLevel(own, label);
        }
    }
}
