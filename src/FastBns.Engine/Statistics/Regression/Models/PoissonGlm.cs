using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// A regression for an amount whose causes multiply: the logarithm of its mean is a sum. It is fitted by Poisson's quasi-likelihood, which
/// needs no whole numbers and bears zeros.
/// </summary>
internal sealed class PoissonGlm : Glm
{
    private const int MostSteps = 40,
        MostHalvings = 20;

    // The fit ends when a step would gain less than half of this, in nats.
    private const double LeastDecrement = 1e-2;

    private const double LeastLogMean = -30;

    private readonly double[] response;

    // A mean is kept near the largest value, since an exponential that is extrapolated could be anything.
    private readonly double mostLogMean;
    private double quasiLikelihood;
    private double dispersion;

    /// <param name="design">The terms.</param>
    /// <param name="response">A padded column without negative values, with a mean of one.</param>
    /// <param name="penalties">For each coefficient.</param>
    /// <param name="start">A fit of the same response, whose terms the design has too.</param>
    public PoissonGlm(Design design, double[] response, double[] penalties, PoissonGlm? start = null)
        : base(design, penalties)
    {
        this.response = response;
        mostLogMean = PortableMath.Log(response.Max()) + 1;
        MoveTo(start is null ? new double[design.Width] : start.CoefficientsIn(design, 0));
        for (int step = 0; step < MostSteps && TryStep(isFirst: step == 0); step++) { }
    }

    public override double Dispersion => dispersion;

    public override double[][] Variances => field ??= [FindVariances()];

    public override Glm Refit(Design other, double[] otherPenalties) => new PoissonGlm(other, response, otherPenalties, this);

    public override double[][] MeansAt(Design other) => [Exponentiate(other.Times(Coefficients)[0])];

    public override double[] ResidualsOf(int outcome) => Residuals[0];

    public override double[][] SlopesOf(double[][] means, int outcome, double[] factors) => [Product(means[0], factors)];

    /// <summary>The sum of some squared residuals, each over this fit's mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PearsonOf(double[] residuals)
    {
        // A mean near zero would let one row decide.
        const double LeastMean = 0.05;
        double[] means = Means[0];
        double sum = 0;
        for (int row = 0; row < Design.RowCount; row++)
        {
            sum += residuals[row] * residuals[row] / Math.Max(LeastMean, means[row]);
        }

        return sum;
    }

    private bool TryStep(bool isFirst)
    {
        double[] from = Coefficients[0],
            gradient = [.. Design.Cross(Residuals)[0].Select((sum, i) => sum - (Penalties[i] * from[i]))];
        if (!isFirst && Lanes.ShortDot(gradient, SolveEach([gradient])[0]) < LeastDecrement * dispersion)
        {
            return false;
        }

        Information = [Design.Factorize(Weights[0], Penalties)];
        double[] direction = SolveEach([gradient])[0];
        double before = quasiLikelihood - (1e-10 * Design.RowCount);
        for (int halvings = 0; halvings == 0 || (halvings < MostHalvings && !(quasiLikelihood >= before)); halvings++)
        {
            double length = Math.ScaleB(1, -halvings);
            MoveTo([.. from.Zip(direction, (coefficient, change) => coefficient + (length * change))]);
        }

        return true;
    }

    private void MoveTo(double[] coefficients)
    {
        Coefficients = [coefficients];
        double[] logs = Design.Times(Coefficients)[0];
        Means = Weights = [Exponentiate(logs)];
        double[] residuals = [.. response];
        Lanes.Add(residuals, -1, Means[0]);
        Residuals = [residuals];
        double penalty = coefficients.Zip(Penalties, (coefficient, weight) => weight * coefficient * coefficient).Sum();
        quasiLikelihood = Lanes.Dot(response, logs) - Lanes.Sum(Means[0]) - (penalty / 2);
        dispersion = Math.Max(LeastSquares.Noise, PearsonOf(residuals) / Design.RowCount);
    }

    /// <summary>The logarithms are first put within their bounds, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Exponentiate(double[] logs)
    {
        double[] means = new double[logs.Length];
        for (int row = 0; row < logs.Length; row += Lanes.Count)
        {
            Vector256<double> log = Vector256.Clamp(
                Vector256.Create(logs, row),
                Vector256.Create(LeastLogMean),
                Vector256.Create(mostLogMean)
            );
            log.CopyTo(logs, row);
            Lanes.Exp(log).CopyTo(means, row);
        }

        means.AsSpan(Design.RowCount).Clear();
        return means;
    }

    /// <summary>Halfway between a row's own square and what its mean would give it.</summary>
    private double[] FindVariances()
    {
        double[] variances = Product(Residuals[0], Residuals[0]);
        Lanes.Add(variances, dispersion, Means[0]);
        Lanes.Scale(variances, 0.5);
        return variances;
    }
}
