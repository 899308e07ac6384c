using System.Runtime.CompilerServices;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>The most probable joint levels of each row's gaps in some nodes, given all that the row observes.</summary>
internal sealed class JointGuesses
{
    private readonly int[]?[] levels;
    private readonly bool[] isImpossible;

    public JointGuesses(BnNetwork network, Observations data, int[] nodes, InferenceOptions options)
    {
        levels = new int[network.Nodes.Count][];
        isImpossible = new bool[data.RowCount];
        foreach (int node in nodes)
        {
            levels[node] = new int[data.RowCount];
        }

        new RowSolver(network, data, node => levels[node] is not null, RowGoal.JointLevels, options).Run(network.Tables, Read);
        ImpossibleRows = [.. Enumerable.Range(0, data.RowCount).Where(row => isImpossible[row])];
        EmptyTablesOfRow = FindEmptyTables(network, data);
    }

    /// <summary>The rows that the network rules out, whatever their gaps hold.</summary>
    public int[] ImpossibleRows { get; }

    /// <summary>The tables in which each row's guesses fall on a combination of parents that had no rows, or null.</summary>
    public int[]?[] EmptyTablesOfRow { get; }

    public int LevelOf(int node, int row) => levels[node]![row];

    private int[]?[] FindEmptyTables(BnNetwork network, Observations data)
    {
        int[]?[] tablesOfRow = new int[network.HasEmptyCombinations ? data.RowCount : 0][];
        for (int node = 0; node < network.Nodes.Count; node++)
        {
            if (network.Nodes[node].IsEmptyCombination is not { } isEmpty)
            {
                continue;
            }

            for (int row = 0; row < data.RowCount; row++)
            {
                if (GuessedCellOf(network, data, node, row) is >= 0 and int cell && isEmpty[cell / network.Nodes[node].Levels.Count])
                {
                    tablesOfRow[row] = [.. tablesOfRow[row] ?? [], node];
                }
            }
        }

        return tablesOfRow;
    }

    /// <summary>The cell of a node's table that a filled row is in, or -1 if its family had nothing to fill or still has a gap.</summary>
    private int GuessedCellOf(BnNetwork network, Observations data, int node, int row)
    {
        int cell = 0;
        bool hasGuess = false;
        foreach (int member in network.Families[node])
        {
            bool isGap = data.IsGap(member, row);
            if (isGap && !data.IsEmpty(member, row))
            {
                return -1;
            }

            hasGuess |= isGap;
            cell = (cell * data[member]!.LevelCount) + (isGap ? LevelOf(member, row) : data[member]![row]);
        }

        return hasGuess ? cell : -1;
    }

    /// <summary>Goes back through the cliques, so that each node's level is chosen once those of its separator are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Propagator run, int lanes)
    {
        Clique[] cliques = run.Tree.Cliques;
        int[] chosen = new int[cliques.Length];
        for (int lane = 0; lane < run.Lanes; lane++)
        {
            if (((lanes >> lane) & 1) == 0)
            {
                continue;
            }

            int row = run.RowOf(lane);
            isImpossible[row] |= !double.IsFinite(run.LogEvidenceOf(lane));
            for (int rank = cliques.Length - 1; rank >= 0 && cliques[rank].IsMaximized; rank--)
            {
                int cell = 0;
                foreach (int later in cliques[rank].Separator)
                {
                    cell = (cell * cliques[later].Levels) + chosen[later];
                }

                chosen[rank] = run.BestLevelOf(cliques[rank], cell, lane);
                levels[cliques[rank].Node]?[row] = chosen[rank];
            }
        }
    }
}
