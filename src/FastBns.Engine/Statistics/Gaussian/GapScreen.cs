using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Gaussian;

/// <summary>
/// One worker's covariances over the rows in which some measurements have no gap, to rounding. They are the products over all rows, with
/// each gap at its column's mean, less those of the rows with a gap.
/// </summary>
internal sealed class GapScreen(GapScreen.Table table)
{
    private double[] sums = [];
    private double[] values = [];

    /// <summary>Fills a lower triangle, in shares of each whole column's sum of squares. Returns the number of complete rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Fill(ReadOnlySpan<int> variables, Span<double> matrix)
    {
        int size = variables.Length,
            rows = table.Filled.Columns[0].Length;
        Span<double> lost = Buffers.Reserve(ref sums, size),
            row = Buffers.Reserve(ref values, size);
        lost.Clear();
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[(i * size) + j] = table.Filled[variables[i], variables[j]];
            }
        }

        for (int word = 0; word < table.GapBits[0].Length; word++)
        {
            ulong gaps = 0;
            foreach (int variable in variables)
            {
                gaps |= table.GapBits[variable][word];
            }

            for (; gaps != 0; gaps &= gaps - 1, rows--)
            {
                int number = (word << 6) + BitOperations.TrailingZeroCount(gaps);
                for (int i = 0; i < size; i++)
                {
                    lost[i] += row[i] = table.Filled.Columns[variables[i]][number];
                    SubtractFrom(matrix.Slice(i * size, i + 1), row[i], row);
                }
            }
        }

        // Each whole column sums to zero, so the complete rows sum to minus what was lost.
        for (int i = 0; i < size && rows > 0; i++)
        {
            SubtractFrom(matrix.Slice(i * size, i + 1), lost[i] / rows, lost);
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractFrom(Span<double> cells, double factor, ReadOnlySpan<double> others)
    {
        for (int j = 0; j < cells.Length; j++)
        {
            cells[j] -= factor * others[j];
        }
    }

    /// <summary>What all workers share.</summary>
    internal sealed class Table
    {
        public Table(double[][] columns, long cacheBytes)
        {
            GapBits = Array.ConvertAll(columns, column => Presence.BitsOf(column.Length, row => double.IsNaN(column[row])));
            Filled = Correlations.OfUnitColumns(Array.ConvertAll(columns, Correlations.NormalizedAround), cacheBytes);
        }

        /// <summary>Of the columns at length one, with zero at the gaps.</summary>
        public Correlations Filled { get; }

        public ulong[][] GapBits { get; }
    }
}
