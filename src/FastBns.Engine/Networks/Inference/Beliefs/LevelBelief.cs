namespace FastBns.Inference;

/// <summary>The probability of each level, with its standard error if it was sampled.</summary>
internal sealed class LevelBelief(double[] probabilities, double[]? errors = null) : Belief
{
    // Of levels this close, the first is taken, so that rounding does not decide.
    private const double Tie = 1e-12;

    public double[] Probabilities => probabilities;

    public double[]? Errors => errors;

    public override bool IsSampled => errors is not null;

    public int MostProbable
    {
        get
        {
            int best = 0;
            for (int level = 1; level < probabilities.Length; level++)
            {
                best = probabilities[level] > probabilities[best] + Tie ? level : best;
            }

            return best;
        }
    }

    public override LevelBelief OverLevelsOf(BnNetworkNode node) => this;
}
