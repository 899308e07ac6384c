using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;

namespace FastBns.Questions;

/// <summary>What to adjust for. The constructor refuses a question that has no answer, and says what prevents one.</summary>
internal sealed class AdjustmentQuestion
{
    private readonly CausalDiagram diagram;
    private readonly Adjustment adjustment;
    private readonly string treatment;
    private readonly string outcome;

    public AdjustmentQuestion(BnGraph graph, string treatment, string outcome, IEnumerable<string> unobserved, Action<string> warn)
    {
        const string Asker = "Get-BnAdjustmentSet";
        if (UnrolledGraph.IsNeeded(graph, [treatment, outcome]))
        {
            UnrolledGraph unrolled = new(graph, Asker, unobserved);
            graph = unrolled.ForAdjustment(treatment, outcome, []);
            treatment = unrolled.NameOf(treatment);
            outcome = unrolled.NameOf(outcome);
            unobserved = [];
        }

        diagram = graph.DiagramFor(Asker);
        int from = graph.Names.Resolve(treatment),
            to = graph.Names.Resolve(outcome);
        this.treatment = graph.Names[from];
        this.outcome = graph.Names[to];
        HashSet<int> hidden = graph.UnobservedWith(unobserved);
        if (from == to)
        {
            throw new BnException("RepeatedVariable", "The treatment and the outcome are the same node. Name two different ones.");
        }

        if (hidden.Contains(from) || hidden.Contains(to))
        {
            throw NoSet($"'{(hidden.Contains(from) ? this.treatment : this.outcome)}' is itself unobserved.");
        }

        adjustment = new Adjustment(diagram, from, to, hidden);
        GraphCaveats caveats = new(graph, diagram, warn);
        caveats.CheckAncestorsOf([from, to]);
        caveats.CheckDirectionsAt(adjustment.OnCausalPath.Append(from).ToHashSet());
        string noEffect = NoEffect(graph, this.treatment, this.outcome);
        CheckThatSetExists(noEffect);
        if (adjustment.OnCausalPath.Count == 0)
        {
            warn(noEffect);
        }
    }

    public BnAdjustmentSet Optimal() => SetOf(adjustment.Sets.NearestToY()!);

    /// <summary>Each is found when it is asked for, since there can be very many.</summary>
    public IEnumerable<BnAdjustmentSet> Minimal(CancellationToken cancellation) => adjustment.Sets.MinimalSets(cancellation).Select(SetOf);

    public static string NoEffect(BnGraph graph, string treatment, string outcome) =>
        graph switch
        {
            { FciSettings: not null } =>
                $"FCI found no way for {Wording.Quote(treatment)} to cause {Wording.Quote(outcome)}. That is no proof of no effect: "
                    + "a weak link, few rows or one wrong mark can hide one.",
            { IsPag: true } =>
                $"The graph says that {Wording.Quote(treatment)} is no cause of {Wording.Quote(outcome)}, so there is no effect.",
            _ => $"The graph has no path of arrows from {Wording.Quote(treatment)} to {Wording.Quote(outcome)}, "
                + "so it says that there is no effect.",
        };

    /// <summary>Why a PAG cannot tell an effect, from a path that may be causal and does not begin with a visible arrow.</summary>
    public static string WhyUntold(CausalDiagram diagram, List<Step> path)
    {
        string edge = diagram.TextOf(path[..1]),
            start = path.Count > 1 ? $", which begins the path {diagram.TextOf(path)}," : "";
        return path[0] switch
        {
            { IsToChild: true } => $"the arrow {edge}{start} may be confounded, since nothing rules out a hidden cause of both ends.",
            { ToMark: EdgeMark.Arrow } => $"the edge {edge}{start} may be due to a hidden cause, in part or in whole.",
            _ => $"the edge {edge}{start} may point the other way, or be due to a hidden cause.",
        };
    }

    /// <summary>The error for such a path.</summary>
    public static BnException Untold(CausalDiagram diagram, List<Step> path)
    {
        string treatment = diagram.Names[path[0].From],
            next = diagram.Names[path[0].To];
        return new BnException(
            "NoAdjustmentSet",
            $"The effect of '{treatment}' on '{diagram.Names[path[^1].To]}' cannot be told from this graph: {WhyUntold(diagram, path)} "
                + $"Learn with a cause of '{treatment}' that acts on '{next}' only through it, and put that in an earlier -Tier. "
                + "Or, if you know the common causes, name them in Get-BnEffect -Adjust or draw a graph without circles with New-BnGraph."
        );
    }

    /// <summary>The error for a path from the treatment to the outcome that no valid set blocks.</summary>
    public static BnException Unblockable(CausalDiagram diagram, List<Step> open, string cure = "Measure a common cause on it.")
    {
        string treatment = diagram.Names[open[0].From],
            reason = !diagram.IsPag && open.TrueForAll(step => step.IsToParent)
                ? $"the graph implies {string.Join(" <- ", open.Select(step => diagram.Names[step.To]).Prepend(treatment))}, "
                    + "so it says that the effect runs the other way."
                : $"the path {diagram.TextOf(open)} cannot be blocked by observed nodes without spoiling the estimate. {cure}";
        return NoSet(treatment, diagram.Names[open[^1].To], reason);
    }

    private BnAdjustmentSet SetOf(int[] nodes) => new(treatment, outcome, Array.ConvertAll(nodes, node => diagram.Names[node]));

    private void CheckThatSetExists(string noEffect)
    {
        if (adjustment.UndirectedStart() is { } undecided)
        {
            string path = undecided.Count > 1 ? $", so the path {diagram.TextOf(undecided)} may be causal or not" : "";
            throw NoSet(
                $"the edge {diagram.TextOf(undecided[..1])} has no direction{path}. "
                    + "Direct it with Edit-BnGraph -Add, or learn with -Required or -Tier."
            );
        }

        if (adjustment.InvisibleStart() is { } invisible)
        {
            throw Untold(diagram, invisible);
        }

        if (adjustment.Sets.UnblockablePath() is { } open)
        {
            throw diagram.IsPag && adjustment.OnCausalPath.Count == 0
                ? NoSet($"the path {diagram.TextOf(open)} relates them, and no observed nodes block it. {noEffect}")
                : Unblockable(diagram, open);
        }
    }

    private BnException NoSet(string reason) => NoSet(treatment, outcome, reason);

    private static BnException NoSet(string treatment, string outcome, string reason) =>
        new("NoAdjustmentSet", $"No set of variables gives the effect of '{treatment}' on '{outcome}': {reason}");
}
