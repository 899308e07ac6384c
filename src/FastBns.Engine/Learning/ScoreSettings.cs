using System.Text.Json.Serialization;
using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scoring;
using static FastBns.SettingRules;

namespace FastBns;

/// <summary>The settings of a score search. Threads changes its speed and never its result.</summary>
public sealed record ScoreSettings
{
    internal const int UsualMaxParents = 12;

    // Straight lines bear many parents, and a search of a dense network passes through families larger than the true ones.
    internal const int RobustLinearMaxParents = 100;
    private const int RobustCurvedMaxParents = 24;

    private readonly int? statedMaxParents;

    /// <summary>The score; null for BDeu on categories, Bic on measurements, and Mixed where there are bins.</summary>
    public ScoreKind? Score { get; init; }

    /// <summary>
    /// The settings for real tables: the Flexible score where there are measurements, whole numbers with many values as measurements, and
    /// a search for parents that matter only together. A <see cref="Score"/> that is given wins.
    /// </summary>
    public bool Robust { get; init; }

    /// <summary>The weight of BDeu's prior, in rows.</summary>
    public double EquivalentSampleSize { get; init; } = 1;

    /// <summary>What each edge costs, in natural logarithms; null for ln(variables).</summary>
    public double? EdgePenalty { get; init; }

    /// <summary>
    /// The most parents of one node. Unless it is set, that is 12. With Robust and only measurements, it is 24, or 100 for Bic.
    /// </summary>
    public int MaxParents
    {
        get => statedMaxParents ?? UsualMaxParents;
        init => statedMaxParents = value;
    }

    /// <summary>How long to search, as a multiple of the usual. Zero stops at the first peak.</summary>
    public int Effort { get; init; } = 1;

    /// <summary>Decides the search's random choices.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use. No more run than there are cores.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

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

    /// <summary>When to give up the search and keep the best graph so far; null for no limit.</summary>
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

    internal ScoreOptions ScoreOptions =>
        new(Score ?? ScoreKind.BDeu, EquivalentSampleSize, EdgePenalty ?? 0, Seed) { MeetsAllPairs = Screened?.InRow is null };

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Score}{(Robust ? ", robust" : "")}, edge penalty {EdgePenalty:0.##}, seed {Seed}")
        + LagText(Lag, ", lag ");

    /// <summary>Checks the settings, and fills in those that follow from the data.</summary>
    internal ScoreSettings For(BnDataset dataset)
    {
        Check(EquivalentSampleSize is >= 1e-6 and <= 1e6, "EquivalentSampleSize must be from 0.000001 to 1,000,000, such as 1.");
        Check(EdgePenalty is null or (>= 0 and <= 1e6), "EdgePenalty must be from 0 to 1,000,000.");
        Check(MaxParents >= 0, "MaxParents must be 0 or more.");
        Check(Effort is >= 0 and <= 1_000_000, "Effort must be from 0 to 1,000,000.");
        Check(Threads >= 1, "Threads must be 1 or more.");
        CheckLag(Lag);
        Check(TimeLimit is null || TimeLimit > TimeSpan.Zero, "TimeLimit must be above zero.");
        if (Score == ScoreKind.BDeu && dataset.IsContinuous)
        {
            throw new BnException(
                "TestDoesNotFitData",
                $"BDeu needs categories, but '{dataset.Name}' is continuous. Use -Score Bic, or import it with -Bins or -Categorical *."
            );
        }

        return this with
        {
            Score = Score ?? UsualScoreOf(dataset),
            MaxParents = statedMaxParents ?? MaxParentsFor(dataset),
            EdgePenalty = EdgePenalty ?? PortableMath.Log(dataset.Variables.Count * (Lag + 1.0)),
        };
    }

    /// <summary>The limit where none is set.</summary>
    internal int MaxParentsFor(BnDataset dataset) =>
        !Robust || !dataset.IsContinuous ? UsualMaxParents
        : Score == ScoreKind.Bic ? RobustLinearMaxParents
        : RobustCurvedMaxParents;

    /// <summary>The data as the search takes it.</summary>
    internal BnDataset Prepare(BnDataset dataset) =>
        Robust && Score is null or ScoreKind.Flexible or ScoreKind.Mixed ? NumberLabels.AsMeasurements(dataset) : dataset;

    internal PriorKnowledge KnowledgeOf(NameIndex names) => Knowledge.Over(names);

    private ScoreKind UsualScoreOf(BnDataset dataset) =>
        Robust && Prepare(dataset) is { IsContinuous: true } or { HasBins: true } ? ScoreKind.Flexible
        : dataset.IsContinuous ? ScoreKind.Bic
        : dataset.HasBins ? ScoreKind.Mixed
        : ScoreKind.BDeu;
}
