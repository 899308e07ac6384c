using FastBns.Counting;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Skeleton;
using static FastBns.SettingRules;

namespace FastBns.Learning;

internal sealed record PcLearner(PcSettings Settings) : Learner
{
    internal override int Threads => Settings.Threads;

    internal override MeasurementView View => Settings.TestOptions.View;

    internal override bool IsRobust => Settings.Robust;

    internal override StatedKnowledge Knowledge => Settings.Knowledge;

    internal override int Lag => Settings.Lag;

    internal override double ScreenAlpha => Settings.Alpha;

    internal override object ShownSettings => Settings;

    internal override string Fingerprint =>
        FormattableString.Invariant($"{Settings.Alpha:R} {Settings.MaxDepth} {Settings.Test} {Settings.DegreesOfFreedom} ")
        + FormattableString.Invariant($"{Settings.MinRowsPerCell:R} {Settings.MinRowsPerDf:R} {Settings.Collider} {Settings.SkeletonOnly}")
        + (Settings.Robust ? " Robust" : "")
        + LagText(Lag, " Lag ");

    public override Learner For(BnDataset dataset) => new PcLearner(Settings.For(dataset));

    public override Learner OnThreads(int threads) => new PcLearner(Settings with { Threads = threads, TimeLimit = null });

    public override Learner ForTable(StatedKnowledge knowledge, TimeSpan spent) =>
        new PcLearner(Settings with { Lag = 0, Knowledge = knowledge, TimeLimit = LeftOf(Settings.TimeLimit, spent) });

    public override BnGraph LearnRows(BnDataset dataset, RunOptions options) => new PcRun(dataset, Settings, options).Learn();

    public override BnEvidence[] Explain(EvidenceRequest request) => new PcEvidenceFinder(request, Settings).Explain();

    public override Walker CreateWalker(BnDataset dataset, WorkerCrew crew) =>
        Models.WalkerOf(
            Models.Create(dataset.VariablesByName(), Settings.TestOptions, new CountingOptions()),
            new WalkContext(Settings.SearchOptionsWith(Settings.KnowledgeOf(NameIndex.Of(dataset)), dataset), crew)
        );
}
