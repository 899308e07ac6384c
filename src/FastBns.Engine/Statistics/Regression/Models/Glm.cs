using System.Runtime.CompilerServices;

namespace FastBns.Regression;

/// <summary>
/// A generalized linear model with ridge penalties, fitted to the rows. It has one equation for a measurement, and for a category one for
/// each level but the commonest. Its outcomes are the measurement's mean, or the probability of each level.
/// </summary>
internal abstract class Glm(Design design, double[] penalties)
{
    // Each row's own leverage is computed if that takes fewer operations. Otherwise there are so many rows that the mean will do.
    private const double MostLeverageWork = 2e8,
        MostLeverage = 0.9;

    public Design Design => design;

    public double[] Penalties => penalties;

    /// <summary>For each equation.</summary>
    public double[][] Coefficients { get; protected set; } = [];

    /// <summary>For each outcome, its fitted value in each row.</summary>
    public double[][] Means { get; protected set; } = [];

    /// <summary>For each equation, what each row holds less what is fitted.</summary>
    public double[][] Residuals { get; protected set; } = [];

    /// <summary>The variance of the noise, in the units of the penalties.</summary>
    public virtual double Dispersion => 1;

    /// <summary>
    /// What a test adds to the variance of a score. Without it, one event of a rare level would pass for strong evidence.
    /// </summary>
    public double Slack => Dispersion / 2;

    /// <summary>For each equation, the variance of each row's residual.</summary>
    public abstract double[][] Variances { get; }

    /// <summary>For each equation, the weight of each row in its information.</summary>
    protected double[][] Weights { get; set; } = [];

    /// <summary>For each equation, the factor of its information, with the penalties.</summary>
    protected Cholesky[] Information { get; set; } = [];

    /// <summary>The same model of the same response, with other terms or penalties.</summary>
    public abstract Glm Refit(Design other, double[] otherPenalties);

    /// <summary>For each outcome, its fitted value in each row of a design with the same terms.</summary>
    public abstract double[][] MeansAt(Design other);

    /// <summary>What each row holds of an outcome, less what is fitted.</summary>
    public abstract double[] ResidualsOf(int outcome);

    /// <summary>For each equation, the derivative of an outcome by that equation's sum in each row, times the row's factor.</summary>
    public abstract double[][] SlopesOf(double[][] means, int outcome, double[] factors);

    /// <summary>Multiplies a vector, in a part for each equation, by the inverse of the whole information.</summary>
    public virtual double[][] Solve(double[][] vector) => SolveEach(vector);

    /// <summary>How much each row's own response decides its fit.</summary>
    public double[] Leverages()
    {
        int rows = design.RowCount;
        double[] leverages = Design.ColumnOf(Math.Min(MostLeverage, (double)design.Freedom / rows), rows),
            cells = new double[design.Width];
        if ((double)rows * design.Width * design.Width * Information.Length > MostLeverageWork)
        {
            return leverages;
        }

        for (int row = 0; row < rows; row++)
        {
            double sum = 0;
            for (int equation = 0; equation < Information.Length; equation++)
            {
                design.CopyRow(row, cells);
                sum += Weights[equation][row] * Information[equation].InverseForm(cells);
            }

            leverages[row] = Math.Min(MostLeverage, sum / Information.Length);
        }

        return leverages;
    }

    /// <summary>For each of some columns, the χ² of a score test for adding it, once the design is regressed out of it.</summary>
    public double[] ScoresOf(double[][] columns)
    {
        double[] statistics = new double[columns.Length];
        for (int equation = 0; equation < Information.Length && columns.Length > 0; equation++)
        {
            double[][] coefficients = design.Cross(Array.ConvertAll(columns, column => Product(Weights[equation], column)));
            Array.ForEach(coefficients, each => Information[equation].Solve(each));
            foreach ((int i, double[] rest) in design.Times(coefficients).Index())
            {
                Lanes.Add(rest, -1, columns[i]);
                double overlap = Lanes.Dot(rest, Residuals[equation]);
                Lanes.Multiply(rest, rest, rest);
                statistics[i] += overlap * overlap / (Lanes.Dot(rest, Variances[equation]) + (Slack / design.RowCount));
            }
        }

        return statistics;
    }

    /// <summary>
    /// The penalty that a term's own coefficients call for, by MacKay (1992), for columns of variance one. One more coefficient of a
    /// middling size is counted, so that no term is ever shrunk to nothing.
    /// </summary>
    public double PenaltyFor(DesignTerm term)
    {
        const double MiddlingSquare = 0.25;
        (int first, int width) = design.PlaceOf(term).GetOffsetAndLength(design.Width);
        double determined = 0,
            squares = 0;
        for (int equation = 0; equation < Information.Length; equation++)
        {
            for (int i = first; i < first + width; i++)
            {
                determined += 1 - (penalties[i] * Information[equation].InverseAt(i));
                squares += Coefficients[equation][i] * Coefficients[equation][i];
            }
        }

        return (Math.Max(0, determined) + 1) / ((squares * design.SquaredUnitOf(term) / Dispersion) + MiddlingSquare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Product(double[] first, double[] second)
    {
        double[] product = GC.AllocateUninitializedArray<double>(first.Length);
        Lanes.Multiply(first, second, product);
        return product;
    }

    /// <summary>An equation's coefficients in the places of another design, as a start for its fit.</summary>
    public double[] CoefficientsIn(Design other, int equation)
    {
        double[] placed = new double[other.Width];
        placed[0] = Coefficients[equation][0];
        foreach (DesignTerm term in other.Terms.Where(design.Has))
        {
            Coefficients[equation].AsSpan(design.PlaceOf(term)).CopyTo(placed.AsSpan(other.PlaceOf(term)));
        }

        return placed;
    }

    protected double[][] SolveEach(double[][] vector)
    {
        double[][] solved = Array.ConvertAll(vector, part => part.ToArray());
        for (int equation = 0; equation < solved.Length; equation++)
        {
            Information[equation].Solve(solved[equation]);
        }

        return solved;
    }
}
