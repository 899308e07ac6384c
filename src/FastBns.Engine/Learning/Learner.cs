using System.Text.Json.Serialization;
using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>A way of learning a graph, with its settings: all that a bootstrap, a worker or a checkpoint needs to know of it.</summary>
[JsonDerivedType(typeof(PcLearner), nameof(PcStable))]
[JsonDerivedType(typeof(ScoreLearner), nameof(ScoreSearch))]
internal abstract record Learner
{
    internal abstract int Threads { get; }

    /// <summary>Whether binned columns are taken as the measurements that they hold.</summary>
    internal abstract bool UsesBinnedValues { get; }

    /// <summary>The share of the rows in a replicate unless the user gives one; null to draw with replacement.</summary>
    internal virtual double? DefaultSubsample => null;

    /// <summary>Checks the settings, and fills in those that follow from the data.</summary>
    public abstract Learner For(BnDataset dataset);

    /// <summary>For a part of a larger job, which has no time limit of its own.</summary>
    public abstract Learner OnThreads(int threads);

    public abstract PriorKnowledge KnowledgeOf(NameIndex names);

    public abstract BnGraph Learn(BnDataset dataset, RunOptions options);
}

internal sealed record PcLearner(PcSettings Settings) : Learner
{
    internal override int Threads => Settings.Threads;

    internal override bool UsesBinnedValues => Settings.Test == IndependenceTest.Mixed;

    internal override double? DefaultSubsample => Settings.Robust ? Resampling.RobustSubsample : null;

    public override Learner For(BnDataset dataset) => new PcLearner(Settings.For(dataset));

    public override Learner OnThreads(int threads) => new PcLearner(Settings with { Threads = threads, TimeLimit = null });

    public override PriorKnowledge KnowledgeOf(NameIndex names) => Settings.KnowledgeOf(names);

    public override BnGraph Learn(BnDataset dataset, RunOptions options) => new PcRun(dataset, Settings, options).Learn();
}

internal sealed record ScoreLearner(ScoreSettings Settings) : Learner
{
    internal override int Threads => Settings.Threads;

    internal override bool UsesBinnedValues => Settings.Score == ScoreKind.Mixed;

    public override Learner For(BnDataset dataset) => new ScoreLearner(Settings.For(dataset));

    public override Learner OnThreads(int threads) => new ScoreLearner(Settings with { Threads = threads, TimeLimit = null });

    public override PriorKnowledge KnowledgeOf(NameIndex names) => Settings.KnowledgeOf(names);

    public override BnGraph Learn(BnDataset dataset, RunOptions options) => new ScoreRun(dataset, Settings, options).Learn();
}
