using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>Prior knowledge in a run with lags. The columns are numbered by name, and tiers order only what is in one row.</summary>
internal sealed class LagKnowledge
{
    private readonly NameIndex names;
    private readonly StatedKnowledge ofRow;
    private readonly HashSet<Pair> requiredInRow;

    // A lag of zero stands for every lag.
    private readonly HashSet<(int Cause, int Lag, int Effect)> forbidden = [];

    /// <exception cref="BnException">It contradicts itself, or requires a longer lag than the run has.</exception>
    public LagKnowledge(StatedKnowledge stated, NameIndex names, int lag)
    {
        this.names = names;
        foreach (BnConstraint edge in stated.Forbidden.Where(edge => edge.Lag != 0))
        {
            forbidden.Add((names.Resolve(edge.From), edge.Lag ?? 0, names.Resolve(edge.To)));
            if (edge is { Kind: EdgeKind.Undirected, Lag: null })
            {
                forbidden.Add((names.Resolve(edge.To), 0, names.Resolve(edge.From)));
            }
        }

        foreach (BnConstraint edge in stated.Required.Where(edge => edge.Lag > 0))
        {
            Require(edge, lag);
        }

        bool IsInRow(BnConstraint edge) => edge.Lag is null or 0;
        ofRow = new StatedKnowledge(
            [.. stated.Required.Where(IsInRow)],
            [.. stated.Forbidden.Where(edge => IsInRow(edge) && names.Resolve(edge.From) != names.Resolve(edge.To))],
            stated.Tiers
        );
        requiredInRow = ofRow.Over(names).RequiredEdges;
    }

    public HashSet<(int Cause, int Lag, int Effect)> Required { get; } = [];

    public static BnException NeedsLag(BnConstraint edge) =>
        new("ContradictoryKnowledge", $"'{edge}' is required, but reaches further back than -Lag allows. Pass -Lag {edge.Lag} or more.");

    public bool Allows(int cause, int lag, int effect) =>
        !forbidden.Contains((cause, lag, effect)) && !forbidden.Contains((cause, 0, effect));

    /// <summary>The knowledge for a table in which each past column is a variable of its own.</summary>
    /// <param name="links">The only arrows that may come from the past, besides the required ones.</param>
    /// <param name="pairsInRow">Likewise for the edges within the row; null for all.</param>
    public StatedKnowledge Unrolled(IEnumerable<(int Cause, int Lag, int Effect)> links, IEnumerable<Pair>? pairsInRow = null)
    {
        BnConstraint ArrowOf((int Cause, int Lag, int Effect) link) =>
            new(new LaggedName(names[link.Cause], link.Lag).ToString(), names[link.Effect]);
        BnConstraint EdgeOf(Pair pair) => new(names[pair.Low], names[pair.High], EdgeKind.Undirected);
        return ofRow with
        {
            Required = [.. ofRow.Required, .. Required.Order().Select(ArrowOf)],
            Screened = new ScreenedLinks(
                [.. links.Union(Required).Order().Select(ArrowOf)],
                pairsInRow?.Union(requiredInRow).Order().Select(EdgeOf).ToArray()
            ),
        };
    }

    private void Require(BnConstraint edge, int mostLag)
    {
        (int Cause, int Lag, int Effect) link = (names.Resolve(edge.From), edge.Lag!.Value, names.Resolve(edge.To));
        if (link.Lag > mostLag)
        {
            throw NeedsLag(edge);
        }

        if (!Allows(link.Cause, link.Lag, link.Effect))
        {
            throw new BnException("ContradictoryKnowledge", $"'{edge}' is both required and forbidden. Drop it from one of the lists.");
        }

        Required.Add(link);
    }
}
