using System.Text.Json.Serialization;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>A way of learning a graph, with its settings: all that a graph, a bootstrap, a worker or a checkpoint needs of it.</summary>
[JsonDerivedType(typeof(PcLearner), nameof(PcStable))]
[JsonDerivedType(typeof(ScoreLearner), nameof(ScoreSearch))]
[JsonDerivedType(typeof(FciLearner), nameof(LearnerKind.Fci))]
internal abstract record Learner
{
    internal abstract int Threads { get; }

    /// <summary>Whether binned columns are taken as the measurements that they hold.</summary>
    internal bool UsesBinnedValues => View != MeasurementView.AsImported;

    internal abstract MeasurementView View { get; }

    internal abstract bool IsRobust { get; }

    /// <summary>
    /// The share of the rows in a replicate unless the user gives one; null to draw with replacement. A curve would follow a row that is
    /// drawn twice, and take that for evidence.
    /// </summary>
    internal virtual double? DefaultSubsample => IsRobust || View == MeasurementView.Curves ? Resampling.RobustSubsample : null;

    /// <summary>Whether it draws values for the gaps of a table.</summary>
    internal virtual bool DrawsGaps => false;

    internal abstract StatedKnowledge Knowledge { get; }

    internal abstract int Lag { get; }

    /// <summary>The chance that the screen of lags offers a column any lagged column that has nothing to do with it.</summary>
    internal abstract double ScreenAlpha { get; }

    /// <summary>Whether it weighs whole DAGs against each other, and so gains from being offered more lagged columns.</summary>
    internal virtual bool ComparesDags => false;

    /// <summary>Its public settings, which a graph shows.</summary>
    internal abstract object ShownSettings { get; }

    /// <summary>
    /// Every setting but the knowledge that can change a graph, and no other. Checkpoints hold a hash of this text, so it must stay the
    /// same.
    /// </summary>
    internal abstract string Fingerprint { get; }

    /// <summary>Checks the settings, and fills in those that follow from the data.</summary>
    public abstract Learner For(BnDataset dataset);

    /// <summary>The data as it takes it. A job that hands the data on, or fingerprints it, does this first.</summary>
    public virtual BnDataset Prepare(BnDataset dataset) => dataset;

    /// <summary>For a part of a larger job, which has no time limit of its own.</summary>
    public abstract Learner OnThreads(int threads);

    /// <summary>For a table that has the past in columns of its own, after some of the time limit was spent on making it.</summary>
    public abstract Learner ForTable(StatedKnowledge knowledge, TimeSpan spent);

    public BnGraph Learn(BnDataset dataset, RunOptions options) =>
        LaggedRun.Learn(dataset, this, options, static (table, learner, own) => learner.LearnRows(table, own));

    /// <summary>Takes the rows as independent.</summary>
    public abstract BnGraph LearnRows(BnDataset dataset, RunOptions options);

    /// <summary>Says why a graph from one of its runs joins each pair or not.</summary>
    public abstract BnEvidence[] Explain(EvidenceRequest request);

    /// <summary>The search that another machine runs a batch of; null if its work cannot be shared in that way.</summary>
    public virtual Walker? CreateWalker(BnDataset dataset, WorkerCrew crew) => null;

    protected static TimeSpan? LeftOf(TimeSpan? limit, TimeSpan spent) =>
        limit - spent <= TimeSpan.Zero ? TimeSpan.FromTicks(1) : limit - spent;
}
