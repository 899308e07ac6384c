using System.Runtime.CompilerServices;
using FastBns.Gaussian;

namespace FastBns.Mixed;

/// <summary>A variable as columns of a linear model: a measurement is one column, and a category has an indicator for each level.</summary>
/// <param name="Values">A measurement, centred and of length one. The array may be longer than the rows.</param>
/// <param name="Codes">A category's level in each row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Key">Names the term in <see cref="CrossProducts"/>; -1 for one that is built for a single test.</param>
internal readonly record struct Term(double[]? Values, int[]? Codes, int Width, int Key = -1)
{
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
            ReadOnlySpan<int> slow = Codes.AsSpan(0, rows),
                fast = other.Codes.AsSpan(0, rows);
            for (int row = 0, width = other.Width; row < slow.Length; row++)
            {
                block[(slow[row] * width) + fast[row]]++;
            }
        }
        else
        {
            SumByLevel((Codes ?? other.Codes).AsSpan(0, rows), (Values ?? other.Values).AsSpan(0, rows), block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumByLevel(ReadOnlySpan<int> codes, ReadOnlySpan<double> values, Span<double> sums)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            sums[codes[row]] += values[row];
        }
    }
}
