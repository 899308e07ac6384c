using FastBns.Learning;

namespace FastBns;

/// <summary>Learns the structure of a Bayesian network.</summary>
public static class PcStable
{
    /// <summary>Learns the CPDAG of a dataset.</summary>
    /// <exception cref="BnException">The settings do not fit the data or each other.</exception>
    public static BnGraph Learn(BnDataset dataset, PcSettings? settings = null, CancellationToken cancellation = default) =>
        new PcLearner(settings ?? new PcSettings()).Learn(dataset, new RunOptions { Cancellation = cancellation });
}
