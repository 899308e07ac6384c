namespace FastBns.Data;

/// <summary>Fits the slow trend of one series: a quadratic spline of a few pieces, or for few rows a line or a level.</summary>
internal static class TrendFit
{
    private const int FewestRowsForLine = 8,
        RowsPerPiece = 60,
        MostPieces = 4,
        PointsPerPiece = 32;

    // For each row. It is just enough to carry the curve across a stretch without rows, and costs a line nothing.
    private const double BendPenalty = 1e-6;

    // How far a trend is carried on beyond its rows, as a share of their span.
    private const double Reach = 0.25;

    /// <param name="times">Not empty.</param>
    /// <param name="values">Without gaps.</param>
    /// <param name="shortestPiece">Keeps the trend from following a cycle. Infinity gives a line.</param>
    public static TimeCurve Of(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double shortestPiece)
    {
        double start = times[0],
            end = times[0],
            mean = 0;
        for (int row = 0; row < times.Length; row++)
        {
            start = Math.Min(start, times[row]);
            end = Math.Max(end, times[row]);
            mean += (values[row] - values[0]) / times.Length;
        }

        mean += values[0];
        if (times.Length < FewestRowsForLine || end == start)
        {
            return new TimeCurve([start], [mean]);
        }

        int pieces = (int)Math.Min(Math.Min(MostPieces, times.Length / RowsPerPiece), (end - start) / shortestPiece);
        double[] weights = Solve(times, values, mean, new Interval(start, end), pieces);
        int last = Math.Max(1, pieces * PointsPerPiece);
        List<double> points = [],
            heights = [];
        Span<double> basis = stackalloc double[weights.Length];
        for (int point = 0; point <= last; point++)
        {
            double time = start + ((end - start) * point / last),
                height = mean;
            FillBasis((double)point / last, pieces, basis);
            for (int i = 0; i < basis.Length; i++)
            {
                height += weights[i] * basis[i];
            }

            // A tiny span can have fewer doubles than points.
            if (point == 0 || time > points[^1])
            {
                points.Add(time);
                heights.Add(height);
            }
        }

        return new TimeCurve([.. points], [.. heights]);
    }

    /// <summary>Carried on a little at each end, by the gentler of its slope there and its slope overall, if those agree.</summary>
    public static TimeCurve Extended(TimeCurve trend)
    {
        double start = trend.Times[0],
            end = trend.Times[^1],
            reach = Reach * (end - start),
            overall = Reach * (trend.Values[^1] - trend.Values[0]);
        if (start - reach == start || end + reach == end)
        {
            return trend;
        }

        double Gentler(double rise) => Math.Clamp(rise, Math.Min(0, overall), Math.Max(0, overall));
        double before = trend.Values[0] - Gentler(trend.At(start + reach) - trend.Values[0]),
            after = trend.Values[^1] + Gentler(trend.Values[^1] - trend.At(end - reach));
        return new TimeCurve([start - reach, .. trend.Times, end + reach], [before, .. trend.Values, after]);
    }

    /// <summary>The B-splines at a share of the way. With no pieces they are the two of a line.</summary>
    private static void FillBasis(double share, int pieces, Span<double> basis)
    {
        basis.Clear();
        if (pieces == 0)
        {
            basis[0] = 1 - share;
            basis[1] = share;
            return;
        }

        int piece = Math.Min(pieces - 1, (int)(share * pieces));
        double within = (share * pieces) - piece;
        basis[piece] = (1 - within) * (1 - within) / 2;
        basis[piece + 1] = 0.5 + (within * (1 - within));
        basis[piece + 2] = within * within / 2;
    }

    private static double[] Solve(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double mean, Interval span, int pieces)
    {
        int size = pieces + 2;
        double[][] equations = [.. Enumerable.Range(0, size).Select(_ => new double[size + 1])];
        Span<double> row = stackalloc double[size + 1];
        for (int i = 0; i < times.Length; i++)
        {
            FillBasis((times[i] - span.Low) / span.Width, pieces, row);
            row[size] = values[i] - mean;
            AddRow(equations, row, 1);
        }

        for (int piece = 0; piece < pieces; piece++)
        {
            row.Clear();
            row[piece] = row[piece + 2] = 1;
            row[piece + 1] = -2;
            AddRow(equations, row, BendPenalty * times.Length);
        }

        // Gauss and Jordan. The matrix is positive definite, so it needs no pivoting.
        for (int pivot = 0; pivot < size; pivot++)
        {
            for (int other = 0; other < size; other++)
            {
                double factor = other == pivot ? 0 : equations[other][pivot] / equations[pivot][pivot];
                for (int column = pivot; column <= size; column++)
                {
                    equations[other][column] -= factor * equations[pivot][column];
                }
            }
        }

        return [.. equations.Select((equation, i) => equation[size] / equation[i])];
    }

    private static void AddRow(double[][] equations, ReadOnlySpan<double> row, double weight)
    {
        for (int i = 0; i < equations.Length; i++)
        {
            for (int j = 0; j < row.Length && row[i] != 0; j++)
            {
                equations[i][j] += weight * row[i] * row[j];
            }
        }
    }
}
