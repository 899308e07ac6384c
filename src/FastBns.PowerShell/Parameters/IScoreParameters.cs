using FastBns.Data;

namespace FastBns.PowerShell.Parameters;

/// <summary>The parameters of a score search, which two cmdlets declare.</summary>
internal interface IScoreParameters
{
    ScoreKind? Score { get; }

    double EquivalentSampleSize { get; }

    double? EdgePenalty { get; }

    int MaxParents { get; }

    int Effort { get; }

    long Seed { get; }

    int Threads { get; }

    object[]? Required { get; }

    object[]? Forbidden { get; }

    object[]? Tier { get; }

    static ScoreSettings SettingsOf(IScoreParameters given, BnDataset dataset)
    {
        NameIndex names = NameIndex.Of(dataset);
        return new ScoreSettings
        {
            Score = given.Score,
            EquivalentSampleSize = given.EquivalentSampleSize,
            EdgePenalty = given.EdgePenalty,
            MaxParents = given.MaxParents,
            Effort = given.Effort,
            Seed = given.Seed,
            Threads = given.Threads,
            Required = KnowledgeArguments.Constraints(given.Required, names),
            Forbidden = KnowledgeArguments.Constraints(given.Forbidden, names),
            Tier = KnowledgeArguments.Tiers(given.Tier, names),
        };
    }
}
