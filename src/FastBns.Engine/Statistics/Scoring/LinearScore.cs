using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Gaussian;
using FastBns.Mixed;
using FastBns.Regression;
using FastBns.Scheduling;

namespace FastBns.Scoring;

/// <summary>
/// What <see cref="MixedScore"/> gives where all variables are measurements, from their whole correlation matrix. One factor of the
/// parents' correlations gives the score with any one parent more or less.
/// </summary>
internal sealed class LinearScore : ILocalScore
{
    /// <summary>The matrix of so many takes 32 MB.</summary>
    public const int MostVariables = 2048;

    private readonly NormalBic bic;

    // Zero for a constant.
    private readonly double[] diagonal;

    public LinearScore(BnVariable[] variables, WorkerCrew? crew = null)
    {
        double[][] columns = Array.ConvertAll(MixedColumn.InCanonicalOrder(variables), variable => variable.Measurements!.ToArray());
        int rows = variables[0].Length;
        bic = new NormalBic(rows);

        // The columns are scaled to length one, which shifts every graph's score alike.
        Offset = -rows * columns.Sum(column => Correlations.Normalize(column));
        Matrix = Correlations.MatrixOf(columns, Lanes.Padded(columns.Length), crew);
        diagonal = [.. Matrix[0].Select((_, node) => node < Matrix.Length ? Matrix[node][node] : 0)];
    }

    /// <summary>The correlations, in padded rows.</summary>
    public double[][] Matrix { get; }

    public int VariableCount => Matrix.Length;

    public double Offset { get; }

    public IFamilyScorer CreateScorer() => new Scorer(Matrix, diagonal, bic);

    private sealed class Scorer(double[][] matrix, double[] diagonal, NormalBic bic) : IFamilyScorer
    {
        // The parents of the last family, ascending, and then its node.
        private readonly int[] sorted = new int[matrix.Length];
        private int sortedCount;

        // Those of the parents that the ones before them do not fix, and then the node. For each of the sorted, how many come before it.
        private readonly int[] members = new int[matrix.Length];
        private readonly int[] ranks = new int[matrix.Length];
        private int rank;

        // The members' correlations as L D L'. A row of L has the slopes on what is left of each earlier member.
        private readonly double[]?[] slopes = new double[matrix.Length][];
        private readonly double[] variances = new double[matrix.Length];

        private double[] scratch = [];
        private double[][] panel = [];
        private double[] left = [];

        public bool ExtendsExactly => false;

        public long Score(int node, ReadOnlySpan<int> parents)
        {
            Factor(node, parents);
            return PointsOf(variances[rank], parents.Length);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
        {
            Factor(node, parents);

            // Whole rows cost less than picking out most of their entries.
            bool takesAll = 2 * candidates.Length > matrix.Length;
            Span<double> own = Buffers.Reserve(ref left, takesAll ? diagonal.Length : Lanes.Padded(candidates.Length));
            ReadOnlySpan<double> shared = RegressOutOf(takesAll ? [] : candidates, own);
            double variance = variances[rank];

            // Most candidates are far below the floor, which shows without a logarithm.
            double mostShare = bic.MostShareFor(Points.ToNats(floor), parents.Length + 2);
            for (int i = 0; i < candidates.Length; i++)
            {
                int place = takesAll ? candidates[i] : i;
                double share = own[place] > NormalBic.LeastShare ? variance - (shared[place] * shared[place] / own[place]) : variance;
                scores[i] = share > mostShare ? Points.Impossible : PointsOf(share, parents.Length + 1);
            }
        }

        /// <summary>To drop a parent adds its squared coefficient, over its entry in the inverse of the parents' correlations.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool TryScoreWithoutEach(int node, ReadOnlySpan<int> parents, Span<long> scores)
        {
            Factor(node, parents);
            if (rank < parents.Length)
            {
                return false;
            }

            Span<double> column = Buffers.Reserve(ref scratch, rank + 1);
            for (int dropped = 0; dropped < rank; dropped++)
            {
                // A column of the inverse of L, whose last entry is minus the coefficient.
                column[dropped] = 1;
                double inverse = 0;
                for (int i = dropped + 1; i <= rank; i++)
                {
                    inverse += column[i - 1] * column[i - 1] / variances[i - 1];
                    column[i] = -SumOfProducts(slopes[i].AsSpan(dropped), column[dropped..]);
                }

                double share = variances[rank] + (column[rank] * column[rank] / inverse);
                scores[parents.IndexOf(members[dropped])] = PointsOf(share, parents.Length - 1);
            }

            return true;
        }

        public bool IsTooThin(int node, ReadOnlySpan<int> parents) => false;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double SumOfProducts(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        {
            double sum = 0;
            second = second[..first.Length];
            for (int i = 0; i < first.Length; i++)
            {
                sum += first[i] * second[i];
            }

            return sum;
        }

        /// <summary>No places stand for all.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Pick(double[] row, ReadOnlySpan<int> places, Span<double> picked)
        {
            if (places.IsEmpty)
            {
                row.AsSpan(0, picked.Length).CopyTo(picked);
            }

            for (int i = 0; i < places.Length; i++)
            {
                picked[i] = row[places[i]];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private long PointsOf(double share, int parentCount) => Points.Of(bic.Of(share, parentCount + 1));

        /// <summary>A row depends only on the members before it, so those that the last family shares are kept.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Factor(int node, ReadOnlySpan<int> parents)
        {
            // The same set in the same order gives the same bits.
            Span<int> all = stackalloc int[parents.Length + 1];
            parents.CopyTo(all);
            for (int i = 1; i < parents.Length; i++)
            {
                if (all[i] < all[i - 1])
                {
                    all[..^1].Sort();
                }
            }

            all[^1] = node;
            int shared = all.CommonPrefixLength(sorted.AsSpan(0, sortedCount));
            if (shared == all.Length && shared == sortedCount)
            {
                return;
            }

            int first = Math.Max(0, Math.Min(shared, Math.Min(all.Length, sortedCount) - 1));
            all.CopyTo(sorted);
            sortedCount = all.Length;
            rank = ranks[first];
            Span<double> covariances = Buffers.Reserve(ref scratch, all.Length);
            for (int next = first; next < all.Length; next++)
            {
                double[] correlations = matrix[all[next]],
                    row = slopes[rank] ??= new double[rank];
                double variance = correlations[all[next]];
                for (int j = 0; j < row.Length; j++)
                {
                    covariances[j] = correlations[members[j]] - SumOfProducts(slopes[j], covariances);
                    row[j] = covariances[j] / variances[j];
                    variance -= row[j] * covariances[j];
                }

                ranks[next] = rank;
                members[rank] = all[next];
                variances[rank] = variance;
                rank += next < parents.Length && variance > NormalBic.LeastShare ? 1 : 0;
            }
        }

        /// <summary>Given the parents, each candidate's covariance with the node, and in <paramref name="own"/> its variance.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private ReadOnlySpan<double> RegressOutOf(ReadOnlySpan<int> candidates, Span<double> own)
        {
            if (panel.Length <= rank)
            {
                panel = [.. Enumerable.Range(0, 2 * (rank + 1)).Select(_ => new double[matrix[0].Length])];
            }

            Pick(diagonal, candidates, own);
            for (int member = 0; member <= rank; member++)
            {
                Span<double> row = panel[member].AsSpan(0, own.Length);
                Pick(matrix[members[member]], candidates, row);
                Lanes.Subtract(row, slopes[member], panel);
                if (member < rank)
                {
                    Lanes.SubtractSquares(own, 1 / variances[member], row);
                }
            }

            return panel[rank];
        }
    }
}
