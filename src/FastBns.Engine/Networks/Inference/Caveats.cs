using FastBns.Data;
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
            [
                .. LostStructure.Describe(query.Network, query.OpenTargets, query.States, "This answer"),
                .. OfTime(query),
                .. OfAdjustments(query.Network),
            ],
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

    /// <summary>What the numbers of every answer are, where the import changed them.</summary>
    public static IEnumerable<string> OfAdjustments(BnNetwork network)
    {
        if (network.Frame is { Baselines.Count: > 0 })
        {
            yield return "Its numbers are without the trends and cycles that were removed from the data.";
        }

        if (network.Frame is { Differenced: [_, ..] differenced })
        {
            yield return $"The numbers of {Wording.Names(differenced, 4)} are changes in each step.";
        }
    }

    /// <summary>A question has no row, so it has no past but what it gives, and no time.</summary>
    private static IEnumerable<string> OfTime(Query query)
    {
        BnNetwork network = query.Network;
        if (network.Lag > 0)
        {
            NodeState StateOf(int node) => query.States[node];
            int[] present = Array.FindAll(query.OpenTargets, node => network.Nodes[node].Lag == 0);
            bool ActsNow(int node) => network.ChildNumbers[node].Any(child => network.Nodes[child].Lag == 0);
            IEnumerable<int> open = new BayesBall(network.ParentNumbers, network.ChildNumbers, present, StateOf).Reached.Where(node =>
                network.Nodes[node].Lag > 0 && query.Levels[node] < 0 && ActsNow(node)
            );
            if (open.Order().Select(node => network.Nodes[node].Name).ToArray() is [_, ..] names)
            {
                (string were, string them) = names.Length == 1 ? ("was", "it") : ("were", "them");
                yield return $"This answer is rough, since it depends on {Wording.Names(names, 4)}, which {were} not given. "
                    + $"Add {them} to -Given, or use Get-BnPrediction, which takes {them} from the data.";
            }
        }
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
