using System.Runtime.CompilerServices;

namespace FastBns.Regression;

/// <summary>The lower triangle of X' W X over a stripe of rows, in a square matrix.</summary>
internal static class WeightedGram
{
    // Six columns of so many rows stay in the first-level cache.
    private const int RowsPerChunk = 256;

    public static double[] Of(Design design, double[] weights, Range rows)
    {
        double[] gram = new double[design.Width * design.Width];
        AddNumbers(design, weights, rows, gram);
        Range unpadded = rows.Start..Math.Min(rows.End.Value, design.RowCount);
        for (int later = 0; later < design.Categories.Length; later++)
        {
            design.Workforce.Cancellation.ThrowIfCancellationRequested();
            for (int earlier = 0; earlier <= later; earlier++)
            {
                AddLevels(design.Categories[later], design.Categories[earlier], weights, unpadded, gram, design.Width);
            }
        }

        return gram;
    }

    /// <summary>The products of the columns of numbers with each other, and with the indicators.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddNumbers(Design design, double[] weights, Range rows, double[] gram)
    {
        int count = design.Columns.Length,
            stride = Lanes.Padded(count);
        double[][] plain = NewChunks(stride),
            weighted = NewChunks(stride);
        double[] sums = new double[stride * stride],
            levelSums = new double[(design.Width - count) * stride],
            line = new double[stride];
        for (int start = rows.Start.Value; start < rows.End.Value; start += RowsPerChunk)
        {
            design.Workforce.Cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(RowsPerChunk, rows.End.Value - start);
            for (int i = 0; i < count; i++)
            {
                design.Columns[i].AsSpan(start, length).CopyTo(plain[i]);
                Lanes.Multiply(plain[i], weights.AsSpan(start), weighted[i].AsSpan(0, length));
            }

            for (int i = 0; i < count; i += 2)
            {
                for (int j = 0; j <= i; j += Lanes.Count)
                {
                    int cell = (i * stride) + j;
                    Lanes.AddProducts(weighted.AsSpan(i), plain.AsSpan(j), ..length, sums.AsSpan(cell), sums.AsSpan(cell + stride));
                }
            }

            for (int row = 0; design.Categories.Length > 0 && row < Math.Min(length, design.RowCount - start); row++)
            {
                for (int i = 0; i < count; i++)
                {
                    line[i] = weighted[i][row];
                }

                foreach (Indicators category in design.Categories)
                {
                    Lanes.Add(levelSums.AsSpan((category.Offset - count + category.Codes[start + row]) * stride, stride), 1, line);
                }
            }
        }

        for (int i = 0; i < design.Width; i++)
        {
            Span<double> from = i < count ? sums.AsSpan(i * stride, i + 1) : levelSums.AsSpan((i - count) * stride, count);
            from.CopyTo(gram.AsSpan(i * design.Width));
        }
    }

    private static double[][] NewChunks(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[RowsPerChunk])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLevels(Indicators down, Indicators across, double[] weights, Range rows, double[] gram, int width)
    {
        ReadOnlySpan<int> slow = down.Codes.AsSpan(rows),
            fast = across.Codes.AsSpan(rows);
        ReadOnlySpan<double> own = weights.AsSpan(rows);
        Span<double> block = gram.AsSpan((down.Offset * width) + across.Offset);
        for (int row = 0; row < slow.Length; row++)
        {
            block[(slow[row] * width) + fast[row]] += own[row];
        }
    }
}
