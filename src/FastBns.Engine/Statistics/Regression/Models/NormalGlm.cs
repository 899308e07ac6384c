namespace FastBns.Regression;

/// <summary>Least squares for a measurement.</summary>
internal sealed class NormalGlm : Glm
{
    /// <summary>A penalty that only settles what the other columns leave open.</summary>
    public const double LeastPenalty = 1e-6;

    private readonly double[] response;

    /// <param name="design">The terms.</param>
    /// <param name="response">A padded column, of a variance near one.</param>
    /// <param name="penalties">For each coefficient; null for the least.</param>
    public NormalGlm(Design design, double[] response, double[]? penalties = null)
        : this(design, response, penalties ?? LeastPenalties(design), null) { }

    private NormalGlm(Design design, double[] response, double[] penalties, Cholesky? information)
        : base(design, penalties)
    {
        this.response = response;
        Weights = [design.Columns[0]];
        Information = [information ?? design.Factorize(Weights[0], penalties)];
        Coefficients = SolveEach(design.Cross([response]));
        Means = design.Times(Coefficients);
        double[] residuals = [.. response];
        Lanes.Add(residuals, -1, Means[0]);
        Residuals = [residuals];
        Dispersion = Math.Max(LeastSquares.Noise, Lanes.Dot(residuals, residuals) / SpareRows);
    }

    public override double Dispersion { get; }

    /// <summary>The rows less the coefficients. A penalty that matters leaves at least a part of them.</summary>
    public double SpareRows => Math.Max(Design.RowCount - Design.Freedom, Math.Max(1, Design.RowCount / 10.0));

    /// <summary>Halfway between a row's own square and the mean, so that a test bears both an uneven spread and a few rows.</summary>
    public override double[][] Variances => field ??= [FindVariances()];

    public static double[] LeastPenalties(Design design) => design.Penalties(0, _ => LeastPenalty);

    public override Glm Refit(Design other, double[] otherPenalties) => new NormalGlm(other, response, otherPenalties);

    /// <summary>The same terms fitted to another column.</summary>
    public NormalGlm With(double[] otherResponse) => new(Design, otherResponse, Penalties, Information[0]);

    public override double[][] MeansAt(Design other) => other.Times(Coefficients);

    public override double[] ResidualsOf(int outcome) => Residuals[0];

    public override double[][] SlopesOf(double[][] means, int outcome, double[] factors) => [factors];

    private double[] FindVariances()
    {
        double[] variances = Product(Residuals[0], Residuals[0]);
        Lanes.Add(variances, Dispersion, Weights[0]);
        Lanes.Scale(variances, 0.5);
        return variances;
    }
}
