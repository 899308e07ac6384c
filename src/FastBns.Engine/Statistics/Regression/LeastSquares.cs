using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// One worker's regression of a target on some forms, from their cross products alone: a Cholesky factor with the target's columns last.
/// </summary>
internal sealed class LeastSquares(ProductTable table)
{
    /// <summary>
    /// Every column is taken to carry noise of this share of its variance. A column that others fix then has a finite likelihood,
    /// which is the same whichever of them is the target.
    /// </summary>
    public const double Noise = 1e-7;

    // A column of which the earlier ones leave less adds nothing, and would only average that noise away.
    private const double Collinear = 100 * Noise;

    private Form[] forms = [];
    private int formCount;

    // The lower triangle, row after row, with the inverse of each diagonal cell in its place. That is zero for a collinear column.
    private double[] factor = [];
    private double[] projection = [];
    private double[] residual = [];
    private int size;

    /// <summary>The forms of the last fit, without its target.</summary>
    public ReadOnlySpan<Form> Forms => forms.AsSpan(0, formCount - 1);

    public Form Target => forms[formCount - 1];

    /// <summary>The columns of those forms.</summary>
    public int ColumnCount { get; private set; }

    /// <summary>The logarithm of the determinant of the target's residual cross products: for one column, of 1 - R².</summary>
    public double LogResidual { get; private set; }

    /// <param name="target">What is fitted.</param>
    /// <param name="given">What it is fitted on.</param>
    /// <param name="leftOut">The place of one of those that is passed over, if any.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(Form target, ReadOnlySpan<Form> given, int leftOut = -1)
    {
        Buffers.Reserve(ref forms, given.Length + 1);
        formCount = ColumnCount = 0;
        for (int i = 0; i < given.Length; i++)
        {
            if (i != leftOut)
            {
                forms[formCount++] = given[i];
                ColumnCount += given[i].Width;
            }
        }

        forms[formCount++] = target;
        size = ColumnCount + target.Width;
        Gather();
        LogResidual = 0;

        // Column by column, so that the cells of a column do not wait for each other.
        for (int j = 0; j < size; j++)
        {
            Span<double> above = RowOf(j);
            double left = Math.Max(above[j] + Noise - Lanes.ShortDot(above[..j], above), Noise / 2),
                inverse = j < ColumnCount && left < Collinear ? 0 : 1 / Math.Sqrt(left);
            above[j] = inverse;
            LogResidual += j < ColumnCount ? 0 : PortableMath.Log(left);
            for (int i = j + 1; i < size; i++)
            {
                Span<double> row = RowOf(i);
                row[j] = (row[j] - Lanes.ShortDot(above[..j], row)) * inverse;
            }
        }
    }

    /// <summary>
    /// What a candidate would leave of the residual, as a share of its determinant, with its first column, its first two, and so on.
    /// The columns from <paramref name="nested"/> on are each tried alone instead. All come from one solve, a vector lane a column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryColumnsOf(Regressor candidate, int nested, Span<double> shares)
    {
        int width = candidate.Width,
            vectors = Lanes.Padded(width) / Lanes.Count,
            stride = vectors * Lanes.Count;
        Span<Vector256<double>> solved = Project(candidate, vectors);

        // The upper triangle of the candidate's own products, less what the forms fit, and less what the target fits too.
        Span<double> both = Buffers.Reserve(ref residual, 2 * width * stride),
            givenForms = both[..(width * stride)],
            givenTarget = both[(width * stride)..];
        ReadOnlySpan<Vector256<double>> own = Lanes.Read(table.Of(candidate, candidate).Cells);
        for (int i = 0; i < width; i++)
        {
            ReadOnlySpan<double> column = projection.AsSpan((i / Lanes.Count * size * Lanes.Count) + (i % Lanes.Count));
            for (int vector = i / Lanes.Count; vector < vectors; vector++)
            {
                ReadOnlySpan<Vector256<double>> others = solved.Slice(vector * size, size);
                Vector256<double> left = own[(i * vectors) + vector];
                for (int row = 0; row < others.Length; row++)
                {
                    if (row == ColumnCount)
                    {
                        Lanes.Of(givenForms)[(i * vectors) + vector] = left;
                    }

                    left -= others[row] * column[row * Lanes.Count];
                }

                Lanes.Of(givenTarget)[(i * vectors) + vector] = left;
            }
        }

        for (int i = 0; i < width; i++)
        {
            // What the target explains of a column is what the column explains of the target.
            double before = givenForms[(i * stride) + i] + Noise,
                after = Math.Max(givenTarget[(i * stride) + i] + Noise, before * Noise);
            shares[i] = (i > 0 && i < nested ? shares[i - 1] : 1) * (before < Collinear ? 1 : after / before);
            if (i + 1 < nested && before >= Collinear)
            {
                Eliminate(givenForms, i, 1 / before, nested, vectors);
                Eliminate(givenTarget, i, 1 / after, nested, vectors);
            }
        }
    }

    /// <summary>The multiples of the forms' columns that best fit one of the target's.</summary>
    public void CoefficientsOf(int targetColumn, Span<double> coefficients)
    {
        RowOf(ColumnCount + targetColumn)[..ColumnCount].CopyTo(coefficients);
        SolveBack(coefficients);
    }

    /// <summary>
    /// Turns a column's products with the forms' columns into its coefficients on them, and returns the sum of squares that they fit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(Span<double> products)
    {
        double fitted = 0;
        for (int i = 0; i < ColumnCount; i++)
        {
            ReadOnlySpan<double> row = RowOf(i);
            for (int j = 0; j < i; j++)
            {
                products[i] -= row[j] * products[j];
            }

            products[i] *= row[i];
            fitted += products[i] * products[i];
        }

        SolveBack(products);
        return fitted;
    }

    /// <summary>Adds multiples of the forms' columns to a column of the rows.</summary>
    public void AddTo(Span<double> column, ReadOnlySpan<double> multiples)
    {
        foreach (Form form in Forms)
        {
            form.Of.AddTo(column, form.First, multiples[..form.Width]);
            multiples = multiples[form.Width..];
        }
    }

    /// <summary>Takes from a column of mean zero what the forms fit of it, and returns that sum of squares.</summary>
    public double RegressOut(Span<double> column)
    {
        Span<double> coefficients = Buffers.Reserve(ref projection, ColumnCount),
            rest = coefficients;
        foreach (Form form in Forms)
        {
            form.Of.Cross(column, form.First, rest[..form.Width]);
            rest = rest[form.Width..];
        }

        double fitted = Solve(coefficients);
        foreach (ref double coefficient in coefficients)
        {
            coefficient = -coefficient;
        }

        AddTo(column, coefficients);
        return fitted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(Span<double> products, int pivot, double inverse, int end, int vectors)
    {
        Span<Vector256<double>> rows = Lanes.Of(products);
        for (int row = pivot + 1; row < end; row++)
        {
            double slope = products[(pivot * vectors * Lanes.Count) + row] * inverse;
            for (int vector = row / Lanes.Count; vector < vectors; vector++)
            {
                rows[(row * vectors) + vector] -= rows[(pivot * vectors) + vector] * slope;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> RowOf(int row) => factor.AsSpan(row * (row + 1) / 2, row + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBack(Span<double> vector)
    {
        for (int i = ColumnCount - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = RowOf(i);
            vector[i] *= row[i];
            for (int j = 0; j < i; j++)
            {
                vector[j] -= row[j] * vector[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather()
    {
        Span<double> cells = Buffers.Reserve(ref factor, size * (size + 1) / 2);
        ReadOnlySpan<Form> all = forms.AsSpan(0, formCount);
        for (int a = 0, top = 0; a < all.Length; top += all[a++].Width)
        {
            Form down = all[a];
            for (int b = 0, left = 0; b <= a; left += all[b++].Width)
            {
                (double[] block, int downStep, int acrossStep) = table.Of(down.Of, all[b].Of);
                int corner = (down.First * downStep) + (all[b].First * acrossStep),
                    width = all[b].Width;
                for (int i = 0; i < down.Width; i++, corner += downStep)
                {
                    Span<double> row = cells.Slice(((top + i) * (top + i + 1) / 2) + left, a == b ? i + 1 : width);
                    for (int j = 0, cell = corner; j < row.Length; j++, cell += acrossStep)
                    {
                        row[j] = block[cell];
                    }
                }
            }
        }
    }

    /// <summary>The candidate's rows of the factor, transposed: for each four of its columns, a vector for each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Vector256<double>> Project(Regressor candidate, int vectors)
    {
        Span<Vector256<double>> solved = Lanes.Of(Buffers.Reserve(ref projection, size * vectors * Lanes.Count));
        int i = 0;
        foreach (Form form in forms.AsSpan(0, formCount))
        {
            Block block = table.Of(form.Of, candidate);
            for (int column = form.First; column < form.First + form.Width; column++, i++)
            {
                ReadOnlySpan<double> row = RowOf(i);
                for (int vector = 0; vector < vectors; vector++)
                {
                    Span<Vector256<double>> above = solved.Slice(vector * size, row.Length);
                    Vector256<double> fitted = default;
                    for (int j = 0; j < row.Length - 1; j++)
                    {
                        fitted += above[j] * row[j];
                    }

                    above[i] = (block.FourAt(column, vector * Lanes.Count) - fitted) * row[i];
                }
            }
        }

        return solved;
    }
}
