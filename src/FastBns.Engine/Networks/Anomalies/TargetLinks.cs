namespace FastBns.Anomalies;

/// <summary>
/// How well each cell is linked to a time at which the target was unusual. A fault reaches the target through its descendants, so each of
/// them that stayed normal weakens the link.
/// </summary>
internal sealed class TargetLinks
{
    // A variable passes a fault on in full if it is this surprising, or as surprising as the target.
    private const double FullPass = 2;

    // Added to both sides of that comparison, since a fault can pass through a variable and hardly show.
    private const double Slack = 0.5;

    // A category can be no more surprising than its level is rare, so one row in ten will do.
    private const double BarOfCategory = 1;

    // A weaker link changes no order that matters.
    private const double LeastShare = 1e-3;

    private readonly BnNetwork network;
    private readonly NodeCells[] cells;
    private readonly Causes causes;
    private readonly Link[]?[] links;
    private readonly double bar;

    public TargetLinks(BnNetwork network, int target, NodeCells[] cells, Causes causes, int[] pasts, CancellationToken cancellation)
    {
        this.network = network;
        this.cells = cells;
        this.causes = causes;
        NodeCells own = cells[target];
        bool[] isAncestor = causes.AncestorsOf(target);
        links = Array.ConvertAll(isAncestor, each => each ? new Link[pasts.Length] : null);
        int[] upwards = [.. causes.Order.Where(node => isAncestor[node]).Reverse()];
        bar = own.Range.IsNumeric ? Surprise.BarAmong(pasts.Length) : BarOfCategory;
        for (int row = pasts.Length - 1; row >= 0; row--)
        {
            cancellation.ThrowIfCancellationRequested();

            // Where the target has a gap, it may or may not have been unusual.
            double surprise = own.IsObserved(row) ? Surprise.Of(own.Deviations[row]) : bar / 2;
            WasUnusual |= surprise >= bar;
            Offer(target, row, new Link(Math.Max(surprise, LeastShare), 1));

            // Only an edge that is taken against its arrow can call for a further pass.
            for (bool isChanged = true; isChanged;)
            {
                isChanged = false;
                foreach (int node in upwards)
                {
                    isChanged |= PassOn(node, row, pasts[row]);
                }
            }
        }
    }

    /// <summary>Whether the target went further than chance takes it in so many rows.</summary>
    public bool WasUnusual { get; }

    /// <summary>
    /// A cell's own score, less what the link loses. The harmonic mean keeps it under twice the target's surprise, and keeps the order of
    /// the causes of one spike.
    /// </summary>
    public double Weigh(int node, int row, double score)
    {
        Link link = links[node]![row];
        double passed = score * Math.Max(link.Share, LeastShare),
            target = Math.Max(link.TargetSurprise, LeastShare);
        return Math.Min(passed, 2 * passed * target / (passed + target));
    }

    public bool LeadsToUnusualTarget(int node, int row) => links[node]![row].Strength >= bar;

    /// <summary>Whether it changed the link of a node in the same row that has had its turn.</summary>
    private bool PassOn(int node, int row, int past)
    {
        Link link = links[node]![row];
        if (link.Share < LeastShare)
        {
            return false;
        }

        if (cells[node].IsObserved(row))
        {
            double surprise = Surprise.Of(cells[node].Deviations[row]);
            link = link with { Share = link.Share * Math.Min(1, (surprise + Slack) / (Math.Min(link.TargetSurprise, FullPass) + Slack)) };
        }

        bool isChanged = false;
        foreach (int cause in causes.PossibleOf(node))
        {
            // The first row stands in for those before it, since a table may begin in the middle of a fault.
            int lag = Math.Min(network.Nodes[cause].Lag, past),
                present = causes.PresentOf(cause);
            if (Offer(present, row - lag, link))
            {
                isChanged |= lag == 0 && network.TopologicalRanks[present] > network.TopologicalRanks[node];
            }
        }

        return isChanged;
    }

    private bool Offer(int node, int row, Link link)
    {
        bool isStronger = link.Strength > links[node]![row].Strength;
        if (isStronger)
        {
            links[node]![row] = link;
        }

        return isStronger;
    }

    /// <param name="TargetSurprise">How unusual the target was where the path ends.</param>
    /// <param name="Share">How much of a fault the path lets through.</param>
    private readonly record struct Link(double TargetSurprise, double Share)
    {
        public double Strength => TargetSurprise * Share;
    }
}
