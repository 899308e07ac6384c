using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Counting;
using FastBns.Mixed;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// One worker's likelihood of a category given measurements, by linear discriminants on their curves. Cross products alone overstate it
/// where the levels lie far apart, which would make every such category a child.
/// </summary>
internal sealed class Discriminant(ProductTable table)
{
    private readonly int rows = table.RowCount;
    private readonly int padded = Lanes.Padded(table.RowCount);
    private readonly LeastSquares without = new(table);
    private readonly Stratifier stratifier = new();
    private double[] shares = [];
    private double[] logits = [];
    private double[] priors = [];
    private double[] coefficients = [];
    private double[] largest = [];
    private double[] totals = [];

    /// <summary>In nats, beyond a table of the category given the parents that are categories.</summary>
    /// <param name="fit">The category's indicators on all its parents.</param>
    /// <param name="categoryForms">How many of its forms, which come first, are categories.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double GainOf(LeastSquares fit, int categoryForms)
    {
        Category target = (Category)fit.Target.Of;
        int levels = target.Counts.Length;
        without.Fit(fit.Target, fit.Forms[..categoryForms]);
        Span<double> all = Buffers.Reserve(ref logits, levels * padded),
            prior = Buffers.Reserve(ref priors, levels * padded);
        all.Clear();
        for (int level = 0; level < levels; level++)
        {
            AddLogDensity(fit, level, 1, all.Slice(level * padded, padded));
            AddLogDensity(without, level, -1, all.Slice(level * padded, padded));
        }

        FillPriors(target, fit.Forms[..categoryForms], prior);
        Span<Vector256<double>> most = Lanes.Of(Buffers.Reserve(ref largest, padded)),
            total = Lanes.Of(Buffers.Reserve(ref totals, padded));
        Lanes.Of(all[..padded]).CopyTo(most);
        total.Clear();
        for (int level = 1; level < levels; level++)
        {
            Span<Vector256<double>> own = Lanes.Of(all.Slice(level * padded, padded));
            for (int i = 0; i < own.Length; i++)
            {
                most[i] = Vector256.MaxNative(most[i], own[i]);
            }
        }

        for (int level = 0; level < levels; level++)
        {
            Span<Vector256<double>> own = Lanes.Of(all.Slice(level * padded, padded)),
                weight = Lanes.Of(prior.Slice(level * padded, padded));
            for (int i = 0; i < own.Length; i++)
            {
                own[i] = Lanes.Exp(own[i] - most[i]);
                total[i] += own[i] * weight[i];
            }
        }

        // One row in all is taken to follow the table alone, so that no single row can cost much.
        int[] codes = target.Codes;
        double doubt = 1.0 / rows;
        for (int row = 0; row < codes.Length; row++)
        {
            totals[row] = ((1 - doubt) * all[(codes[row] * padded) + row] / totals[row]) + doubt;
        }

        return Lanes.SumOfLogs(totals.AsSpan(0, rows));
    }

    /// <summary>Adds the normal log density of a level's indicators around their fit in each row, but for what all levels share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLogDensity(LeastSquares fit, int level, double sign, Span<double> logit)
    {
        Category target = (Category)fit.Target.Of;
        Span<double> weights = stackalloc double[target.Width],
            both = Buffers.Reserve(ref coefficients, 2 * fit.ColumnCount),
            multiples = both[..fit.ColumnCount],
            own = both[fit.ColumnCount..];
        for (int column = 0; column < weights.Length; column++)
        {
            weights[column] = target.ValueOf(column, level);
        }

        fit.DivideByResidual(weights);
        multiples.Clear();
        double constant = 0;
        for (int column = 0; column < weights.Length; column++)
        {
            double weight = sign * rows * weights[column];
            constant -= weight * target.ValueOf(column, level) / 2;
            fit.CoefficientsOf(column, own);
            for (int i = 0; i < own.Length; i++)
            {
                multiples[i] += weight * own[i];
            }
        }

        fit.AddTo(logit, multiples);
        foreach (ref Vector256<double> vector in Lanes.Of(logit))
        {
            vector += Vector256.Create(constant);
        }
    }

    /// <summary>Each level's share of the rows that have the same categories as each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPriors(Category target, ReadOnlySpan<Form> categories, Span<double> prior)
    {
        Term[] terms = new Term[categories.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = ((Category)categories[i].Of).AsTerm;
        }

        Term strata = stratifier.Join(terms, rows);
        int levels = target.Counts.Length;
        int[] codes = target.Codes,
            stratumOf = strata.Codes!;
        Span<double> cells = Buffers.Reserve(ref shares, levels * strata.Width);
        cells.Clear();
        for (int row = 0; row < codes.Length; row++)
        {
            cells[(stratumOf[row] * levels) + codes[row]]++;
        }

        for (int first = 0; first < cells.Length; first += levels)
        {
            double total = 0;
            foreach (double count in cells.Slice(first, levels))
            {
                total += count;
            }

            foreach (ref double count in cells.Slice(first, levels))
            {
                count /= Math.Max(1, total);
            }
        }

        for (int level = 0; level < levels; level++)
        {
            Span<double> column = prior.Slice(level * padded, padded);
            for (int row = 0; row < codes.Length; row++)
            {
                column[row] = cells[(stratumOf[row] * levels) + level];
            }
        }
    }
}
