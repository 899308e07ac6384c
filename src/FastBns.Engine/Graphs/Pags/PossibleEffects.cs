namespace FastBns.Graphs;

/// <summary>What a treatment may cause in a PAG, which is whatever it reaches without meeting an arrowhead from the front.</summary>
internal sealed class PossibleEffects
{
    private readonly MarkedGraph pag;
    private readonly int treatment;

    // The treatment causes no node that has an arrowhead into it, nor any cause of one. Only prior knowledge lets a path reach those.
    private readonly HashSet<int> ruledOut;

    public PossibleEffects(MarkedGraph pag, int treatment)
    {
        this.pag = pag;
        this.treatment = treatment;
        IEnumerable<int> intoTreatment = pag.StepsFrom(treatment).Where(step => step.FromMark == EdgeMark.Arrow).Select(step => step.To);
        ruledOut = [.. pag.Ancestors(intoTreatment).Nodes.Except(pag.Descendants(treatment).Nodes), treatment];
    }

    /// <summary>The nodes that may carry the effect, with the outcome; none if there is no effect.</summary>
    public HashSet<int> Between(int outcome)
    {
        Walk below = Below([treatment]),
            above = new(pag, [outcome], (_, step) => step.To != treatment && MayBeCausal(step.Back));
        return [.. below.Nodes.Where(node => node != treatment && above.Reaches(node))];
    }

    /// <summary>What these nodes may cause, if the treatment causes them.</summary>
    public Walk Below(IEnumerable<int> nodes) => new(pag, nodes, (_, step) => MayBeCausal(step));

    /// <summary>A path to the outcome that may be causal and does not begin with a visible arrow; null if the PAG is amenable.</summary>
    public List<Step>? InvisibleStart(int outcome) =>
        new Walk(pag, [treatment], (arrival, step) => MayBeCausal(step) && (arrival is not null || !IsVisible(step))).PathTo(outcome);

    private bool MayBeCausal(Step step) => step.FromMark != EdgeMark.Arrow && !ruledOut.Contains(step.To);

    /// <summary>
    /// An arrow is visible if a node that is not joined to its head points into its tail, directly or through colliders that are parents of
    /// the head (Zhang, 2008). A hidden cause of both ends would have joined that node to the head.
    /// </summary>
    private bool IsVisible(Step edge)
    {
        if (!edge.IsToChild)
        {
            return false;
        }

        HashSet<int> parents = [.. pag.ParentsOf(edge.To)];
        bool PointsBack(Step? arrival, Step step) =>
            arrival is { } last ? last.CollidesWith(step) && parents.Contains(step.From) : step.FromMark == EdgeMark.Arrow;
        return new Walk(pag, [edge.From], PointsBack).Nodes.Any(node => node != edge.To && !pag.AreAdjacent(node, edge.To));
    }
}
