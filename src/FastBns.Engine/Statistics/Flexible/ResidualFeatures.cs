using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastBns.Regression;

namespace FastBns.Flexible;

/// <summary>
/// What is left of a variable given a set, as columns that the set does not predict: the first powers of a measurement's bounded
/// residual, or a category's indicators. The columns are orthonormal.
/// </summary>
internal sealed class ResidualFeatures(ProductTable table)
{
    private const int Powers = 3,
        RowsPerColumn = 3,
        CoarseWidth = 8;

    // A residual is bent so that it stays within this many times its mean size.
    private const double Bound = 2.5;

    // A column of which less is left was fixed by the set, or by the features before it.
    private const double LeastShare = 1e-4;

    private readonly int rows = table.RowCount;
    private readonly LeastSquares fit = new(table);

    // The same with few bends, which is enough for the features: what is left of them to predict is small and smooth.
    private readonly LeastSquares coarse = new(table);
    private readonly List<Form> forms = [];
    private readonly List<double[]> columns = [];
    private readonly double[][] index = [.. Enumerable.Range(0, Powers).Select(_ => new double[Lanes.Padded(table.RowCount)])];
    private readonly double[] residuals = new double[Lanes.Padded(table.RowCount)];
    private int[] known = [];
    private int indexCount;

    public int Count { get; private set; }

    public bool IsCategory { get; private set; }

    /// <summary>How many coefficients were fitted to get them.</summary>
    public int Fitted => fit.ColumnCount + indexCount + 1;

    /// <summary>The fit of the first column, bounded.</summary>
    public double[] Level { get; } = new double[Lanes.Padded(table.RowCount)];

    public double[] this[int feature] => columns[feature];

    /// <summary>Finds the features, unless they are those of the last call.</summary>
    public void Find(int variable, ReadOnlySpan<int> given)
    {
        if (known is [int last, ..] && last == variable && given.SequenceEqual(known.AsSpan(1)))
        {
            return;
        }

        known = [variable, .. given];
        Count = indexCount = 0;
        ChooseForms(given);
        Regressor target = table.Regressors[variable];
        IsCategory = target is Category;
        fit.Fit(target is Measurement measurement ? LikelierScale(measurement) : target.Whole, CollectionsMarshal.AsSpan(forms));
        static Form Coarser(Form form) => form.Of is Category ? form : form with { Width = Math.Min(form.Width, CoarseWidth) };
        coarse.Fit(fit.Target, [.. forms.Select(Coarser)]);
        for (int column = 0; column < fit.Target.Width; column++)
        {
            AddFeaturesOf(column, bendsIndex: given.Length > 1);
        }
    }

    /// <summary>Bends a column so that it stays between -1 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Squash(Span<double> column, int rows)
    {
        Vector256<double> sizes = default;
        foreach (Vector256<double> value in Lanes.Of(column))
        {
            sizes += Vector256.Abs(value);
        }

        double limit = (Bound * Lanes.Sum(sizes) / rows) + 1e-100;
        foreach (ref Vector256<double> value in Lanes.Of(column))
        {
            value /= Vector256.Sqrt((value * value) + Vector256.Create(limit * limit));
        }
    }

    /// <summary>Every curve in full and the joint levels of the categories, as far as the rows bear them.</summary>
    private void ChooseForms(ReadOnlySpan<int> given)
    {
        int[] categories = Array.FindAll(given.ToArray(), each => table.Regressors[each] is Category);
        int room = rows / RowsPerColumn,
            measurements = given.Length - categories.Length;
        forms.Clear();
        if (categories.Length > 1 && table.JointOf(categories) is { } joint && joint.Width <= room / 2)
        {
            forms.Add(joint.Whole);
        }
        else
        {
            forms.AddRange(categories.Select(each => table.Regressors[each].Whole));
        }

        int most = Math.Max(1, (room - forms.Sum(form => form.Width)) / Math.Max(1, measurements));
        foreach (int each in given)
        {
            if (table.Regressors[each] is Measurement measurement)
            {
                forms.Add(new Form(measurement, 0, Math.Min(most, measurement.Width)));
            }
        }
    }

    private Form LikelierScale(Measurement target)
    {
        double LogResidualOf(bool isNormal)
        {
            fit.Fit(target.Line(isNormal), CollectionsMarshal.AsSpan(forms));
            return fit.LogResidual;
        }

        return target.Line(target.HasTwoScales && rows / 2.0 * (LogResidualOf(true) - LogResidualOf(false)) < target.NormalGain);
    }

    private void AddFeaturesOf(int column, bool bendsIndex)
    {
        double[] fitted = index[0];
        Array.Clear(fitted);
        fit.Target.Of.AddTo(fitted, fit.Target.First + column, [1]);
        fitted.CopyTo(residuals, 0);
        double explained = fit.RegressOut(residuals);
        if (1 - explained < 100 * LeastSquares.Noise)
        {
            return;
        }

        Lanes.Add(fitted, -1, residuals);
        Squash(fitted, rows);
        if (Count == 0)
        {
            fitted.CopyTo(Level, 0);
        }

        indexCount = 0;
        if (bendsIndex)
        {
            BendIndex();
            Remove(residuals, index.AsSpan(0, indexCount));
        }

        if (IsCategory)
        {
            residuals.CopyTo(Next(), 0);
            Keep();
            return;
        }

        Squash(residuals, rows);
        for (int power = 1; power <= Powers; power++)
        {
            double[] feature = Next();
            residuals.CopyTo(feature, 0);
            for (int i = 1; i < power; i++)
            {
                Lanes.Multiply(feature, residuals, feature);
            }

            Clean(feature, index.AsSpan(0, indexCount));
            Keep();
        }
    }

    /// <summary>
    /// Causes that add up behind a curve, as for a category, leave the same trace in both variables. Powers of the fit take it out.
    /// </summary>
    private void BendIndex()
    {
        for (int power = 1; power < Powers; power++)
        {
            Lanes.Multiply(index[power - 1], index[0], index[power]);
        }

        for (; indexCount < Powers; indexCount++)
        {
            Clean(index[indexCount], index.AsSpan(0, indexCount));
            TryNormalize(index[indexCount]);
        }
    }

    /// <summary>Scales a column to length one, and takes from it what the set and some orthonormal columns fit.</summary>
    private void Clean(double[] column, ReadOnlySpan<double[]> others)
    {
        Lanes.Center(column, rows, Lanes.Sum(column) / rows);
        Lanes.Scale(column, 1 / Math.Sqrt(Lanes.Dot(column, column) + 1e-20));
        coarse.RegressOut(column);
        Remove(column, others);
    }

    private static void Remove(double[] column, ReadOnlySpan<double[]> orthonormal)
    {
        foreach (double[] other in orthonormal)
        {
            Lanes.Add(column, -Lanes.Dot(column, other), other);
        }
    }

    private static bool TryNormalize(double[] column)
    {
        double left = Lanes.Dot(column, column);
        Lanes.Scale(column, left < LeastShare ? 0 : 1 / Math.Sqrt(left));
        return left >= LeastShare;
    }

    private double[] Next()
    {
        if (Count == columns.Count)
        {
            columns.Add(new double[residuals.Length]);
        }

        return columns[Count];
    }

    private void Keep()
    {
        Remove(columns[Count], CollectionsMarshal.AsSpan(columns)[..Count]);
        Count += TryNormalize(columns[Count]) ? 1 : 0;
    }
}
