using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Counting;
using FastBns.Mixed;
using FastBns.Regression;

namespace FastBns.Scoring.Shapes;

/// <summary>
/// One worker's likelihood of a category given measurements, by a multinomial logistic regression on top of its table. It climbs by
/// conjugate gradients, and the cross products of least squares turn each gradient into a direction.
/// </summary>
internal sealed class LogisticFit(int rows)
{
    private const int MostSteps = 15;

    // In nats, far below what an edge or a direction must gain.
    private readonly double leastStepGain = Math.Max(0.1, 1e-4 * rows);
    private readonly int padded = Lanes.Padded(rows);
    private readonly Stratifier stratifier = new();
    private readonly double[] work = new double[Lanes.Padded(rows)];
    private readonly double[] gradient = new double[Lanes.Padded(rows)];
    private double[] shares = [];
    private double start;

    // Each has a column for every level.
    private double[] probabilities = [];
    private double[] directions = [];
    private double[] ascents = [];

    /// <summary>In nats, beyond a table of the category given the parents that are categories.</summary>
    /// <param name="target">The category.</param>
    /// <param name="fit">The forms of its parents.</param>
    /// <param name="categoryForms">How many of its forms, which come first, are categories.</param>
    public double GainOf(Category target, LeastSquares fit, int categoryForms)
    {
        int size = target.Counts.Length * padded;
        Buffers.Reserve(ref probabilities, size).Clear();
        Buffers.Reserve(ref directions, size).Clear();
        Buffers.Reserve(ref ascents, size).Clear();
        FillPriors(target, fit.Forms[..categoryForms], probabilities);
        start = LogLikelihood(target);
        return Continue(target, fit);
    }

    /// <summary>The gain once the last fit has gone on with other forms of the same parents.</summary>
    public double Continue(Category target, LeastSquares fit)
    {
        int levels = target.Counts.Length;
        double steepness = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            double slope = Turn(fit, target, ref steepness),
                curvature = Curvature(levels);
            if (!(slope * slope > 2 * leastStepGain * curvature && curvature > 0))
            {
                break;
            }

            Move(levels, slope / curvature);
        }

        return Math.Max(0, LogLikelihood(target) - start);
    }

    private Span<double> ColumnOf(double[] all, int level) => all.AsSpan(level * padded, padded);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogLikelihood(Category target)
    {
        int[] codes = target.Codes;
        for (int row = 0; row < codes.Length; row++)
        {
            work[row] = double.MaxNative(1e-9, probabilities[(codes[row] * padded) + row]);
        }

        return Lanes.SumOfLogs(work.AsSpan(0, rows));
    }

    /// <summary>Finds the next direction of the logits, by the rule of Polak and Ribière, and returns the slope along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Turn(LeastSquares fit, Category target, ref double lastSteepness)
    {
        double steepness = 0,
            alongLastAscent = 0,
            alongLastDirection = 0;
        int[] codes = target.Codes;
        for (int level = 0; level < target.Counts.Length; level++)
        {
            Span<double> own = ColumnOf(probabilities, level),
                ascent = ColumnOf(ascents, level);
            for (int row = 0; row < codes.Length; row++)
            {
                gradient[row] = (codes[row] == level ? 1 : 0) - own[row];
            }

            alongLastAscent += Lanes.Dot(gradient, ascent);
            alongLastDirection += Lanes.Dot(gradient, ColumnOf(directions, level));
            gradient.CopyTo(ascent);
            gradient.CopyTo(work, 0);
            Lanes.Center(work, rows, Lanes.Sum(work) / rows);
            fit.RegressOut(work);
            Lanes.Add(ascent, -1, work);
            Lanes.Scale(ascent, (double)rows / target.Counts[level]);
            steepness += Lanes.Dot(gradient, ascent);
        }

        double kept = Math.Max(0, (steepness - alongLastAscent) / lastSteepness);
        Span<double> all = directions.AsSpan(0, target.Counts.Length * padded);
        Lanes.Scale(all, kept);
        Lanes.Add(all, 1, ascents);
        lastSteepness = steepness;
        return steepness + (kept * alongLastDirection);
    }

    /// <summary>Of the log-likelihood along the direction: the sum over the rows of its variance among the levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Curvature(int levels)
    {
        ReadOnlySpan<Vector256<double>> chances = Lanes.Read(probabilities),
            steps = Lanes.Read(directions);
        int height = padded / Lanes.Count;
        Vector256<double> sum = default;
        for (int i = 0; i < height; i++)
        {
            Vector256<double> mean = default,
                square = default;
            for (int cell = i; cell < levels * height; cell += height)
            {
                mean += chances[cell] * steps[cell];
                square += chances[cell] * steps[cell] * steps[cell];
            }

            sum += square - (mean * mean);
        }

        return Lanes.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int levels, double distance)
    {
        Span<Vector256<double>> chances = Lanes.Of(probabilities);
        ReadOnlySpan<Vector256<double>> steps = Lanes.Read(directions);
        int height = padded / Lanes.Count;
        for (int i = 0; i < height; i++)
        {
            Vector256<double> most = steps[i] * distance,
                total = Vector256.Create(1e-300);
            for (int cell = i + height; cell < levels * height; cell += height)
            {
                most = Vector256.MaxNative(most, steps[cell] * distance);
            }

            for (int cell = i; cell < levels * height; cell += height)
            {
                chances[cell] *= Lanes.Exp(Vector256.MaxNative((steps[cell] * distance) - most, Vector256.Create(-25.0)));
                total += chances[cell];
            }

            for (int cell = i; cell < levels * height; cell += height)
            {
                chances[cell] /= total;
            }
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
