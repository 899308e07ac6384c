using FastBns.Graphs;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Gives the one warning that says what an answer owes to the losses of fitting.</summary>
internal static class Caveats
{
    /// <param name="query">The question.</param>
    /// <param name="emptyShares">See <see cref="EmptyCombinations"/>.</param>
    /// <param name="warn">Takes the warning.</param>
    public static void Give(Query query, Dictionary<int, double> emptyShares, Action<string> warn) =>
        Give(
            LostStructure.Describe(query.Network, query.OpenTargets, query.States, "This answer"),
            EmptyCombinations.Describe(query, emptyShares),
            warn
        );

    /// <param name="network">The network.</param>
    /// <param name="data">The rows.</param>
    /// <param name="targets">The nodes whose gaps were guessed.</param>
    /// <param name="emptyTablesOfRow">For each row, the tables on whose empty combinations it rests, or null.</param>
    /// <param name="subject">What to call the answer, such as "The prediction".</param>
    /// <param name="warn">Takes the warning.</param>
    public static void Give(
        BnNetwork network,
        Observations data,
        int[] targets,
        int[]?[] emptyTablesOfRow,
        string subject,
        Action<string> warn
    )
    {
        NodeState StateOf(int node) =>
            data.GapCount(node) == 0 ? NodeState.Observed
            : data.GapCount(node) == data.RowCount ? NodeState.Hidden
            : NodeState.Either;
        Give(
            LostStructure.Describe(network, targets, [.. Enumerable.Range(0, network.Nodes.Count).Select(StateOf)], subject),
            EmptyCombinations.Describe(network, emptyTablesOfRow, subject),
            warn
        );
    }

    private static void Give(List<string> sentences, string? ofEmptyCombinations, Action<string> warn)
    {
        if (ofEmptyCombinations is not null)
        {
            sentences.Add(ofEmptyCombinations);
        }

        if (sentences.Count > 0)
        {
            warn(string.Join(' ', sentences));
        }
    }
}
