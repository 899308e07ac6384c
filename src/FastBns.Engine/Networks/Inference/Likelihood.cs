using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>The probability of what each row observes, given the rows before it if the network has lags.</summary>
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
        BnVariable[] covered = [.. Enumerable.Range(0, network.PresentNodes.Count()).Select(data.VariableOf).OfType<BnVariable>()];
        string[] leftOut = [.. data.Dataset!.Variables.Except(covered).Select(variable => variable.Name), .. unreadColumns ?? []];
        if (leftOut.Length > 0)
        {
            options.Warn(
                $"{Wording.Quote(network.Name)} lacks {Wording.Names(leftOut, 5)}, so the result leaves out "
                    + $"{Wording.Count(leftOut.Length, "column")} and cannot be compared with one that covers more. "
                    + "Give the graph a node for each, even without edges, or use Import-BnDataset -ExcludeColumn."
            );
        }

        (double[] Logs, double? Error) LogsOf(Observations rows) =>
            InferenceRoute.Choose(
                network,
                () => (ByTables(network, rows, options), null),
                () => ByRegressions(new HybridRows(network, rows, sampling ?? Sampling.WhereNeeded, options), rows.RowCount)
            );
        (double[] logs, double? error) = LogsOf(data);
        if (network.Lag > 0)
        {
            (double[] ofPast, double? pastError) = LogsOf(new Observations(network, dataset, _ => { }, hidesPresent: true));
            logs = [.. logs.Zip(ofPast, (whole, past) => whole - past)];
            error = (error ?? pastError) is null ? null : double.Hypot(error ?? 0, pastError ?? 0);
        }

        return Enumerable.Range(0, logs.Length).Where(row => !double.IsFinite(logs[row])).ToArray() is [_, ..] impossible
            ? throw Guesses.Impossible(dataset, impossible)
            : new BnNetworkFit
            {
                Name = network.Name,
                VariableCount = covered.Length,
                LogLikelihood = logs.Sum(),
                RowCount = logs.Length,
                ParameterCount = network.PresentNodes.Sum(node => node.ParameterCount),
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
