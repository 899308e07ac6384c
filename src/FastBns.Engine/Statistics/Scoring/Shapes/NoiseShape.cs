using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// One worker's look at the residuals of a regression, row by row, for what cross products cannot show: parents that act together, a spread
/// that follows the parents, and noise that is not normal. Each adds to the log-likelihood only where it pays for its coefficients.
/// </summary>
internal sealed class NoiseShape(ProductTable table)
{
    // In units of ln(rows). A product is picked from among all pairs, so it costs more than other coefficients.
    private const double ProductCost = 1;

    // As a share of the mean spread.
    private const double LeastSpread = 0.1;

    // The most columns of a parent's curve that the spread follows.
    private const int SpreadWidth = 3;

    // The most columns of a category whose levels may have slopes of their own.
    private const int MostSlopes = 4;

    // Residuals this small are rounding, whose shape says nothing.
    private static readonly double LogFixed = PortableMath.Log(100 * LeastSquares.Noise);

    private readonly int rows = table.RowCount;
    private readonly double logRows = PortableMath.Log(table.RowCount);
    private readonly Negentropy negentropy = new(table.RowCount);
    private readonly LeastSquares spreadFit = new(table);
    private readonly List<Form> spreadForms = [];
    private readonly List<double> overlaps = [];
    private readonly double[] residuals = new double[Lanes.Padded(table.RowCount)];
    private readonly double[] work = new double[Lanes.Padded(table.RowCount)];
    private readonly double[] spread = new double[Lanes.Padded(table.RowCount)];
    private double[] coefficients = [];

    /// <summary>In nats, beyond the fit's likelihood with normal noise.</summary>
    public double GainOf(LeastSquares fit, double[]? dither)
    {
        if (fit.LogResidual < LogFixed)
        {
            return 0;
        }

        Span<double> multiples = Buffers.Reserve(ref coefficients, fit.ColumnCount);
        fit.CoefficientsOf(0, multiples);
        residuals.AsSpan().Clear();
        fit.AddTo(residuals, multiples);
        Lanes.Add(residuals, -1, ((Measurement)fit.Target.Of).Columns[fit.Target.First]);
        double gain = RemoveProducts(fit.Forms);
        if (dither is not null)
        {
            Lanes.Add(residuals, -1, dither);
        }

        double even = negentropy.Of(residuals),
            uneven = DivideBySpread(fit);
        return gain + (uneven > 0 ? Math.Max(even, uneven + negentropy.Of(work)) : even);
    }

    /// <summary>What each candidate alone fits of the sizes of a measurement's normal scores, in nats and less its cost.</summary>
    public double[] SpreadGainsOf(Measurement target, Regressor[] candidates)
    {
        TakeSizesOf(target.Columns[target.Line(isNormal: true).First]);
        double squares = Lanes.Dot(work, work) + LeastSquares.Noise;
        double[] products = new double[Category.MostLevels];
        return Array.ConvertAll(candidates, candidate => BestSpreadOf(candidate, squares, products).Gain);
    }

    /// <summary>
    /// Takes from the residuals each product of a measurement with another, or with a level of a small category, that pays.
    /// </summary>
    private double RemoveProducts(ReadOnlySpan<Form> forms)
    {
        double gain = 0,
            squares = Lanes.Dot(residuals, residuals);
        for (int a = 0; a < forms.Length; a++)
        {
            for (int b = 0; b < a && forms[a] is { Of: Measurement, Width: > 0 }; b++)
            {
                Form other = forms[b];
                int columns = other.Of is Measurement ? Math.Min(1, other.Width) : other.Width <= MostSlopes ? other.Width : 0;
                for (int column = other.First; column < other.First + columns; column++)
                {
                    gain += RemoveProduct(forms[a], other.Of, column, ref squares);
                }
            }
        }

        return gain;
    }

    private double RemoveProduct(Form line, Regressor other, int column, ref double squares)
    {
        double[] factor = work;
        if (other is Measurement measurement)
        {
            factor = measurement.Columns[column];
        }
        else
        {
            work.AsSpan().Clear();
            other.AddTo(work, column, [1]);
        }

        Lanes.Multiply(((Measurement)line.Of).Columns[line.First], factor, work);
        Lanes.Center(work, rows, table.Of(line.Of, other)[line.First, column] / rows);
        double overlap = Lanes.Dot(work, residuals),
            length = Lanes.Dot(work, work) + (LeastSquares.Noise / rows),
            left = Math.Max(squares - (overlap * overlap / length), LeastSquares.Noise),
            gain = (rows / 2.0 * PortableMath.Log(squares / left)) - (ProductCost * logRows);
        if (gain <= 0)
        {
            return 0;
        }

        squares = left;
        Lanes.Add(residuals, -overlap / length, work);
        return gain;
    }

    /// <summary>Fits the residuals' sizes, leaves their ratios to that fit in the work column, and returns what that gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DivideBySpread(LeastSquares fit)
    {
        Span<Vector256<double>> ratios = Lanes.Of(work),
            spreads = Lanes.Of(spread);
        ReadOnlySpan<Vector256<double>> errors = Lanes.Read(residuals);
        double meanSize = TakeSizesOf(residuals);
        ChooseSpreadForms(fit);
        if (spreadForms.Count == 0)
        {
            return 0;
        }

        spreadFit.Fit(fit.Target, CollectionsMarshal.AsSpan(spreadForms));
        spreadFit.Solve(CollectionsMarshal.AsSpan(overlaps));
        spread.AsSpan().Clear();
        spreadFit.AddTo(spread, CollectionsMarshal.AsSpan(overlaps));
        for (int i = 0; i < ratios.Length; i++)
        {
            spreads[i] = Vector256.MaxNative(Vector256<double>.One + (spreads[i] * (1 / meanSize)), Vector256.Create(LeastSpread));
            ratios[i] = errors[i] / spreads[i];
        }

        return (rows / 2.0 * PortableMath.Log(Lanes.Dot(residuals, residuals) / Lanes.Dot(work, work)))
            - Lanes.SumOfLogs(spread.AsSpan(0, rows))
            - (FormChooser.CoefficientCost * logRows * spreadFit.ColumnCount);
    }

    /// <summary>Puts a column's sizes, less their mean, in the work column, and returns that mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TakeSizesOf(double[] column)
    {
        Span<Vector256<double>> sizes = Lanes.Of(work);
        ReadOnlySpan<Vector256<double>> values = Lanes.Read(column);
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Vector256.Abs(values[i]);
        }

        double mean = Lanes.Sum(work) / rows;
        Lanes.Center(work, rows, mean);
        return mean;
    }

    private void ChooseSpreadForms(LeastSquares fit)
    {
        Span<double> products = stackalloc double[Category.MostLevels];
        double squares = Lanes.Dot(work, work) + LeastSquares.Noise;
        spreadForms.Clear();
        overlaps.Clear();
        foreach (Form form in fit.Forms)
        {
            if (BestSpreadOf(form.Of, squares, products).Width is > 0 and int width)
            {
                spreadForms.Add(new Form(form.Of, 0, width));
                overlaps.AddRange(products[..width]);
            }
        }
    }

    /// <summary>The first columns of one regressor that pay best for what they fit of the sizes, if any do.</summary>
    private (int Width, double Gain) BestSpreadOf(Regressor regressor, double squares, Span<double> products)
    {
        int width = regressor is Measurement measurement ? Math.Min(SpreadWidth, measurement.CurveWidth) : regressor.Width;
        regressor.Cross(work, 0, products[..width]);
        (int Width, double Gain) best = default;
        double gain = 0;
        for (int i = 0; i < width; i++)
        {
            gain += (rows / 2.0 * products[i] * products[i] / squares) - (FormChooser.CoefficientCost * logRows);
            best = gain > best.Gain && (regressor is Measurement || i == width - 1) ? (i + 1, gain) : best;
        }

        return best;
    }
}
