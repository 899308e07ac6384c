namespace FastBns.Inference;

/// <summary>What solving a component gives.</summary>
/// <param name="LogEvidence">Of the probability, or the density, of its observed nodes and restrictions given their other parents.</param>
/// <param name="Beliefs">For each wanted node, in order. Empty if the evidence is impossible.</param>
internal sealed record Solution(double LogEvidence, Belief[] Beliefs)
{
    /// <summary>Under this many, standard errors are themselves unsafe.</summary>
    private const double FewDraws = 100;

    public static Solution Impossible { get; } = new(double.NegativeInfinity, []);

    /// <summary>The independent draws that the weighted ones are worth; null if it is exact.</summary>
    public double? EffectiveDraws { get; init; }

    public double LogEvidenceError { get; init; }

    public bool IsPossible => double.IsFinite(LogEvidence);

    public bool RestsOnFewDraws => EffectiveDraws < FewDraws;
}
