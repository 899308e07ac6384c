using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// Logistic regression for a category of two or more levels, by Newton's method. Only each equation's own information is factored, and
/// conjugate gradients supply what the equations share.
/// </summary>
internal sealed class MultinomialGlm : Glm
{
    /// <summary>Enough to keep the odds of a level without rows finite.</summary>
    public const double InterceptPenalty = 0.02;

    private const int MostSteps = 40,
        MostHalvings = 20,
        MostInnerSteps = 60;

    // The fit ends when a step would gain less than half of this, in nats.
    private const double LeastDecrement = 1e-2;

    // The shares of a squared residual that the conjugate gradients may leave, within a fit and for a standard error.
    private const double RoughSolve = 1e-2,
        FineSolve = 1e-4;

    private readonly ModelInput response;

    public MultinomialGlm(Design design, ModelInput response, double[] penalties)
        : this(design, response, penalties, null) { }

    private MultinomialGlm(Design design, ModelInput response, double[] penalties, Glm? start)
        : base(design, penalties)
    {
        this.response = response;
        int[] counts = response.CountLevels();
        int reference = counts.IndexOf(counts.Max());
        Levels = [.. Enumerable.Range(0, counts.Length).Where(level => level != reference)];
        Reference = reference;
        double[] FromShares(int level) => [PortableMath.Log((counts[level] + 0.5) / counts[reference]), .. new double[design.Width - 1]];
        Climb([.. Levels.Select((level, equation) => start?.CoefficientsIn(design, equation) ?? FromShares(level))]);
    }

    /// <summary>The level of each equation.</summary>
    public int[] Levels { get; }

    /// <summary>The level that the others' odds are against.</summary>
    public int Reference { get; }

    /// <summary>With half the penalties taken off.</summary>
    public double LogLikelihood { get; private set; }

    public override double[][] Variances => Weights;

    public override Glm Refit(Design other, double[] otherPenalties) => new MultinomialGlm(other, response, otherPenalties, this);

    public override double[][] MeansAt(Design other) => ProbabilitiesOf(other.Times(Coefficients));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] ResidualsOf(int outcome)
    {
        int[] codes = response.Codes!;
        double[] means = Means[outcome],
            residuals = new double[means.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            residuals[row] = (codes[row] == outcome ? 1 : 0) - means[row];
        }

        return residuals;
    }

    public override double[][] SlopesOf(double[][] means, int outcome, double[] factors)
    {
        double[] scaled = Product(means[outcome], factors);
        return Array.ConvertAll(Levels, level =>
        {
            double[] slopes = Product(scaled, means[level]);
            Lanes.Scale(slopes, -1);
            Lanes.Add(slopes, level == outcome ? 1 : 0, scaled);
            return slopes;
        });
    }

    public override double[][] Solve(double[][] vector) => Solve(vector, FineSolve);

    private static double Dot(double[][] first, double[][] second) => first.Zip(second, (a, b) => Lanes.ShortDot(a, b)).Sum();

    private static double[][] Sum(double[][] first, double factor, double[][] second) =>
        [.. first.Zip(second, (a, b) => a.Zip(b, (x, y) => x + (factor * y)).ToArray())];

    private void Climb(double[][] first)
    {
        MoveTo(first);
        for (int step = 0; step < MostSteps; step++)
        {
            double[][] gradient = Sum(Design.Cross(Residuals), -1, Penalized(Coefficients));

            // Near the peak the last step's information is as good as this one's, and costs nothing.
            if (step > 0 && Dot(gradient, SolveEach(gradient)) < LeastDecrement)
            {
                return;
            }

            Information = Array.ConvertAll(Weights, weights => Design.Factorize(weights, Penalties));
            double[][] from = Coefficients,
                direction = Solve(gradient, RoughSolve);
            double before = LogLikelihood - (1e-8 * Design.RowCount),
                length = 1;
            MoveTo(Sum(from, length, direction));
            for (int halving = 0; halving < MostHalvings && !(LogLikelihood >= before); halving++)
            {
                length /= 2;
                MoveTo(Sum(from, length, direction));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveTo(double[][] coefficients)
    {
        Coefficients = coefficients;
        Means = MeansAt(Design);
        Residuals = Array.ConvertAll(Levels, ResidualsOf);
        Weights = Array.ConvertAll(Levels, level =>
        {
            double[] weights = Product(Means[level], Means[level]);
            Lanes.Scale(weights, -1);
            Lanes.Add(weights, 1, Means[level]);
            return weights;
        });
        int[] codes = response.Codes!;
        double[] own = new double[codes.Length];
        for (int row = 0; row < own.Length; row++)
        {
            own[row] = Math.Max(1e-9, Means[codes[row]][row]);
        }

        LogLikelihood = Lanes.SumOfLogs(own) - (Dot(coefficients, Penalized(coefficients)) / 2);
    }

    private double[][] Penalized(double[][] vector) => Array.ConvertAll(vector, part => part.Zip(Penalties, (a, b) => a * b).ToArray());

    /// <summary>Turns each equation's sums into its level's probabilities, in place, and adds the reference level's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] ProbabilitiesOf(double[][] sums)
    {
        double[][] all = [.. sums[..Reference], new double[sums[0].Length], .. sums[Reference..]];
        for (int row = 0; row < sums[0].Length; row += Lanes.Count)
        {
            Vector256<double> most = default,
                total = default;
            foreach (double[] column in sums)
            {
                most = Vector256.MaxNative(most, Vector256.Create(column, row));
            }

            foreach (double[] column in all)
            {
                Vector256<double> odds = Lanes.Exp(Vector256.Create(column, row) - most);
                odds.CopyTo(column, row);
                total += odds;
            }

            foreach (double[] column in all)
            {
                (Vector256.Create(column, row) / total).CopyTo(column, row);
            }
        }

        Array.ForEach(all, column => column.AsSpan(Design.RowCount).Clear());
        return all;
    }

    private double[][] Solve(double[][] vector, double tolerance)
    {
        double[][] direction = SolveEach(vector);
        if (Levels.Length == 1)
        {
            return direction;
        }

        double[][] rest = vector,
            solution = Array.ConvertAll(vector, part => new double[part.Length]);
        double size = Dot(rest, direction),
            goal = tolerance * size;
        for (int step = 0; step < MostInnerSteps && size > goal; step++)
        {
            double[][] bent = TimesInformation(direction);
            double length = size / Dot(direction, bent);
            solution = Sum(solution, length, direction);
            rest = Sum(rest, -length, bent);
            double[][] next = SolveEach(rest);
            double nextSize = Dot(rest, next);
            direction = Sum(next, nextSize / size, direction);
            size = nextSize;
        }

        return solution;
    }

    private double[][] TimesInformation(double[][] vector)
    {
        double[][] changes = Design.Times(vector);
        double[] mean = new double[changes[0].Length];
        for (int equation = 0; equation < changes.Length; equation++)
        {
            Lanes.Add(mean, 1, Product(changes[equation], Means[Levels[equation]]));
        }

        for (int equation = 0; equation < changes.Length; equation++)
        {
            Lanes.Add(changes[equation], -1, mean);
            Lanes.Multiply(changes[equation], Means[Levels[equation]], changes[equation]);
        }

        return Sum(Design.Cross(changes), 1, Penalized(vector));
    }
}
