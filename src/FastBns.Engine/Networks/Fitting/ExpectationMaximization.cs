using FastBns.Data;
using FastBns.Inference;
using FastBns.Learning;
using FastBns.Networks;

namespace FastBns.Fitting;

/// <summary>Fits a network's tables to rows with gaps, by counting each row in every cell that it may be in, by its probability.</summary>
internal static class ExpectationMaximization
{
    private const int MostSteps = 500;

    // The fit ends when no count, over the rows, moves by more than this.
    private const double Tolerance = 1e-6;

    // A combination of parents with fewer expected rows counts as having none.
    private const double FewestRows = 0.5;

    // Counts are integers of this unit, so that the order of the rows and the threads cannot change their sums.
    private const double Unit = 1.0 / (1L << 36);

    /// <summary>The start has no zeros, since no step could lift one.</summary>
    public static BnNetwork Fit(BnGraph graph, BnDataset dataset, double prior, InferenceOptions options, TimeSpan? timeLimit = null)
    {
        using Deadline deadline = new(timeLimit, options.Cancellation);
        BnNetwork start = TableFitter.Fit(graph, dataset, Math.Max(prior, 1), options.Warn);
        Observations data = new(start, dataset, options.Warn);
        RowSolver solver = new(start, data, _ => true, RowGoal.Likelihood, options with { Progress = null, Cancellation = deadline.Token });
        long[][] observed = [.. start.Nodes.Select((_, node) => ObservedCounts(start, data, node))],
            last = observed,
            shown = observed;
        double[][] tables = start.Tables;
        long[][] CountsOf(bool needsOwnLevel)
        {
            long[][] counts = Array.ConvertAll(observed, table => table.ToArray());
            solver.Run(tables, (run, lanes) => AddExpected(run, lanes, data, counts, needsOwnLevel));
            return counts;
        }

        int steps = 0;
        deadline.Arm();
        try
        {
            double change = double.PositiveInfinity;
            for (; steps < MostSteps && change > Tolerance; steps++)
            {
                long[][] counts = CountsOf(needsOwnLevel: false);
                tables = [.. counts.Select((table, node) => TableOf(table, prior, start.Nodes[node].Levels.Count))];
                change = counts.Zip(last, (now, before) => now.Zip(before, (a, b) => Math.Abs(a - b)).Max()).Max() * Unit / data.RowCount;
                last = counts;
                options.Progress?.Invoke(
                    Math.Max((double)steps / MostSteps, Math.Log(Math.Clamp(change, Tolerance, 1)) / Math.Log(Tolerance))
                );
            }

            // A row without the node's own level adds to its counts only what the table already says.
            shown = CountsOf(needsOwnLevel: true);
            if (change > Tolerance)
            {
                options.Warn(
                    $"EM had not settled after {MostSteps} steps, since the rows say little about some tables. A larger -Prior steadies it."
                );
            }
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            options.Warn(OutOfTimeAfter(steps));
        }

        return start.With(
            start.Nodes.Select((node, number) =>
                node.With(tables[number], [.. shown[number].Chunk(node.Levels.Count).Select(counts => counts.Sum() * Unit < FewestRows)])
            ),
            new BnFitSettings { Prior = prior, EM = true }
        );
    }

    public static string OutOfTimeAfter(int steps) =>
        $"The time limit ended EM after {Wording.Count(steps, "step")}, so gaps may still bias the fit, and another run may differ. "
        + "Raise -TimeLimit.";

    private static long[] ObservedCounts(BnNetwork network, Observations data, int node)
    {
        long[] counts = new long[network.Tables[node].Length];
        for (int row = 0; row < data.RowCount; row++)
        {
            if (data.CellOf(node, row) is >= 0 and int cell)
            {
                counts[cell] += (long)(1 / Unit);
            }
        }

        return counts;
    }

    private static void AddExpected(Propagator run, int lanes, Observations data, long[][] counts, bool needsOwnLevel)
    {
        foreach (Clique clique in run.Tree.Cliques)
        {
            foreach (Factor factor in clique.Factors)
            {
                ReadOnlySpan<double> marginal = run.MarginalOf(clique, factor);
                for (int lane = 0; lane < run.Lanes; lane++)
                {
                    bool isOpen = ((lanes >> lane) & 1) != 0 && data.CellOf(factor.Node, run.RowOf(lane)) < 0;
                    isOpen &= !(needsOwnLevel && data.IsGap(factor.Node, run.RowOf(lane)));
                    for (int cell = 0, start = run.StartOf(factor, lane); isOpen && cell < factor.Offsets.Length; cell++)
                    {
                        if ((long)Math.Round(marginal[(cell * run.Lanes) + lane] / Unit) is > 0 and long count)
                        {
                            Interlocked.Add(ref counts[factor.Node][start + factor.Offsets[cell]], count);
                        }
                    }
                }
            }
        }
    }

    private static double[] TableOf(long[] counts, double prior, int levels)
    {
        double[] table = Array.ConvertAll(counts, count => (count * Unit) + prior);
        Distributions.Normalize(table, levels);
        return table;
    }
}
