using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>The most probable level of a node that no row observes, given all that each row does observe.</summary>
internal sealed class Guesses
{
    /// <summary>The level in a row that the network rules out.</summary>
    public const int None = -1;

    // Of levels this close, the first is taken, so that rounding does not decide.
    private const double Tie = 1e-12;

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
        Levels = new int[data.RowCount];
        Probabilities = new double[data.RowCount];
        EmptyTablesOfRow = new int[hasEmptyCombinations ? data.RowCount : 0][];
        RowSolver solver = new(network, data, node => node == target, RowGoal.Marginals, options)
        {
            ReadsAllCliques = hasEmptyCombinations,
        };
        solver.Run(network.Tables, Read);
        ImpossibleRows = [.. Enumerable.Range(0, data.RowCount).Where(row => Levels[row] == None)];
    }

    public int[] Levels { get; }

    public double[] Probabilities { get; }

    public int[] ImpossibleRows { get; }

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

            int best = 0;
            for (int level = 1; level < clique.Levels; level++)
            {
                best = marginal[(level * run.Lanes) + lane] > marginal[(best * run.Lanes) + lane] + Tie ? level : best;
            }

            Levels[run.RowOf(lane)] = double.IsFinite(run.LogEvidenceOf(lane)) ? best : None;
            Probabilities[run.RowOf(lane)] = marginal[(best * run.Lanes) + lane];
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
