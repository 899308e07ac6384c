using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scoring.Gaps;

namespace FastBns.Learning;

/// <summary>Finds columns that a DAG calls independent, though the few rows that observe both clearly say otherwise.</summary>
internal static class LostLinks
{
    // In nats, beyond the cost of the edge.
    private const double ClearGain = 10;

    /// <summary>Null if there are none.</summary>
    public static string? WarningFor(SparseLink[] links, int[][] dag, NameIndex names, PriorKnowledge knowledge)
    {
        int[][] children = Dag.ChildrenOf(dag);
        string[] lost =
        [
            .. links
                .Where(link => link.Gain > ClearGain && !knowledge.ForbidsEdge(Pair.Of(link.From, link.To)))
                .Where(link => !new BayesBall(dag, children, [link.From], _ => NodeState.Hidden).Reached.Contains(link.To))
                .Select(link => $"{Wording.Quote(names[link.From])} with {Wording.Quote(names[link.To])}"),
        ];
        return lost.Length == 0
            ? null
            : $"Gaps have cost the graph some edges. These go together in the few rows that have both: {Wording.List(lost, 3)}. "
                + "Join them with -Required, or use Invoke-PcStable -Robust, which tests each pair on its own rows.";
    }
}
