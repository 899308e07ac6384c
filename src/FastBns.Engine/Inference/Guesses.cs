using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>The most probable level for each gap of some nodes, given all that its row observes.</summary>
internal sealed class Guesses
{
    /// <summary>The level of a gap in a row that the network rules out.</summary>
    public const int None = -1;

    // Of levels this close, the first is taken, so that rounding does not decide.
    private const double Tie = 1e-12;

    private readonly int[]?[] levels;
    private readonly double[]?[] probabilities;

    public Guesses(BnNetwork network, Observations data, int[] nodes, bool keepsProbabilities, InferenceOptions options)
    {
        levels = new int[network.Nodes.Count][];
        probabilities = new double[network.Nodes.Count][];
        foreach (int node in nodes)
        {
            levels[node] = new int[data.RowCount];
            probabilities[node] = keepsProbabilities ? new double[data.RowCount] : null;
        }

        new RowSolver(network, data, node => levels[node] is not null, RowGoal.Marginals, options).Run(network.Tables, Read);
        ImpossibleRows =
        [
            .. nodes
                .Where(node => levels[node]!.Contains(None))
                .SelectMany(node => Enumerable.Range(0, data.RowCount).Where(row => levels[node]![row] == None))
                .Distinct()
                .Order(),
        ];
    }

    public int[] ImpossibleRows { get; }

    public static BnException Impossible(BnDataset dataset, IReadOnlyList<int> rows) =>
        new(
            "ZeroProbability",
            $"The network gives probability zero to {(rows.Count == 1 ? "row" : "rows")} "
                + $"{Wording.List(rows.Select(row => FormattableString.Invariant($"{row + 1}")), 5)} of '{dataset.Name}'. {Query.PriorAdvice}"
        );

    public int LevelOf(int node, int row) => levels[node]![row];

    public double ProbabilityOf(int node, int row) => probabilities[node]![row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Propagator run, int lanes)
    {
        foreach (Clique clique in run.Tree.Cliques)
        {
            if (levels[clique.Node] is not { } chosen)
            {
                continue;
            }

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

                chosen[run.RowOf(lane)] = double.IsFinite(run.LogEvidenceOf(lane)) ? best : None;
                probabilities[clique.Node]?[run.RowOf(lane)] = marginal[(best * run.Lanes) + lane];
            }
        }
    }
}
