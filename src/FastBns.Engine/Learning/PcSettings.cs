using System.Text.Json.Serialization;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Skeleton;
using static FastBns.SettingRules;

namespace FastBns;

/// <summary>The settings of PC-stable. Threads, GroupSize, Search and Granularity change its speed and never its result.</summary>
public sealed record PcSettings
{
    private readonly double? alpha;
    private readonly DegreesOfFreedom? degreesOfFreedom;
    private readonly ColliderRule? collider;

    /// <summary>
    /// For real tables: a test without power removes no edge, and the work at a node is bounded. It also changes the defaults of
    /// Alpha, Test, DegreesOfFreedom and Collider.
    /// </summary>
    public bool Robust { get; init; }

    /// <summary>A pair counts as independent when its p-value is above this: 0.05, or 0.005 when robust.</summary>
    public double Alpha
    {
        get => alpha ?? (Robust ? 0.005 : 0.05);
        init => alpha = value;
    }

    /// <summary>The largest conditioning set; null for no limit.</summary>
    public int? MaxDepth { get; init; }

    /// <summary>The most threads to use. No more run than there are cores.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The work done on each visit to an entry of the pool.</summary>
    public int GroupSize { get; init; } = 6;

    /// <summary>The order in which sets are tried.</summary>
    public SearchStrategy Search { get; init; }

    /// <summary>What the threads share out.</summary>
    public Granularity Granularity { get; init; }

    /// <summary>The test; null for G² on categories and Fisher's z on measurements, or when robust, Mixed where there are bins.</summary>
    public IndependenceTest? Test { get; init; }

    /// <summary>How a table's degrees of freedom are counted: Adjusted, or Expected when robust.</summary>
    public DegreesOfFreedom DegreesOfFreedom
    {
        get => degreesOfFreedom ?? (Robust ? DegreesOfFreedom.Expected : DegreesOfFreedom.Adjusted);
        init => degreesOfFreedom = value;
    }

    /// <summary>With fewer rows than this per cell of the table, a pair counts as independent.</summary>
    public double MinRowsPerCell { get; init; }

    /// <summary>With fewer rows than this per degree of freedom, a pair counts as independent.</summary>
    public double MinRowsPerDf { get; init; }

    /// <summary>How colliders are judged: Sepset, or Conservative when robust.</summary>
    public ColliderRule Collider
    {
        get => collider ?? (Robust ? ColliderRule.Conservative : ColliderRule.Sepset);
        init => collider = value;
    }

    /// <summary>Leaves every edge undirected, but for those that prior knowledge directs.</summary>
    public bool SkeletonOnly { get; init; }

    /// <summary>Causes may be up to this many rows earlier. Zero takes the rows as independent.</summary>
    public int Lag { get; init; }

    /// <summary>Edges that the graph must have.</summary>
    public IReadOnlyList<BnConstraint> Required
    {
        get;
        init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<BnConstraint>([]);

    /// <summary>Edges that the graph must not have.</summary>
    public IReadOnlyList<BnConstraint> Forbidden
    {
        get;
        init => field = ReadableList.Of([.. value]);
    } = ReadableList.Of<BnConstraint>([]);

    /// <summary>Lists of names, earliest first. No arrow points into an earlier tier.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Tier
    {
        get;
        init => field = CopyOf(value);
    } = ReadableList.Of<IReadOnlyList<string>>([]);

    /// <summary>When to give up the search and keep the last finished depth; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>See <see cref="StatedKnowledge.Screened"/>. Workers on other machines need them too.</summary>
    [JsonInclude]
    internal ScreenedLinks? Screened { get; init; }

    internal StatedKnowledge Knowledge
    {
        get => new(Required, Forbidden, Tier) { Screened = Screened };
        init
        {
            Required = value.Required;
            Forbidden = value.Forbidden;
            Tier = value.Tiers;
            Screened = value.Screened;
        }
    }

    internal TestOptions TestOptions => new(Test ?? IndependenceTest.GSquared, Alpha, DegreesOfFreedom, MinRowsPerCell, MinRowsPerDf);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Test}, alpha {Alpha}, {Collider} colliders{(Robust ? ", robust" : "")}") + LagText(Lag, ", lag ");

    /// <summary>Checks the settings, and names the test if none was asked for.</summary>
    internal PcSettings For(BnDataset dataset)
    {
        Check(Alpha is > 0 and < 1, "Alpha must be above 0 and below 1, such as 0.05.");
        Check(MaxDepth is null or >= 0, "MaxDepth must be 0 or more.");
        Check(Threads >= 1 && GroupSize >= 1, "Threads and GroupSize must be 1 or more.");
        Check(
            double.IsFinite(MinRowsPerCell + MinRowsPerDf) && Math.Min(MinRowsPerCell, MinRowsPerDf) >= 0,
            "MinRowsPerCell and MinRowsPerDf must be 0 or more."
        );
        CheckLag(Lag);
        Check(TimeLimit is null || TimeLimit > TimeSpan.Zero, "TimeLimit must be above zero.");
        Check(
            !dataset.IsContinuous || MinRowsPerCell + MinRowsPerDf == 0,
            "MinRowsPerCell and MinRowsPerDf apply to categories only. Leave them out for Fisher's z."
        );
        return this with { Test = TestFor(dataset, Test ?? (Robust && dataset.HasBins ? IndependenceTest.Mixed : null)) };
    }

    internal PriorKnowledge KnowledgeOf(NameIndex names) => Knowledge.Over(names);

    internal SearchOptions SearchOptionsWith(PriorKnowledge knowledge, BnDataset? dataset)
    {
        Presence? presence = dataset is null ? null : Presence.Of(dataset.VariablesByName());
        return new SearchOptions
        {
            Search = Search,
            Granularity = Granularity,
            GroupSize = GroupSize,
            MaxDepth = Math.Min(MaxDepth ?? int.MaxValue, Robust ? WorkBound.MaxDepth : int.MaxValue),
            Rules = presence is null && knowledge.Tiers is null ? null : new SetRules(knowledge.Tiers, presence),
            IsRobust = Robust,
            Past = knowledge.HasPast ? new PastCauses(knowledge) : null,
            Required = knowledge.RequiredEdges,
            Forbidden = knowledge.ForbiddenEdges,
        };
    }

    /// <summary>The test to use, after checking that it fits the data.</summary>
    private static IndependenceTest TestFor(BnDataset dataset, IndependenceTest? requested)
    {
        IndependenceTest test = requested ?? (dataset.IsContinuous ? IndependenceTest.FisherZ : IndependenceTest.GSquared);
        if (test is IndependenceTest.Mixed or IndependenceTest.Flexible || dataset.IsContinuous == (test == IndependenceTest.FisherZ))
        {
            return test;
        }

        throw new BnException(
            "TestDoesNotFitData",
            dataset.IsContinuous
                ? $"{test} needs categories, but '{dataset.Name}' is continuous. "
                    + "Use -Test FisherZ, or import it with -Bins or -Categorical *."
                : $"FisherZ needs measurements, but '{dataset.Name}' is categorical. "
                    + $"Use -Test {(dataset.HasBins ? "Mixed" : "GSquared")}, or import it with -Continuous *."
        );
    }
}
