using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Inference;

/// <summary>
/// How much of an answer rests on combinations of parents that had no rows. A table's share is the probability, given all that is known,
/// that its parents are in such a combination.
/// </summary>
internal static class EmptyCombinations
{
    /// <summary>An answer gets a warning if the shares of the tables that it uses add up to this.</summary>
    public const double LeastShare = 0.05;

    private const string Cure = "Tables need more rows for so many parents and levels.";

    /// <summary>Tells of each table's share in each lane of a run, where it is above zero. All cliques must be up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ReadShares(BnNetwork network, Propagator run, Action<int, int, double> takeShareOfLaneAndNode)
    {
        foreach (Clique clique in run.Tree.Cliques)
        {
            foreach (Factor factor in clique.Factors)
            {
                BnNetworkNode node = network.Nodes[factor.Node];
                if (node.IsEmptyCombination is not { } isEmpty)
                {
                    continue;
                }

                ReadOnlySpan<double> marginal = run.MarginalOf(clique, factor);
                for (int lane = 0; lane < run.Lanes; lane++)
                {
                    double share = 0;
                    for (int cell = 0, start = run.StartOf(factor, lane), levels = node.Levels.Count; cell < factor.Offsets.Length; cell++)
                    {
                        share += isEmpty[(start + factor.Offsets[cell]) / levels] ? marginal[(cell * run.Lanes) + lane] : 0;
                    }

                    if (share > 0)
                    {
                        takeShareOfLaneAndNode(lane, factor.Node, share);
                    }
                }
            }
        }
    }

    /// <summary>The tables with a share that a target uses, if their shares add up to <see cref="LeastShare"/>; otherwise none.</summary>
    public static int[] TablesBehind(BnNetwork network, int target, Func<int, NodeState> stateOf, Dictionary<int, double> shares)
    {
        if (shares.Values.Sum() < LeastShare)
        {
            return [];
        }

        int[] used = [.. new BayesBall(network.ParentNumbers, network.ChildNumbers, [target], stateOf).Tables.Where(shares.ContainsKey)];
        return used.Sum(node => shares[node]) < LeastShare ? [] : used;
    }

    /// <summary>What a query's warning should say, or null.</summary>
    public static string? Describe(Query query, Dictionary<int, double> shares)
    {
        string[] tables =
        [
            .. query
                .OpenTargets.SelectMany(target => TablesBehind(query.Network, target, node => query.States[node], shares))
                .Distinct()
                .OrderByDescending(node => Math.Round(shares[node], 9))
                .ThenBy(node => node)
                .Select(node => $"{Wording.Quote(query.Network.Nodes[node].Name)} ({Wording.Percent(shares[node])} of the answer)"),
        ];
        return tables.Length == 0
            ? null
            : $"This answer rests on combinations of parents that had no rows, for {Wording.List(tables, 3)}. {Cure}";
    }

    /// <summary>What the warning about a dataset's rows should say, or null.</summary>
    /// <param name="network">The network.</param>
    /// <param name="tablesOfRow">For each row, the tables on whose empty combinations it rests, or null.</param>
    /// <param name="subject">What to call the answer.</param>
    public static string? Describe(BnNetwork network, int[]?[] tablesOfRow, string subject)
    {
        int[] rows = [.. Enumerable.Range(0, tablesOfRow.Length).Where(row => tablesOfRow[row] is [_, ..])];
        IEnumerable<string> names = rows.SelectMany(row => tablesOfRow[row]!)
            .CountBy(node => node)
            .OrderByDescending(table => table.Value)
            .ThenBy(table => table.Key)
            .Select(table => network.Nodes[table.Key].Name);
        return rows.Length == 0
            ? null
            : $"{subject} rests on combinations of the parents of {Wording.Names(names, 3)} that had no rows, "
                + $"in {Wording.Number(rows.Length)} of {Wording.Count(tablesOfRow.Length, "row")} ({Wording.Rows(rows)}). {Cure}";
    }
}
