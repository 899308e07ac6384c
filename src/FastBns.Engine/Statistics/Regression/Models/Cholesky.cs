using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Regression;

/// <summary>The factor of a positive definite matrix. It is solved once a row or a step, and must round alike on every platform.</summary>
internal sealed class Cholesky
{
    // A pivot is kept to at least this share of its diagonal cell, below which it is only rounding.
    private const double LeastPivot = 1e-14;

    private readonly double[] cells;

    /// <param name="cells">A square matrix, row after row. Its lower triangle is read, and overwritten.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="cancellation">Stops it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(double[] cells, int size, CancellationToken cancellation)
    {
        this.cells = cells;
        Size = size;
        for (int i = 0; i < size; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> row = RowOf(i);
            for (int j = 0; j < i; j++)
            {
                ReadOnlySpan<double> above = RowOf(j);
                row[j] = (row[j] - Lanes.ShortDot(above[..j], row)) / above[j];
            }

            row[i] = Math.Sqrt(Math.Max(row[i] - Lanes.ShortDot(row[..i], row), LeastPivot * row[i]));
        }
    }

    public int Size { get; }

    public double LogDeterminant()
    {
        double sum = 0;
        for (int i = 0; i < Size; i++)
        {
            sum += 2 * PortableMath.Log(RowOf(i)[i]);
        }

        return sum;
    }

    /// <summary>Multiplies a vector by the inverse, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> vector)
    {
        SolveLower(vector, 0);
        for (int i = Size - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = RowOf(i);
            vector[i] /= row[i];
            for (int j = 0; j < i; j++)
            {
                vector[j] -= row[j] * vector[i];
            }
        }
    }

    /// <summary>v' A⁻¹ v. The vector is overwritten.</summary>
    public double InverseForm(Span<double> vector) => SolveLower(vector, 0);

    /// <summary>A diagonal cell of the inverse.</summary>
    public double InverseAt(int place)
    {
        double[] unit = new double[Size];
        unit[place] = 1;
        return SolveLower(unit, place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> RowOf(int row) => cells.AsSpan(row * Size, row + 1);

    /// <summary>For a vector that is zero before <paramref name="first"/>. Returns the sum of squares of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveLower(Span<double> vector, int first)
    {
        double squares = 0;
        for (int i = first; i < Size; i++)
        {
            ReadOnlySpan<double> row = RowOf(i);
            vector[i] = (vector[i] - Lanes.ShortDot(row[first..i], vector[first..])) / row[i];
            squares += vector[i] * vector[i];
        }

        return squares;
    }
}
