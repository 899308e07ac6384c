using System.Runtime.CompilerServices;
using FastBns.Regression;

namespace FastBns.Lags;

/// <summary>The features of a measurement, as padded columns.</summary>
internal sealed class StoredFeatures : Regressor
{
    // Four features' rows then stay in the first-level cache while the other side slides along them.
    private const int RowsPerChunk = 512;

    private readonly double[][] columns;

    public StoredFeatures(double[][] columns)
        : base(0)
    {
        this.columns = columns;
        Width = columns.Length;
    }

    public override void Cross(ReadOnlySpan<double> column, int first, Span<double> products)
    {
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = Lanes.Dot(columns[first + i], column);
        }
    }

    /// <summary>Adds the products of the first four features with a column from each of its first rows on, Width for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CrossFourAtEachShift(ReadOnlySpan<double> column, Span<double> products)
    {
        int shifts = products.Length / Width;
        Span<double> spare = stackalloc double[Lanes.Count];
        for (int row = 0; row < columns[0].Length; row += RowsPerChunk)
        {
            Range rows = row..Math.Min(row + RowsPerChunk, columns[0].Length);
            for (int shift = 0; shift < shifts; shift += 2)
            {
                int next = Math.Min(shift + 1, shifts - 1);
                Span<double> second = next > shift ? products[(next * Width)..] : spare;
                Lanes.AddProducts(column[shift..], column[next..], columns, rows, products[(shift * Width)..], second);
            }
        }
    }

    public override void AddTo(Span<double> column, int first, ReadOnlySpan<double> multiples)
    {
        for (int i = 0; i < multiples.Length; i++)
        {
            Lanes.Add(column, multiples[i], columns[first + i]);
        }
    }
}
