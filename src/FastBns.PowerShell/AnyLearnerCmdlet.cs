using System.Management.Automation;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that can learn by tests or by a score, and refuses the parameters of the way that was not chosen.</summary>
public abstract class AnyLearnerCmdlet : LearningCmdlet, IScoreParameters
{
    private static readonly string[] TestParameters =
    [
        nameof(Alpha),
        nameof(Test),
        nameof(DegreesOfFreedom),
        nameof(MinRowsPerCell),
        nameof(MinRowsPerDf),
        nameof(MaxDepth),
        nameof(Collider),
        nameof(SkeletonOnly),
        nameof(GroupSize),
        nameof(Search),
        nameof(Granularity),
    ];

    private static readonly string[] ScoreParameters =
    [
        nameof(Score),
        nameof(EquivalentSampleSize),
        nameof(EdgePenalty),
        nameof(MaxParents),
        nameof(Effort),
    ];

    private protected AnyLearnerCmdlet() { }

    [Parameter]
    public long Seed { get; set; } = 1;

    [Parameter]
    public ScoreKind? Score { get; set; }

    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    public double EquivalentSampleSize { get; set; } = 1;

    [Parameter]
    [ValidateRange(0.0, 1e6)]
    public double? EdgePenalty { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int MaxParents { get; set; } = ScoreSettings.UsualMaxParents;

    [Parameter]
    [ValidateRange(0, 1_000_000)]
    public int Effort { get; set; } = 1;

    [Parameter]
    public FciMethod Method { get; set; }

    [Parameter]
    [ValidateRange(0, FciLearner.MostDSepLimit)]
    public int? DSepLimit { get; set; }

    private protected Learner LearnerFor(LearnerKind kind, BnDataset dataset)
    {
        if (kind == LearnerKind.Fci)
        {
            return FciLearnerFor(dataset, null);
        }

        Refuse([nameof(Method), nameof(DSepLimit)], $"{kind}", $"-Learner {LearnerKind.Fci}");
        if (kind == LearnerKind.PcStable)
        {
            Refuse(ScoreParameters, $"{kind}", $"-Learner {LearnerKind.ScoreSearch}");
            return new PcLearner(SettingsFor(dataset));
        }

        Refuse(TestParameters, $"{kind}", $"-Learner {LearnerKind.PcStable}");
        return new ScoreLearner(IScoreParameters.SettingsOf(this, dataset));
    }

    private protected FciLearner FciLearnerFor(BnDataset dataset, TimeSpan? timeLimit)
    {
        if (Method == FciMethod.Classic)
        {
            Refuse(ScoreParameters, "the classic method", "-Method Hybrid");
            PcSettings settings = SettingsFor(dataset, FciLearner.ClassicDefaults(Robust)) with { TimeLimit = timeLimit };
            return new FciLearner(new PcLearner(settings), DSepLimit);
        }

        RefuseForHybrid([.. TestParameters, nameof(DSepLimit)]);
        bool isRobust = Robust || !IsGiven(nameof(Robust));
        ScoreSettings ofScore = IScoreParameters.SettingsOf(this, dataset) with { Robust = isRobust, TimeLimit = timeLimit };
        return new FciLearner(new ScoreLearner(ofScore));
    }

    private protected void RefuseForHybrid(string[] parameters) => Refuse(parameters, "the hybrid method", "-Method Classic");

    private void Refuse(string[] parameters, string chosen, string cure)
    {
        if (Array.Find(parameters, IsGiven) is { } stray)
        {
            throw new BnException("InvalidSetting", $"-{stray} does not apply to {chosen}. Leave it out, or use {cure}.");
        }
    }
}
