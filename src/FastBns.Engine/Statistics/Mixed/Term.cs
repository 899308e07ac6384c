using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Gaussian;

namespace FastBns.Mixed;

/// <summary>A variable as columns of a linear model: a measurement is one column, and a category has an indicator for each level.</summary>
/// <param name="Values">A measurement, centred and of length one. The array may be longer than the rows.</param>
/// <param name="Codes">A category's level in each row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Key">Names the term in <see cref="CrossProducts"/>; -1 for one that is built for a single test.</param>
internal readonly record struct Term(double[]? Values, int[]? Codes, int Width, int Key = -1)
{
    private const int FewLevels = 16;

    /// <summary>The sums of products of this term's columns with those of <paramref name="other"/>, which vary fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cross(Term other, int rows, Span<double> block)
    {
        block.Clear();
        if (Values is not null && other.Values is not null)
        {
            block[0] = Correlations.Dot(Values.AsSpan(0, rows), other.Values.AsSpan(0, rows));
        }
        else if (Codes is not null && other.Codes is not null)
        {
            CountPairs(Codes.AsSpan(0, rows), other.Codes.AsSpan(0, rows), other.Width, block);
        }
        else
        {
            SumByLevel((Codes ?? other.Codes).AsSpan(0, rows), (Values ?? other.Values).AsSpan(0, rows), block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountPairs(ReadOnlySpan<int> slow, ReadOnlySpan<int> fast, int width, Span<double> block)
    {
        // Whole numbers add faster, and a cleared block is zero as either type.
        Span<long> counts = MemoryMarshal.Cast<double, long>(block);
        for (int row = 0; row < slow.Length; row++)
        {
            counts[(slow[row] * width) + fast[row]]++;
        }

        for (int cell = 0; cell < counts.Length; cell++)
        {
            block[cell] = counts[cell];
        }
    }

    /// <summary>
    /// Additions to one sum wait for each other, so where there are few levels, four rows in turn go to sums of their own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SumByLevel(ReadOnlySpan<int> codes, ReadOnlySpan<double> values, Span<double> sums)
    {
        if (sums.Length <= FewLevels)
        {
            Span<double> parts = stackalloc double[4 * FewLevels];
            for (; codes.Length >= 4 && values.Length >= 4; codes = codes[4..], values = values[4..])
            {
                parts[4 * codes[0]] += values[0];
                parts[(4 * codes[1]) + 1] += values[1];
                parts[(4 * codes[2]) + 2] += values[2];
                parts[(4 * codes[3]) + 3] += values[3];
            }

            for (int level = 0; level < sums.Length; level++)
            {
                sums[level] = parts[4 * level] + parts[(4 * level) + 1] + parts[(4 * level) + 2] + parts[(4 * level) + 3];
            }
        }

        for (int row = 0; row < codes.Length; row++)
        {
            sums[codes[row]] += values[row];
        }
    }
}
