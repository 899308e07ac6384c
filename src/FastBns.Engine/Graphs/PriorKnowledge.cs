using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>Required and forbidden edges and tiers, checked against each other before any work.</summary>
internal sealed class PriorKnowledge
{
    private readonly NameIndex names;
    private readonly HashSet<(int From, int To)> requiredArrows = [];
    private readonly HashSet<(int From, int To)> forbiddenArrows = [];
    private readonly HashSet<Pair> forbiddenEdges = [];
    private readonly int?[] tierOf;

    // For a variable of the past, those that it may point into.
    private readonly HashSet<int>?[] headsOf;

    // Null unless a screen has ruled out the other pairs of the present.
    private readonly HashSet<Pair>? pairsInRow;

    public PriorKnowledge(
        NameIndex names,
        IEnumerable<BnConstraint> required,
        IEnumerable<BnConstraint> forbidden,
        IEnumerable<IEnumerable<string>> tiers,
        ScreenedLinks? screened = null
    )
    {
        this.names = names;
        headsOf = new HashSet<int>[names.Count];
        foreach (BnConstraint link in screened?.FromPast ?? [])
        {
            (headsOf[names.Resolve(link.From)] ??= []).Add(names.Resolve(link.To));
            HasPast = true;
        }

        pairsInRow = screened?.InRow?.Select(link => Pair.Of(names.Resolve(link.From), names.Resolve(link.To))).ToHashSet();

        tierOf = new int?[names.Count];
        foreach ((int tier, IEnumerable<string> members) in tiers.Index())
        {
            foreach (int variable in members.Select(names.Resolve))
            {
                if (tierOf[variable] is { } earlier && earlier != tier)
                {
                    throw Contradiction($"'{names[variable]}' is in tiers {earlier + 1} and {tier + 1}. Keep it in one.");
                }

                tierOf[variable] = tier;
            }
        }

        foreach (BnConstraint constraint in forbidden)
        {
            if (constraint.Lag > 0)
            {
                continue;
            }

            (int from, int to) = Resolve(constraint);
            forbiddenArrows.UnionWith(constraint.Kind == EdgeKind.Directed ? [(from, to)] : [(from, to), (to, from)]);
        }

        foreach ((int from, int to) in forbiddenArrows)
        {
            if (Obstacle(to, from) != ArrowReason.None)
            {
                forbiddenEdges.Add(Pair.Of(from, to));
            }
        }

        foreach (BnConstraint constraint in required)
        {
            Require(constraint);
        }

        CheckForCycle();
    }

    /// <summary>Each variable's tier, if it has one; null if none has.</summary>
    public int?[]? Tiers => Array.Exists(tierOf, tier => tier is not null) ? tierOf : null;

    public HashSet<Pair> RequiredEdges { get; } = [];

    /// <summary>Pairs that may be joined in neither direction.</summary>
    public HashSet<Pair> ForbiddenEdges =>
        HasPast || pairsInRow is not null ? field ??= [.. AllPairs().Where(ForbidsEdge)] : forbiddenEdges;

    public bool HasPast { get; }

    public int VariableCount => names.Count;

    /// <summary>
    /// Whether a variable is a column in an earlier row. It has no parents, and is not independent of the others like it.
    /// </summary>
    public bool IsPast(int variable) => headsOf[variable] is not null;

    public Pdag RequiredSkeleton() => Pdag.FromPairs(names.Count, RequiredEdges.Select(pair => (pair.Low, pair.High)));

    public bool ForbidsEdge(Pair pair) =>
        IsPast(pair.Low) || IsPast(pair.High)
            ? !AllowsArrow(pair.Low, pair.High) && !AllowsArrow(pair.High, pair.Low)
            : forbiddenEdges.Contains(pair) || pairsInRow?.Contains(pair) == false;

    public bool AllowsArrow(int from, int to) => Obstacle(from, to) == ArrowReason.None;

    /// <summary>What rules out the arrow, which is also the reason for the opposite one.</summary>
    public ArrowReason Obstacle(int from, int to) =>
        IsPast(to) ? ArrowReason.Time
        : headsOf[from] is { } heads ? (heads.Contains(to) ? ArrowReason.None : ArrowReason.Forbidden)
        : requiredArrows.Count > 0 && requiredArrows.Contains((to, from)) ? ArrowReason.Required
        : tierOf[from] > tierOf[to] ? ArrowReason.Tier
        : forbiddenArrows.Count > 0 && forbiddenArrows.Contains((from, to)) ? ArrowReason.Forbidden
        : ArrowReason.None;

    /// <summary>
    /// Directs every edge that may point only one way, required ones first. An edge whose one allowed direction would close
    /// a cycle stays undirected and is returned.
    /// </summary>
    public List<Conflict> Direct(Pdag graph)
    {
        List<(int From, int To, ArrowReason Reason)> arrows = [];
        for (int from = 0; from < graph.NodeCount; from++)
        {
            foreach (int to in graph.NeighboursOf(from))
            {
                if (Obstacle(to, from) is var reason and not ArrowReason.None)
                {
                    arrows.Add((from, to, reason));
                }
            }
        }

        // A run without knowledge need not compile the sort.
        return arrows.Count == 0 ? [] : DirectInTurn(graph, arrows);
    }

    private static BnException Contradiction(string message) => new("ContradictoryKnowledge", message);

    private IEnumerable<Pair> AllPairs() =>
        Enumerable.Range(0, names.Count).SelectMany(high => Enumerable.Range(0, high).Select(low => new Pair(low, high)));

    private List<Conflict> DirectInTurn(Pdag graph, List<(int From, int To, ArrowReason Reason)> arrows)
    {
        List<Conflict> conflicts = [];
        ArrowReason TurnOf((int From, int To, ArrowReason Reason) arrow) =>
            RequiredEdges.Contains(Pair.Of(arrow.From, arrow.To)) ? ArrowReason.None : arrow.Reason;
        foreach ((int from, int to, ArrowReason reason) in arrows.OrderBy(TurnOf))
        {
            if (!graph.TryDirect(from, to, reason))
            {
                conflicts.Add(new Conflict(new Triple(from, to, -1), ConflictReason.ClosesCycle));
            }
        }

        return conflicts;
    }

    private (int From, int To) Resolve(BnConstraint constraint)
    {
        if (EdgeType.Of(constraint.Kind).AllowsHiddenCause)
        {
            throw BnConstraint.Unsupported($"{constraint.From} {EdgeType.Of(constraint.Kind).Symbol} {constraint.To}");
        }

        int from = names.Resolve(constraint.From),
            to = names.Resolve(constraint.To);
        if (from == to)
        {
            throw new BnException("InvalidConstraint", $"'{constraint}' joins a variable to itself. Name two different variables.");
        }

        return (from, to);
    }

    private void Require(BnConstraint constraint)
    {
        if (constraint.Lag > 0)
        {
            throw LagKnowledge.NeedsLag(constraint);
        }

        (int from, int to) = Resolve(constraint);
        bool directed = constraint.Kind == EdgeKind.Directed;
        if (ForbidsEdge(Pair.Of(from, to)) || (directed && !AllowsArrow(from, to)))
        {
            throw Contradiction(
                Obstacle(from, to) switch
                {
                    ArrowReason.Required =>
                        $"The required arrows form a cycle: {names[to]} -> {names[from]} -> {names[to]}. Drop one of them.",
                    ArrowReason.Tier => $"'{constraint}' is required, but points into an earlier tier. Drop it or change the tiers.",
                    _ => $"'{constraint}' is both required and forbidden. Drop it from one of the lists.",
                }
            );
        }

        RequiredEdges.Add(Pair.Of(from, to));
        if (directed)
        {
            requiredArrows.Add((from, to));
        }
    }

    private void CheckForCycle()
    {
        if (RequiredEdges.Count < 3)
        {
            return;
        }

        Pdag graph = RequiredSkeleton();
        if (Direct(graph) is [{ Triple: (int from, int to, _) }, ..])
        {
            List<int> cycle = [to, from];
            while (cycle[^1] != to)
            {
                cycle.Add(graph.ParentsOf(cycle[^1]).ToArray().First(parent => parent == to || graph.WouldCloseCycle(parent, to)));
            }

            cycle.Reverse();
            throw Contradiction(
                $"The required arrows form a cycle: {string.Join(" -> ", cycle.Select(node => names[node]))}. Drop one of them."
            );
        }
    }
}
