using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>The probability of what each row observes.</summary>
internal static class Likelihood
{
    /// <param name="network">The network.</param>
    /// <param name="dataset">The rows.</param>
    /// <param name="options">How to run.</param>
    /// <param name="unreadColumns">Columns of the dataset's file that were not read, since the network lacks them.</param>
    /// <param name="sampling">For the gaps that regressions cannot sum out exactly.</param>
    public static BnNetworkFit Measure(
        BnNetwork network,
        BnDataset dataset,
        InferenceOptions options,
        string[]? unreadColumns = null,
        Sampling? sampling = null
    )
    {
        Observations data = new(network, dataset, options.Warn);
        BnVariable[] covered = [.. Enumerable.Range(0, network.Nodes.Count).Select(data.VariableOf).OfType<BnVariable>()];
        string[] leftOut = [.. data.Dataset!.Variables.Except(covered).Select(variable => variable.Name), .. unreadColumns ?? []];
        if (leftOut.Length > 0)
        {
            options.Warn(
                $"{Wording.Quote(network.Name)} lacks {Wording.Names(leftOut, 5)}, so the result leaves out "
                    + $"{Wording.Count(leftOut.Length, "column")} and cannot be compared with one that covers more. "
                    + "Give the graph a node for each, even without edges, or use Import-BnDataset -ExcludeColumn."
            );
        }

        (double[] logs, double? error) = InferenceRoute.Choose(
            network,
            () => (ByTables(network, data, options), null),
            () => ByRegressions(new HybridRows(network, data, sampling ?? Sampling.WhereNeeded, options), data.RowCount)
        );
        return Enumerable.Range(0, logs.Length).Where(row => !double.IsFinite(logs[row])).ToArray() is [_, ..] impossible
            ? throw Guesses.Impossible(dataset, impossible)
            : new BnNetworkFit
            {
                Name = network.Name,
                VariableCount = covered.Length,
                LogLikelihood = logs.Sum(),
                RowCount = logs.Length,
                ParameterCount = network.Nodes.Sum(node => node.ParameterCount),
                StandardError = error,
            };
    }

    private static double[] ByTables(BnNetwork network, Observations data, InferenceOptions options)
    {
        double[] logs = new double[data.RowCount];
        for (int node = 0; node < network.Nodes.Count; node++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            double[] table = Array.ConvertAll(network.Tables[node], Math.Log);
            for (int row = 0; row < logs.Length; row++)
            {
                logs[row] += data.CellOf(node, row) is >= 0 and int cell ? table[cell] : 0;
            }
        }

        new RowSolver(network, data, _ => false, RowGoal.Likelihood, options).Run(network.Tables, (run, lanes) =>
        {
            for (int lane = 0; lane < run.Lanes; lane++)
            {
                logs[run.RowOf(lane)] += ((lanes >> lane) & 1) == 0 ? 0 : run.LogEvidenceOf(lane);
            }
        });
        return logs;
    }

    private static (double[] Logs, double? Error) ByRegressions(HybridRows rows, int rowCount)
    {
        (double Log, double? Variance)[] results = new (double, double?)[rowCount];
        rows.ForEach((row, own) => results[row] = own.LogLikelihood());
        double[] variances = [.. results.Select(result => result.Variance).OfType<double>()];
        return ([.. results.Select(result => result.Log)], variances.Length == 0 ? null : Math.Sqrt(variances.Sum()));
    }
}
