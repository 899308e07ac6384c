using FastBns.Checks;
using FastBns.Data;
using FastBns.Inference;

namespace FastBns.Fitting;

/// <summary>The settings that a user gave for fitting. What is null follows from the graph and the data.</summary>
internal sealed record FitRequest
{
    public NetworkModel? Model { get; init; }

    public bool? Robust { get; init; }

    public double? Prior { get; init; }

    public bool? EM { get; init; }

    /// <summary>When EM stops and keeps its last step.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>A graph that was learned for a real table is fitted for one, unless the request says otherwise.</summary>
    public BnNetwork Fit(BnGraph graph, BnDataset dataset, InferenceOptions options)
    {
        SettingRules.Check(TimeLimit is null || TimeLimit > TimeSpan.Zero, "TimeLimit must be above zero.");
        BnNetwork FitRows(BnGraph own, BnDataset table) => FitWithoutLags(own, table, options);
        BnNetwork network = graph.Lag > 0 ? LaggedFitter.Fit(graph, dataset, FitRows) : FitRows(graph, dataset);
        if (graph.Lag > 0 && network.Settings!.Robust && dataset != graph.Dataset)
        {
            RegressionFitter.WarnOfSlips(graph, dataset, options.Warn);
        }

        if (graph.Lag > 0 && dataset != graph.Dataset && ShortSeries.DescribeBias(dataset) is { } bias)
        {
            options.Warn(bias);
        }

        return dataset.Timeline is { } timeline ? network.With(network.Nodes, frame: timeline.Frame) : network;
    }

    private BnNetwork FitWithoutLags(BnGraph graph, BnDataset dataset, InferenceOptions options)
    {
        bool isRobust = Robust ?? (graph.View == MeasurementView.Curves || graph.ScoreSettings is { Robust: true });
        if (Model == NetworkModel.Regression || (Model is null && isRobust))
        {
            return new RegressionFitter(graph, dataset, this with { Robust = isRobust }, options).Fit();
        }

        return EM == true
            ? ExpectationMaximization.Fit(graph, dataset, Prior ?? 0, options, TimeLimit)
            : TableFitter.Fit(graph, dataset, Prior ?? 0, options.Warn);
    }
}
