using FastBns.Data;
using FastBns.Graphs;
using static FastBns.SettingRules;

namespace FastBns.Learning;

internal sealed record ScoreLearner(ScoreSettings Settings) : Learner
{
    internal override int Threads => Settings.Threads;

    internal override MeasurementView View => Settings.ScoreOptions.View;

    internal override bool IsRobust => Settings.Robust;

    internal override bool DrawsGaps => true;

    internal override StatedKnowledge Knowledge => Settings.Knowledge;

    internal override int Lag => Settings.Lag;

    // The score has the last word, so the screen is lenient.
    internal override double ScreenAlpha => 0.5;

    internal override bool ComparesDags => true;

    internal override object ShownSettings => Settings;

    internal override string Fingerprint =>
        FormattableString.Invariant($"{Settings.Score} {Settings.EquivalentSampleSize:R} {Settings.EdgePenalty:R} ")
        + FormattableString.Invariant($"{Settings.MaxParents} {Settings.Effort} {Settings.Seed}")
        + (Settings.Robust ? " Robust" : "")
        + LagText(Lag, " Lag ");

    public override Learner For(BnDataset dataset) => new ScoreLearner(Settings.For(dataset));

    public override BnDataset Prepare(BnDataset dataset) => Settings.Prepare(dataset);

    public override Learner OnThreads(int threads) => new ScoreLearner(Settings with { Threads = threads, TimeLimit = null });

    public override Learner ForTable(StatedKnowledge knowledge, TimeSpan spent) =>
        new ScoreLearner(Settings with { Lag = 0, Knowledge = knowledge, TimeLimit = LeftOf(Settings.TimeLimit, spent) });

    public override BnGraph LearnRows(BnDataset dataset, RunOptions options) => new ScoreRun(dataset, Settings, options).Learn();

    public override BnEvidence[] Explain(EvidenceRequest request) =>
        [.. request.Pairs.Select(new ScoreEvidenceFinder(request, Settings).Explain)];
}
