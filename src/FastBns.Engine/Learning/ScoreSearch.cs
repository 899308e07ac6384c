using FastBns.Learning;

namespace FastBns;

/// <summary>Learns the structure of a Bayesian network by searching for the DAG with the best score.</summary>
public static class ScoreSearch
{
    /// <summary>Learns the CPDAG of a dataset.</summary>
    /// <exception cref="BnException">The settings do not fit the data or each other.</exception>
    public static BnGraph Learn(BnDataset dataset, ScoreSettings? settings = null, CancellationToken cancellation = default) =>
        new ScoreLearner(settings ?? new ScoreSettings()).Learn(dataset, new RunOptions { Cancellation = cancellation });
}
