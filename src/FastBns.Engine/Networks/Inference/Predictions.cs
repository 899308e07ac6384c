using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>One node's most probable level in every row. The node's own column is hidden from the inference.</summary>
internal sealed class Predictions
{
    private readonly BnNetworkNode target;
    private readonly int node;
    private readonly Observations data;
    private readonly Guesses guesses;

    public Predictions(BnNetwork network, string targetName, BnDataset dataset, InferenceOptions options)
    {
        node = network.Resolve(targetName);
        target = network.Nodes[node];
        data = new Observations(network, dataset, options.Warn, hidden: node);
        guesses = new Guesses(network, data, node, options);
        Caveats.Give(network, data, [node], guesses.EmptyTablesOfRow, "The prediction", options.Warn);
    }

    /// <summary>Set if some rows have no prediction.</summary>
    public BnException? Failure => guesses.ImpossibleRows is [_, ..] rows ? Guesses.Impossible(data.Dataset!, rows) : null;

    public IEnumerable<BnPrediction> Rows()
    {
        BnVariable? own = data.VariableOf(node);
        DiscreteColumn? actual = own is null ? null : Observations.Recode(own, target);
        for (int row = 0; row < data.RowCount; row++)
        {
            int level = guesses.Levels[row];
            yield return new BnPrediction
            {
                Row = row + 1,
                Predicted = level == Guesses.None ? null : target.Levels[level],
                Probability = level == Guesses.None ? null : guesses.Probabilities[row],
                Actual = actual?[row] < target.Levels.Count ? target.Levels[actual[row]] : own?.TextOf(row),
            };
        }
    }
}
