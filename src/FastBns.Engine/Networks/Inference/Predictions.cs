using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>One node's distribution in every row. The node's own column is hidden from the inference.</summary>
internal sealed class Predictions
{
    private readonly BnNetworkNode target;
    private readonly int node;
    private readonly Observations data;

    // A category has the first, and a measurement the second. A row that the network rules out has neither.
    private readonly LevelBelief?[] levels;
    private readonly BnDistribution?[] distributions;

    public Predictions(
        BnNetwork network,
        string targetName,
        BnDataset dataset,
        InferenceOptions options,
        Sampling? sampling = null,
        double confidence = BnDistribution.UsualConfidence
    )
    {
        node = network.Resolve(targetName);
        target = network.Nodes[node];
        data = new Observations(network, dataset, options.Warn, hidden: node);
        levels = new LevelBelief[data.RowCount];
        distributions = new BnDistribution[data.RowCount];
        int[]?[] emptyTablesOfRow = InferenceRoute.Choose(
            network,
            () => PredictByTables(network, options),
            () => PredictByRegressions(new HybridRows(network, data, sampling ?? Sampling.WhereNeeded, options), confidence)
        );
        Caveats.Give(network, data, [node], emptyTablesOfRow, "The prediction", options.Warn);
    }

    /// <summary>Set if some rows have no prediction.</summary>
    public BnException? Failure =>
        Enumerable.Range(0, data.RowCount).Where(row => levels[row] is null && distributions[row] is null).ToArray() is [_, ..] rows
            ? Guesses.Impossible(data.Dataset!, rows)
            : null;

    public IEnumerable<BnPrediction> Rows()
    {
        BnVariable? own = data.VariableOf(node);
        DiscreteColumn? actual = own is null ? null : Observations.Recode(own, target);
        double[]? numbers = own is not null && target.IsContinuous ? Observations.NumbersOf(own) : null;
        for (int row = 0; row < data.RowCount; row++)
        {
            string? text = !target.IsContinuous && actual?[row] < target.LevelCount ? target.Levels[actual[row]] : own?.TextOf(row);
            yield return target.IsContinuous
                ? new BnPrediction(row + 1, distributions[row], text, numbers?[row] ?? double.NaN)
                : new BnPrediction(row + 1, target.Levels, levels[row], text);
        }
    }

    private int[]?[] PredictByTables(BnNetwork network, InferenceOptions options)
    {
        Guesses guesses = new(network, data, node, options);
        guesses.Beliefs.CopyTo(levels, 0);
        return guesses.EmptyTablesOfRow;
    }

    private int[]?[] PredictByRegressions(HybridRows rows, double confidence)
    {
        rows.ForEach((row, own) =>
        {
            Belief? belief = own.BeliefsOf([node])?[0];
            levels[row] = belief as LevelBelief;
            distributions[row] = (belief as ValueBelief)?.Summarize(target, confidence);
        });
        return [];
    }
}
