using FastBns.Independence;
using FastBns.Regression;

namespace FastBns.Flexible;

/// <summary>
/// One worker's test on a table without gaps: whether the products of two variables' <see cref="ResidualFeatures"/> have mean zero. It is
/// the generalised covariance measure of Shah and Peters (2020), on several products at once.
/// </summary>
internal sealed class FlexibleTest(ProductTable table, double alpha)
{
    private const int FewestSpareRows = 8,
        RowsPerProduct = 12,
        ManyRows = 8 * RowsPerProduct;

    // Past this many products their covariance is not estimated, but taken to be that of independent features.
    private const int MostInSandwich = 30;

    private readonly ResidualFeatures first = new(table);
    private readonly ResidualFeatures second = new(table);
    private readonly List<double[]> products = [];

    public TestResult Run(int x, int y, ReadOnlySpan<int> given)
    {
        first.Find(x, given);
        second.Find(y, given);
        int rows = table.RowCount,
            spare = rows - Math.Max(first.Fitted, second.Fitted);
        (int X, int Y)[] pairs = PairsFor(spare);
        if (pairs.Length == 0 || spare < Math.Max(FewestSpareRows, Math.Max(first.Count, second.Count) + 1))
        {
            return new TestResult(0, 0, 1, rows, Verdict.Untestable);
        }

        bool isSandwich = pairs.Length <= Math.Min(MostInSandwich, spare / RowsPerProduct);
        (double share, int df) = isSandwich
            ? Sandwich(pairs, weighs: !given.IsEmpty && spare >= ManyRows)
            : (pairs.Sum(SquaredCorrelation), pairs.Length);
        if (df == 0)
        {
            return new TestResult(0, 0, 1, rows, Verdict.Untestable);
        }

        double pValue = CriticalValues.PValue(spare * share, df);
        return new TestResult(spare * share, df, pValue, rows, pValue <= alpha ? Verdict.Dependent : Verdict.Independent);
    }

    /// <summary>
    /// Of two measurements, the powers whose sum is at most four, or three on few rows. Each further one costs the test power.
    /// </summary>
    private (int X, int Y)[] PairsFor(int spare)
    {
        int highest = spare >= ManyRows ? 2 : 1;
        return
        [
            .. from x in Enumerable.Range(0, first.Count)
            from y in Enumerable.Range(0, second.Count)
            where (first.IsCategory ? 0 : x) + (second.IsCategory ? 0 : y) <= highest
            select (x, y),
        ];
    }

    private double SquaredCorrelation((int X, int Y) pair)
    {
        double correlation = Lanes.Dot(first[pair.X], second[pair.Y]);
        return correlation * correlation;
    }

    /// <summary>
    /// The share of a column of ones that the products fit. That is Wald's statistic over the rows, with a variance that holds
    /// when the set changes the spread of both variables, and that no few rows can make small.
    /// </summary>
    /// <param name="pairs">The features to multiply.</param>
    /// <param name="weighs">Whether to add the first product times each fit, for a slope that changes its sign along the set.</param>
    private (double Share, int Df) Sandwich((int X, int Y)[] pairs, bool weighs)
    {
        double fitted = 0;
        int df = 0;
        void Add(double[] one, double[] other, double[]? weights)
        {
            if (df == products.Count)
            {
                products.Add(new double[one.Length]);
            }

            double[] product = products[df];
            Lanes.Multiply(one, other, product);
            if (weights is not null)
            {
                Lanes.Multiply(product, weights, product);
            }

            double whole = Lanes.Dot(product, product);
            for (int earlier = 0; earlier < df; earlier++)
            {
                Lanes.Add(product, -Lanes.Dot(product, products[earlier]), products[earlier]);
            }

            double left = Lanes.Dot(product, product);
            if (left > 1e-9 * whole)
            {
                Lanes.Scale(product, 1 / Math.Sqrt(left));
                double sum = Lanes.Sum(product);
                fitted += sum * sum;
                df++;
            }
        }

        foreach ((int x, int y) in pairs)
        {
            Add(first[x], second[y], null);
        }

        if (weighs)
        {
            Add(first[0], second[0], first.Level);
            Add(first[0], second[0], second.Level);
        }

        return (fitted / table.RowCount, df);
    }
}
