using FastBns.Graphs;

namespace FastBns.PowerShell.Parameters;

/// <summary>The parameters of a score search, which two cmdlets declare.</summary>
internal interface IScoreParameters : IKnowledgeParameters
{
    ScoreKind? Score { get; }

    System.Management.Automation.SwitchParameter Robust { get; }

    double EquivalentSampleSize { get; }

    double? EdgePenalty { get; }

    int MaxParents { get; }

    int Effort { get; }

    long Seed { get; }

    int Threads { get; }

    System.Management.Automation.InvocationInfo MyInvocation { get; }

    static ScoreSettings SettingsOf(IScoreParameters given, BnDataset dataset)
    {
        StatedKnowledge knowledge = KnowledgeOf(given, dataset);
        ScoreSettings settings = new()
        {
            Score = given.Score,
            Robust = given.Robust,
            EquivalentSampleSize = given.EquivalentSampleSize,
            EdgePenalty = given.EdgePenalty,
            Effort = given.Effort,
            Seed = given.Seed,
            Threads = given.Threads,
            Lag = given.Lag,
            Knowledge = knowledge,
        };
        return given.MyInvocation.BoundParameters.ContainsKey(nameof(MaxParents))
            ? settings with
            {
                MaxParents = given.MaxParents,
            }
            : settings;
    }
}
