using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>The probabilities of a node that no row observes, given all that each row does observe.</summary>
internal sealed class Guesses
{
    private readonly BnNetwork network;
    private readonly Observations data;
    private readonly int target;
    private readonly bool hasEmptyCombinations;

    public Guesses(BnNetwork network, Observations data, int target, InferenceOptions options)
    {
        this.network = network;
        this.data = data;
        this.target = target;
        hasEmptyCombinations = network.HasEmptyCombinations;
        Beliefs = new LevelBelief[data.RowCount];
        EmptyTablesOfRow = new int[hasEmptyCombinations ? data.RowCount : 0][];
        RowSolver solver = new(network, data, node => node == target, RowGoal.Marginals, options)
        {
            ReadsAllCliques = hasEmptyCombinations,
        };
        solver.Run(network.Tables, Read);
    }

    /// <summary>Null in a row that the network rules out.</summary>
    public LevelBelief?[] Beliefs { get; }

    /// <summary>The tables on whose combinations without rows each guess rests, or null.</summary>
    public int[]?[] EmptyTablesOfRow { get; }

    public static BnException Impossible(BnDataset dataset, IReadOnlyList<int> rows) =>
        new("ZeroProbability", $"The network gives probability zero to {Wording.Rows(rows)} of '{dataset.Name}'. {Query.PriorAdvice}");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Propagator run, int lanes)
    {
        Clique clique = Array.Find(run.Tree.Cliques, each => each.Node == target)!;
        ReadOnlySpan<double> marginal = run.MarginalOf(clique);
        for (int lane = 0; lane < run.Lanes; lane++)
        {
            if (((lanes >> lane) & 1) == 0)
            {
                continue;
            }

            double[] probabilities = new double[clique.Levels];
            for (int level = 0; level < clique.Levels; level++)
            {
                probabilities[level] = marginal[(level * run.Lanes) + lane];
            }

            Beliefs[run.RowOf(lane)] = double.IsFinite(run.LogEvidenceOf(lane)) ? new LevelBelief(probabilities) : null;
        }

        if (hasEmptyCombinations)
        {
            ReadEmptyTables(run, lanes);
        }
    }

    private void ReadEmptyTables(Propagator run, int lanes)
    {
        Dictionary<int, double>?[] sharesOfLane = new Dictionary<int, double>[run.Lanes];
        EmptyCombinations.ReadShares(network, run, (lane, node, share) => (sharesOfLane[lane] ??= [])[node] = share);
        for (int lane = 0; lane < run.Lanes; lane++)
        {
            if (((lanes >> lane) & 1) != 0 && sharesOfLane[lane] is { } shares)
            {
                int row = run.RowOf(lane);
                NodeState StateOf(int node) => data.IsGap(node, row) ? NodeState.Hidden : NodeState.Observed;
                EmptyTablesOfRow[row] = EmptyCombinations.TablesBehind(network, target, StateOf, shares);
            }
        }
    }
}
