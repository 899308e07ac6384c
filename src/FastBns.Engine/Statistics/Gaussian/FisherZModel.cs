using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Gaussian;

/// <summary>Continuous data, tested by Fisher's z of the partial correlation.</summary>
internal sealed class FisherZModel(double[][] columns, double alpha, long cacheBytes) : IIndependenceModel
{
    // A variable with less than this share of its variance left is a linear function of the conditioning set.
    private const double Collinear = 1e-11;
    private const double Margin = 1e-9;

    // With gaps, an estimate decides if every variable keeps this share of its whole column, and it is this far from the critical square.
    private const double SurelyFree = 1e-4,
        EstimateMargin = 1e-8;

    private readonly Correlations correlations = new(columns, cacheBytes);
    private readonly CriticalValues critical = CriticalValues.For(alpha);
    private GapScreen.Table? gappy;

    public int VariableCount => correlations.Columns.Length;

    public Correlations Correlations => correlations;

    public ITester CreateTester() => new Tester(this, correlations, critical);

    /// <summary>For tests on all the rows.</summary>
    public double SurelySignificantSquare(int givenCount) => CriticalSquaresFor(correlations.Columns[0].Length - givenCount - 3).Above;

    private GapScreen CreateScreen() => new(LazyInitializer.EnsureInitialized(ref gappy, () => new(correlations.Columns, cacheBytes)));

    /// <summary>A squared partial correlation below the first is surely not significant, and one above the second surely is.</summary>
    private (double Below, double Above) CriticalSquaresFor(int df)
    {
        double SquareOf(double z2) => df <= 0 ? double.NaN : Math.Pow(Math.Tanh(Math.Sqrt(z2 / df)), 2);
        return (
            Math.Min(SquareOf(critical.InsignificantBelow(1)), 0.999) * (1 - Margin),
            SquareOf(critical.SignificantAbove(1)) * (1 + Margin)
        );
    }

    private sealed class Tester(FisherZModel model, Correlations correlations, CriticalValues critical) : ITester
    {
        private int[] variableBuffer = [];
        private double[] matrixBuffer = [];
        private double[] valueBuffer = [];
        private int[] rowBuffer = [];
        private (int First, int Second) pair;

        // By df, where it is known: each set has its own with gaps.
        private readonly (int Df, (double Below, double Above) Squares)[] limits = new (int, (double, double))[64];
        private GapScreen? screen;
        private SubsetBounds? bounds;

        public void SelectPair(int x, int y) => pair = (Math.Min(x, y), Math.Max(x, y));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Verdict Decide(ReadOnlySpan<int> given)
        {
            if (TryEstimate(given) is { } sure)
            {
                return sure;
            }

            (double correlation, int df, int rows) = Correlate(given);
            return df == 0 ? Verdict.Untestable : Compare(correlation * correlation, df, 0) ?? Judge(correlation, df, rows).Verdict;
        }

        // The largest set has the fewest degrees of freedom, and so the highest bar.
        public ulong NeededToSeparate(ReadOnlySpan<int> members) =>
            HasGaps(WithPair(members))
                ? 0
                : (bounds ??= new(correlations)).Needed(pair.First, pair.Second, members, model.SurelySignificantSquare(members.Length));

        public TestResult Measure(ReadOnlySpan<int> given) =>
            Test(given) is var result && result.Verdict == Verdict.Untestable
                ? result
                : result with
                {
                    PValue = CriticalValues.PValue(result.Statistic * result.Statistic, 1),
                };

        /// <summary>
        /// Bartlett's statistic, -ln(1 - r²) = 2 ln cosh(atanh r) times about the rows, which unlike z² grows as G² does.
        /// </summary>
        public Association Weigh(ReadOnlySpan<int> given)
        {
            TestResult result = Test(given);
            double df = result.DegreesOfFreedom;
            return df == 0
                ? new Association(0, 0, result.RowCount, result.Verdict)
                : new Association(
                    2 * (df + 0.5) * Math.Log(Math.Cosh(result.Statistic / Math.Sqrt(df))),
                    1,
                    result.RowCount,
                    result.Verdict
                );
        }

        /// <summary>Null within a margin of the critical square.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Verdict? Compare(double square, int df, double margin)
        {
            ref (int Df, (double Below, double Above) Squares) known = ref limits[df % limits.Length];
            if (known.Df != df)
            {
                known = (df, model.CriticalSquaresFor(df));
            }

            return square > known.Squares.Above + margin ? Verdict.Dependent
                : square < known.Squares.Below - margin ? Verdict.Independent
                : null;
        }

        /// <summary>The verdict of a test with gaps, or null unless rounding cannot have changed it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Verdict? TryEstimate(ReadOnlySpan<int> given)
        {
            ReadOnlySpan<int> variables = WithPair(given);
            if (!HasGaps(variables))
            {
                return null;
            }

            int size = variables.Length;
            Span<double> matrix = Buffers.Reserve(ref matrixBuffer, size * size);
            int df = (screen ??= model.CreateScreen()).Fill(variables, matrix) - given.Length - 3;
            RegressOut(matrix, size);
            bool isSure = df > 0;
            for (int i = 0; i < size; i++)
            {
                isSure &= matrix[(i * size) + i] > SurelyFree;
            }

            return isSure ? Compare(matrix[^2] * matrix[^2] / (matrix[^(size + 2)] * matrix[^1]), df, EstimateMargin) : null;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Span<int> WithPair(ReadOnlySpan<int> given)
        {
            Span<int> variables = Buffers.Reserve(ref variableBuffer, given.Length + 2);
            for (int i = 0; i < given.Length; i++)
            {
                variables[i] = given[i];
            }

            variables[^2] = pair.First;
            variables[^1] = pair.Second;
            return variables;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool HasGaps(ReadOnlySpan<int> variables)
        {
            bool hasGaps = false;
            foreach (int variable in variables)
            {
                hasGaps |= correlations.HasGaps[variable];
            }

            return hasGaps;
        }

        private TestResult Test(ReadOnlySpan<int> given)
        {
            (double correlation, int df, int rows) = Correlate(given);
            return df == 0 ? new TestResult(0, 0, 1, rows, Verdict.Untestable) : Judge(correlation, df, rows);
        }

        private TestResult Judge(double correlation, int df, int rows)
        {
            double z = Math.Atanh(correlation) * Math.Sqrt(df);
            return new TestResult(z, df, 1, rows, critical.IsSignificant(z * z, 1) ? Verdict.Dependent : Verdict.Independent);
        }

        /// <summary>The partial correlation. The df is zero if there is nothing to test.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (double Correlation, int Df, int Rows) Correlate(ReadOnlySpan<int> given)
        {
            int size = given.Length + 2;
            Span<int> variables = WithPair(given);
            Span<double> matrix = Buffers.Reserve(ref matrixBuffer, size * size);
            int rows = FillLowerTriangle(variables, matrix),
                df = rows - given.Length - 3;
            RegressOut(matrix, size);
            double xVariance = matrix[^(size + 2)],
                yVariance = matrix[^1];
            return df <= 0 || xVariance < Collinear || yVariance < Collinear
                ? (0, 0, rows)
                : (Math.Clamp(matrix[^2] / Math.Sqrt(xVariance * yVariance), 1e-15 - 1, 1 - 1e-15), df, rows);
        }

        /// <summary>Leaves the covariance of the last two variables given the others. One that adds nothing is passed over.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void RegressOut(Span<double> matrix, int size)
        {
            for (int pivot = 0; pivot < size - 2; pivot++)
            {
                double variance = matrix[(pivot * size) + pivot];
                for (int i = pivot + 1; i < size && variance >= Collinear; i++)
                {
                    double slope = matrix[(i * size) + pivot] / variance;
                    for (int j = pivot + 1; j <= i; j++)
                    {
                        matrix[(i * size) + j] -= slope * matrix[(j * size) + pivot];
                    }
                }
            }
        }

        /// <summary>Returns the number of complete rows.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int FillLowerTriangle(ReadOnlySpan<int> variables, Span<double> matrix)
        {
            bool hasGaps = HasGaps(variables);
            int rows = hasGaps ? NormalizeCompleteRows(variables) : correlations.Columns[0].Length;
            for (int i = 0; i < variables.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    matrix[(i * variables.Length) + j] = hasGaps
                        ? Correlations.Dot(valueBuffer.AsSpan(i * rows, rows), valueBuffer.AsSpan(j * rows, rows))
                        : correlations[variables[i], variables[j]];
                }
            }

            return rows;
        }

        private int NormalizeCompleteRows(ReadOnlySpan<int> variables)
        {
            Span<int> rows = Buffers.Reserve(ref rowBuffer, correlations.Columns[0].Length);
            int count = 0;
            for (int row = 0; row < rows.Length; row++)
            {
                bool complete = true;
                foreach (int variable in variables)
                {
                    complete &= !double.IsNaN(correlations.Columns[variable][row]);
                }

                rows[count] = row;
                count += complete ? 1 : 0;
            }

            Span<double> values = Buffers.Reserve(ref valueBuffer, checked(count * variables.Length));
            foreach (int variable in variables)
            {
                for (int i = 0; i < count; i++)
                {
                    values[i] = correlations.Columns[variable][rows[i]];
                }

                Correlations.Normalize(values[..count]);
                values = values[count..];
            }

            return count;
        }
    }
}
