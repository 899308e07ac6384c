using System.Text.Json.Serialization;
using FastBns.Data;
using FastBns.Graphs;
using static FastBns.SettingRules;

namespace FastBns.Learning;

/// <summary>Learns a PAG from the graph of another learner, which decides the method.</summary>
/// <param name="First">PC-stable for the classic method, and the score search for the hybrid.</param>
/// <param name="DSepLimit">For the classic method, the most members that an end offers; null for the usual.</param>
internal sealed record FciLearner(Learner First, int? DSepLimit = null) : Learner
{
    /// <summary>More would not fit the bits of a set, and 2 to this power is out of reach anyway.</summary>
    public const int MostDSepLimit = 60;

    private const int UsualForFisherZ = 12;
    private const int UsualForOtherTests = 8;

    [JsonIgnore]
    public FciMethod Method => First is PcLearner ? FciMethod.Classic : FciMethod.Hybrid;

    internal override int Threads => First.Threads;

    internal override MeasurementView View => First.View;

    internal override bool IsRobust => First.IsRobust;

    // Repeated rows add edges, and with them colliders that pass for hidden causes.
    internal override double? DefaultSubsample => Resampling.RobustSubsample;

    internal override bool DrawsGaps => First.DrawsGaps;

    internal override StatedKnowledge Knowledge => First.Knowledge;

    internal override int Lag => 0;

    internal override double ScreenAlpha => First.ScreenAlpha;

    internal override object ShownSettings => First.ShownSettings;

    internal override string Fingerprint => FormattableString.Invariant($"Fci {Method} {DSepLimit} {First.Fingerprint}");

    /// <summary>The settings of the classic method unless others are given. Its many tests call for a lower alpha than PC's.</summary>
    public static PcSettings ClassicDefaults(bool isRobust) =>
        isRobust ? new() { Robust = true } : new() { Alpha = 0.01, DegreesOfFreedom = DegreesOfFreedom.Expected };

    public override Learner For(BnDataset dataset)
    {
        Check(First.Lag == 0, "FCI takes no lags. Leave out -Lag, or use Invoke-BnScoreSearch or Invoke-PcStable.");
        Check(DSepLimit is null or (>= 0 and <= MostDSepLimit), $"DSepLimit must be from 0 to {MostDSepLimit}.");
        if (First is not PcLearner { Settings: var given })
        {
            return new FciLearner(First.For(dataset));
        }

        // A bin of a cause does not separate its effects, which would pass for a hidden cause.
        PcSettings settings = (given with { Test = given.Test ?? (dataset.HasBins ? IndependenceTest.Mixed : null) }).For(dataset);
        int usual = settings.Test == IndependenceTest.FisherZ ? UsualForFisherZ : UsualForOtherTests;
        return new FciLearner(new PcLearner(settings), DSepLimit ?? usual);
    }

    public override BnDataset Prepare(BnDataset dataset) => First.Prepare(dataset);

    public override Learner OnThreads(int threads) => this with { First = First.OnThreads(threads) };

    public override Learner ForTable(StatedKnowledge knowledge, TimeSpan spent) => this with { First = First.ForTable(knowledge, spent) };

    public override BnGraph LearnRows(BnDataset dataset, RunOptions options) => RunOn(dataset, options).Learn();

    /// <summary>
    /// The first learner as it is to run. It would take a pair of which neither may cause the other as not to be joined, but a hidden cause
    /// may join them still.
    /// </summary>
    public Learner FirstFor(NameIndex names)
    {
        if (Knowledge.Forbidden.Count == 0)
        {
            return First;
        }

        PriorKnowledge whole = Knowledge.Over(names);
        bool Stays(BnConstraint edge) =>
            edge.Kind != EdgeKind.Directed || edge.Lag > 0 || !whole.ForbidsEdge(Pair.Of(names.Resolve(edge.From), names.Resolve(edge.To)));
        return First.ForTable(Knowledge with { Forbidden = [.. Knowledge.Forbidden.Where(Stays)] }, TimeSpan.Zero);
    }

    public FciRun RunOn(BnDataset dataset, RunOptions options)
    {
        FciLearner settled = (FciLearner)For(dataset);
        return Method == FciMethod.Classic ? new ClassicFciRun(dataset, settled, options) : new HybridFciRun(dataset, settled, options);
    }

    public override BnEvidence[] Explain(EvidenceRequest request) => new FciEvidenceFinder(request, this).Explain();
}
