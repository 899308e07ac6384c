using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;

namespace FastBns.Gaussian;

/// <summary>
/// Correlations that do not depend on the order of the rows or on the processor: the rows are sorted first,
/// and every sum runs in the same eight lanes.
/// </summary>
internal sealed class Correlations
{
    private readonly double[][] unitColumns;
    private readonly double[]?[] cached;
    private readonly bool canCache;

    public Correlations(double[][] columns, long cacheBytes)
    {
        int[] order = [.. Enumerable.Range(0, columns[0].Length)];
        Array.Sort(order, (a, b) => CompareRows(columns, a, b));
        HasGaps = Array.ConvertAll(columns, column => column.Any(double.IsNaN));
        Columns = Array.ConvertAll(columns, column => Data.DiscreteColumn.Gather(column, order));
        unitColumns = new double[columns.Length][];
        for (int variable = 0; variable < columns.Length; variable++)
        {
            unitColumns[variable] = HasGaps[variable] ? [] : [.. Columns[variable]];
            Normalize(unitColumns[variable]);
        }

        cached = new double[columns.Length][];
        canCache = 4L * columns.Length * columns.Length <= cacheBytes;
    }

    /// <summary>The values, with the rows in sorted order.</summary>
    public double[][] Columns { get; }

    public bool[] HasGaps { get; }

    /// <summary>The correlation of two variables without gaps. A constant has zero with everything, itself included.</summary>
    public double this[int a, int b]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (int low, int high) = a < b ? (a, b) : (b, a);
            return cached[high] is { } row && row[low] is double known && known != 0 ? known : Compute(low, high);
        }
    }

    /// <summary>Centres the values and scales them to length one. A constant becomes all zeros.</summary>
    /// <returns>The logarithm of the length they had.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Normalize(Span<double> values)
    {
        double least = double.MaxValue,
            most = double.MinValue,
            sum = 0;
        foreach (double value in values)
        {
            least = double.MinNative(least, value);
            most = double.MaxNative(most, value);
        }

        if (least >= most)
        {
            values.Clear();
            return 0;
        }

        // Scaling by a power of two is exact, and keeps the squares of huge or tiny values in range.
        int exponent = -Math.ILogB(Math.Max(-least, most));
        double origin = Math.ScaleB(least, exponent);
        double factor = Math.ScaleB(1, exponent);
        foreach (ref double value in values)
        {
            value = (double.IsNormal(factor) ? value * factor : Math.ScaleB(value, exponent)) - origin;
            sum += value;
        }

        double mean = sum / values.Length;
        foreach (ref double value in values)
        {
            value -= mean;
        }

        double length = Math.Sqrt(Dot(values, values));
        foreach (ref double value in values)
        {
            value /= length;
        }

        return PortableMath.Log(length) - (exponent * PortableMath.Log(2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector128<double> first = default,
            second = default,
            third = default,
            fourth = default;
        for (; a.Length >= 8 && b.Length >= 8; a = a[8..], b = b[8..])
        {
            first += Vector128.Create(a) * Vector128.Create(b);
            second += Vector128.Create(a[2..]) * Vector128.Create(b[2..]);
            third += Vector128.Create(a[4..]) * Vector128.Create(b[4..]);
            fourth += Vector128.Create(a[6..]) * Vector128.Create(b[6..]);
        }

        double sum = Vector128.Sum(first + second + (third + fourth));
        for (int row = 0; row < a.Length; row++)
        {
            sum += a[row] * b[row];
        }

        return sum;
    }

    private static int CompareRows(double[][] columns, int a, int b)
    {
        foreach (double[] column in columns)
        {
            if (column[a].CompareTo(column[b]) is int order and not 0)
            {
                return order;
            }
        }

        return 0;
    }

    // Workers may race here, but they all write the same value.
    private double Compute(int low, int high)
    {
        double correlation = Dot(unitColumns[low], unitColumns[high]);
        if (canCache)
        {
            (cached[high] ??= new double[high + 1])[low] = correlation;
        }

        return correlation;
    }
}
