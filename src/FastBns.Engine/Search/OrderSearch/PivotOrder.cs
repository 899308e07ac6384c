using FastBns.Regression;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>
/// An order that keeps related measurements close: the two most correlated, and then always the one that those before it explain best.
/// It is that of a pivoted Cholesky factor (Wienöbst, Henckel and Weichwald, 2025).
/// </summary>
internal static class PivotOrder
{
    /// <param name="matrix">The correlations, in padded rows.</param>
    /// <param name="shuffled">The variables in the order that settles ties.</param>
    /// <param name="cancellation">Checked for each variable.</param>
    public static int[] Of(double[][] matrix, int[] shuffled, CancellationToken cancellation)
    {
        double Strongest(int node) => matrix[node].Select((each, other) => other == node ? 0 : Math.Abs(each)).Max();
        double[] left = new double[matrix[0].Length];
        Array.ForEach(shuffled, node => left[node] = matrix[node][node]);
        List<int> waiting = [.. shuffled],
            order = [];
        double[][] rows = new double[shuffled.Length][];
        double[] variances = new double[rows.Length],
            slopes = new double[rows.Length];
        for (int rank = 0; waiting.Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            int next = order.Count == 0 ? waiting.MaxBy(Strongest) : waiting.MinBy(node => left[node]);
            waiting.Remove(next);
            order.Add(next);
            if (left[next] > NormalBic.LeastShare)
            {
                for (int i = 0; i < rank; i++)
                {
                    slopes[i] = rows[i][next] / variances[i];
                }

                variances[rank] = left[next];
                rows[rank] = [.. matrix[next]];
                Lanes.Subtract(rows[rank], slopes.AsSpan(0, rank), rows);
                Lanes.SubtractSquares(left, 1 / variances[rank], rows[rank]);
                rank++;
            }
        }

        return [.. order];
    }
}
