using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>One node's distribution in every row. The node's own column is hidden from the inference.</summary>
internal sealed class Predictions
{
    private readonly BnNetwork network;
    private readonly BnNetworkNode target;
    private readonly int node;
    private readonly Observations data;

    // Where only the rows after the data are predicted, their places and their one number.
    private readonly int[]? nextRows;
    private readonly int nextRowNumber;

    // A category has the first, and a measurement the second. A row that the network rules out has neither.
    private readonly LevelBelief?[] levels;
    private readonly BnDistribution?[] distributions;

    public Predictions(
        BnNetwork network,
        string targetName,
        BnDataset dataset,
        InferenceOptions options,
        Sampling? sampling = null,
        double confidence = BnDistribution.UsualConfidence,
        Horizon horizon = Horizon.SameRow
    )
    {
        if (horizon == Horizon.NextRow)
        {
            nextRowNumber = dataset.RowCount + 1;
            (dataset, nextRows) = Forecasts.WithNextRows(dataset, network);
        }

        this.network = network;
        node = network.Resolve(targetName);
        target = network.Nodes[node];
        data = new Observations(network, dataset, options.Warn, hidden: node, hidesPresent: horizon != Horizon.SameRow);
        levels = new LevelBelief[data.RowCount];
        distributions = new BnDistribution[data.RowCount];
        int[]?[] emptyTablesOfRow = InferenceRoute.Choose(
            network,
            () => PredictByTables(options),
            () => PredictByRegressions(new HybridRows(network, data, sampling ?? Sampling.WhereNeeded, options), confidence)
        );
        Caveats.Give(network, data, [node], emptyTablesOfRow, "The prediction", options.Warn);
        WarnOfChanges(options.Warn);
    }

    /// <summary>Set if some rows have no prediction.</summary>
    public BnException? Failure =>
        Enumerable.Range(0, data.RowCount).Where(row => levels[row] is null && distributions[row] is null).ToArray() is [_, ..] rows
            ? Guesses.Impossible(data.Dataset!, rows)
            : null;

    public IEnumerable<BnPrediction> Rows()
    {
        BnVariable? own = nextRows is null ? data.VariableOf(node) : null;
        Timeline? timeline = data.Dataset!.Timeline;
        DiscreteColumn? actual = own is null ? null : Observations.Recode(own, target);
        double[]? numbers = own is not null && target.IsContinuous ? Observations.NumbersOf(own) : null;
        Totals? totals = target.IsContinuous ? timeline?.Totals.GetValueOrDefault(data.VariableOf(node)?.Name ?? "") : null;
        bool isChange = target.IsContinuous && network.Frame?.Differenced.Contains(target.Column) == true;
        foreach (int row in nextRows ?? Enumerable.Range(0, data.RowCount))
        {
            int number = nextRows is null ? data.Dataset.NumberOf(row) : nextRowNumber;
            double baseline = timeline?.BaselineOf(target.Column, row) ?? 0,
                actualNumber = numbers is null ? double.NaN : timeline?.Restored(target.Column, row, numbers[row]) ?? numbers[row];
            string? text = !target.IsContinuous && actual?[row] < target.LevelCount ? target.Levels[actual[row]] : own?.TextOf(row);
            if (isChange)
            {
                // A change says nothing of the value without the one before.
                baseline += totals?.Before[row] ?? double.NaN;
                actualNumber = totals?.Values[row] ?? double.NaN;
                text = double.IsNaN(actualNumber) ? null : Interval.TextOf(actualNumber);
            }

            BnPrediction prediction = target.IsContinuous
                ? new BnPrediction(number, double.IsNaN(baseline) ? null : distributions[row], text, actualNumber, baseline)
                : new BnPrediction(number, target.Levels, levels[row], text);
            prediction.Time = timeline?.TimeOf(row);
            prediction.Series = timeline?.Series?[row];
            yield return prediction;
        }
    }

    private void WarnOfChanges(Action<string> warn)
    {
        if (network.Frame?.Differenced.Contains(target.Column) != true)
        {
            return;
        }

        string name = Wording.Quote(target.Column);
        if (!target.IsContinuous)
        {
            warn($"The bins of {name} are those of its change in each step. Fit the network with -Robust to predict its value.");
        }
        else if (nextRows is null ? Rows().All(row => row.Mean is null) : Rows().Any(row => row.Mean is null))
        {
            warn($"The network knows only the change of {name}, so it predicts nothing without the value in the row before. Add that.");
        }
    }

    private int[]?[] PredictByTables(InferenceOptions options)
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
