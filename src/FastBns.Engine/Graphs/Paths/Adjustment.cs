namespace FastBns.Graphs;

/// <summary>
/// The generalized adjustment criterion of Perković, Textor, Kalisch and Maathuis (2018), for one treatment and one outcome.
/// A set is valid if it holds nothing that a causal path leads to, and blocks every other path. In a PAG, a path counts as causal
/// if it may be.
/// </summary>
internal sealed class Adjustment
{
    private readonly MarkedGraph completed;
    private readonly Walk forbidden;
    private readonly PossibleEffects? inPag;
    private readonly int treatment;
    private readonly int outcome;

    public Adjustment(CausalDiagram diagram, int treatment, int outcome, IReadOnlySet<int> unobserved, int[]? given = null)
    {
        completed = diagram.Completed;
        this.treatment = treatment;
        this.outcome = outcome;
        MarkedGraph dag = diagram.Dag;
        inPag = diagram.IsPag ? new PossibleEffects(diagram.Drawn, treatment) : null;
        HashSet<int> onCausalPath = inPag?.Between(outcome) ?? Between(dag, treatment, outcome);
        forbidden = inPag?.Below(onCausalPath) ?? dag.Descendants(onCausalPath);
        bool BeginsCausalPath(Step step) => step.From == treatment && step.IsToChild && onCausalPath.Contains(step.To);
        OnCausalPath = onCausalPath;
        Sets = new SeparatorSearch(
            dag,
            treatment,
            outcome,
            node => !forbidden.Reaches(node) && !unobserved.Contains(node),
            step => BeginsCausalPath(step) || BeginsCausalPath(step.Back),
            given
        );
    }

    /// <summary>
    /// The nodes that carry the effect, with the outcome; none if there is no effect. Like <see cref="Sets"/>, it holds for every DAG
    /// of a CPDAG only if there is no <see cref="UndirectedStart"/>, and of a PAG only if there is no <see cref="InvisibleStart"/>.
    /// </summary>
    public IReadOnlySet<int> OnCausalPath { get; }

    /// <summary>The valid sets. The one nearest to the outcome is the optimal set of Henckel, Perković and Maathuis (2022).</summary>
    public SeparatorSearch Sets { get; }

    /// <summary>Whether a causal path leads to the node, so that no valid set holds it.</summary>
    public bool Forbids(int node) => forbidden.Reaches(node);

    /// <summary>
    /// A path that may be causal and begins with an undirected edge, which leaves no valid set; else null. It is enough to look at
    /// those that have no shortcut after their first step, and meet no parent of the treatment (Perković, Kalisch and Maathuis, 2017).
    /// </summary>
    public List<Step>? UndirectedStart()
    {
        HashSet<int> parents = [.. completed.ParentsOf(treatment)];
        bool MayBeCausal(Step? arrival, Step step) =>
            arrival is not { } last
                ? step.IsUndirected
                : step.FromMark == EdgeMark.Tail
                    && !parents.Contains(step.To)
                    && (last.From == treatment || (last.From != step.To && !completed.AreAdjacent(last.From, step.To)));
        return new Walk(completed, [treatment], MayBeCausal, looksBack: true).PathTo(outcome);
    }

    /// <summary>In a PAG, a path that may be causal and whose first edge may be confounded, which leaves no valid set; else null.</summary>
    public List<Step>? InvisibleStart() => inPag?.InvisibleStart(outcome);

    private static HashSet<int> Between(MarkedGraph dag, int treatment, int outcome)
    {
        Walk aboveOutcome = dag.Ancestors(outcome);
        return [.. dag.Descendants(treatment).Nodes.Where(node => node != treatment && aboveOutcome.Reaches(node))];
    }
}
