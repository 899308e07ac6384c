using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Learning;

internal sealed record ScoreLearner(ScoreSettings Settings) : Learner
{
    internal override int Threads => Settings.Threads;

    internal override MeasurementView View => Settings.ScoreOptions.View;

    internal override bool IsRobust => Settings.Robust;

    internal override bool DrawsGaps => true;

    internal override StatedKnowledge Knowledge => new(Settings.Required, Settings.Forbidden, Settings.Tier);

    internal override object ShownSettings => Settings;

    internal override string Fingerprint =>
        FormattableString.Invariant($"{Settings.Score} {Settings.EquivalentSampleSize:R} {Settings.EdgePenalty:R} ")
        + FormattableString.Invariant($"{Settings.MaxParents} {Settings.Effort} {Settings.Seed}")
        + (Settings.Robust ? " Robust" : "");

    public override Learner For(BnDataset dataset) => new ScoreLearner(Settings.For(dataset));

    public override BnDataset Prepare(BnDataset dataset) => Settings.Prepare(dataset);

    public override Learner OnThreads(int threads) => new ScoreLearner(Settings with { Threads = threads, TimeLimit = null });

    public override BnGraph Learn(BnDataset dataset, RunOptions options) => new ScoreRun(dataset, Settings, options).Learn();

    public override BnEvidence[] Explain(EvidenceRequest request) =>
        [.. request.Pairs.Select(new ScoreEvidenceFinder(request, Settings).Explain)];
}
