using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastBns.Regression;

/// <summary>
/// Arithmetic on columns, always in four lanes and never fused, so that every instruction set adds in the same order and gives the same
/// bits. A column is padded with zeros to whole vectors.
/// </summary>
internal static class Lanes
{
    public const int Count = 4;

    public static int Padded(int length) => (length + Count - 1) & -Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Of(Span<double> column) => MemoryMarshal.Cast<double, Vector256<double>>(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector256<double>> Read(ReadOnlySpan<double> column) =>
        MemoryMarshal.Cast<double, Vector256<double>>(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> vector) => vector[0] + vector[1] + (vector[2] + vector[3]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> column)
    {
        Vector256<double> sum = default;
        foreach (Vector256<double> vector in Read(column))
        {
            sum += vector;
        }

        return Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector256<double>> a = Read(first),
            b = Read(second)[..a.Length];
        Vector256<double> even = default,
            odd = default;
        int i = 0;
        for (; i + 1 < a.Length; i += 2)
        {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }

        return Sum(i < a.Length ? even + odd + (a[i] * b[i]) : even + odd);
    }

    /// <summary>For spans without padding, over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ShortDot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        second = second[..first.Length];
        ReadOnlySpan<Vector256<double>> a = Read(first),
            b = Read(second);
        Vector256<double> sums = default;
        for (int i = 0; i < a.Length; i++)
        {
            sums += a[i] * b[i];
        }

        double sum = Sum(sums);
        for (int i = a.Length * Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a column to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> sum, double factor, ReadOnlySpan<double> column)
    {
        Span<Vector256<double>> to = Of(sum);
        ReadOnlySpan<Vector256<double>> from = Read(column)[..to.Length];
        Vector256<double> times = Vector256.Create(factor);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += from[i] * times;
        }
    }

    /// <summary>Adds multiples of three columns in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> sum, ReadOnlySpan<double> factors, ReadOnlySpan<double[]> three)
    {
        Span<Vector256<double>> to = Of(sum);
        ReadOnlySpan<Vector256<double>> a = Read(three[0])[..to.Length],
            b = Read(three[1])[..to.Length],
            c = Read(three[2])[..to.Length];
        Vector256<double> x = Vector256.Create(factors[0]),
            y = Vector256.Create(factors[1]),
            z = Vector256.Create(factors[2]);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += (a[i] * x) + (b[i] * y) + (c[i] * z);
        }
    }

    /// <summary>Adds multiples of four columns, over a range of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddFour(double[] sum, ReadOnlySpan<double> factors, ReadOnlySpan<double[]> four, Range rows)
    {
        Span<Vector256<double>> to = Of(sum.AsSpan(rows));
        ReadOnlySpan<Vector256<double>> a = Read(four[0].AsSpan(rows))[..to.Length],
            b = Read(four[1].AsSpan(rows))[..to.Length],
            c = Read(four[2].AsSpan(rows))[..to.Length],
            d = Read(four[3].AsSpan(rows))[..to.Length];
        Vector256<double> w = Vector256.Create(factors[0]),
            x = Vector256.Create(factors[1]),
            y = Vector256.Create(factors[2]),
            z = Vector256.Create(factors[3]);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += (a[i] * w) + (b[i] * x) + ((c[i] * y) + (d[i] * z));
        }
    }

    /// <summary>Takes a mean from the rows, and leaves the padding at zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Center(Span<double> column, int rows, double mean)
    {
        foreach (ref Vector256<double> vector in Of(column))
        {
            vector -= Vector256.Create(mean);
        }

        column[rows..].Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> column, double factor)
    {
        foreach (ref Vector256<double> vector in Of(column))
        {
            vector *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> product)
    {
        Span<Vector256<double>> to = Of(product);
        ReadOnlySpan<Vector256<double>> a = Read(first)[..to.Length],
            b = Read(second)[..to.Length];
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = a[i] * b[i];
        }
    }

    /// <summary>Adds the products of two columns with four others, over a range of rows, to two rows of four sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(
        ReadOnlySpan<double[]> two,
        ReadOnlySpan<double[]> four,
        Range rows,
        Span<double> top,
        Span<double> next
    ) =>
        AddProducts(two[0], two[1], four, rows, top, next);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        ReadOnlySpan<double[]> four,
        Range rows,
        Span<double> top,
        Span<double> next
    )
    {
        ReadOnlySpan<Vector256<double>> a0 = Read(first[rows]),
            a1 = Read(second[rows])[..a0.Length],
            b0 = Read(four[0].AsSpan(rows))[..a0.Length],
            b1 = Read(four[1].AsSpan(rows))[..a0.Length],
            b2 = Read(four[2].AsSpan(rows))[..a0.Length],
            b3 = Read(four[3].AsSpan(rows))[..a0.Length];
        Vector256<double> s00 = default,
            s01 = default,
            s02 = default,
            s03 = default,
            s10 = default,
            s11 = default,
            s12 = default,
            s13 = default;
        for (int i = 0; i < a0.Length; i++)
        {
            Vector256<double> x = a0[i],
                y = a1[i];
            s00 += x * b0[i];
            s10 += y * b0[i];
            s01 += x * b1[i];
            s11 += y * b1[i];
            s02 += x * b2[i];
            s12 += y * b2[i];
            s03 += x * b3[i];
            s13 += y * b3[i];
        }

        Of(top)[0] += Vector256.Create(Sum(s00), Sum(s01), Sum(s02), Sum(s03));
        Of(next)[0] += Vector256.Create(Sum(s10), Sum(s11), Sum(s12), Sum(s13));
    }

    /// <summary>Takes a multiple of each of the first columns from a column, in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(Span<double> column, ReadOnlySpan<double> factors, double[][] columns)
    {
        Span<Vector256<double>> all = Of(column);
        int next = 0;
        for (; next + 4 <= factors.Length; next += 4)
        {
            ReadOnlySpan<Vector256<double>> first = Read(columns[next])[..all.Length],
                second = Read(columns[next + 1])[..all.Length],
                third = Read(columns[next + 2])[..all.Length],
                fourth = Read(columns[next + 3])[..all.Length];
            Vector256<double> a = Vector256.Create(factors[next]),
                b = Vector256.Create(factors[next + 1]),
                c = Vector256.Create(factors[next + 2]),
                d = Vector256.Create(factors[next + 3]);
            for (int i = 0; i < all.Length; i++)
            {
                all[i] = all[i] - (a * first[i]) - (b * second[i]) - (c * third[i]) - (d * fourth[i]);
            }
        }

        for (; next < factors.Length; next++)
        {
            Add(column, -factors[next], columns[next]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractSquares(Span<double> column, double factor, ReadOnlySpan<double> other)
    {
        Span<Vector256<double>> all = Of(column);
        ReadOnlySpan<Vector256<double>> values = Read(other)[..all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            all[i] -= values[i] * values[i] * factor;
        }
    }

    /// <summary>For numbers below 700, to about nine digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Exp(Vector256<double> value)
    {
        // Adding this rounds to a whole number, which then stands in the lowest bits.
        const double Rounder = 6755399441055744,
            Ln2 = 0.6931471805599453;
        Vector256<double> bounded = Vector256.MaxNative(value, Vector256.Create(-700.0)),
            shifted = (bounded * (1 / Ln2)) + Vector256.Create(Rounder),
            rest = bounded - ((shifted - Vector256.Create(Rounder)) * Ln2),
            sum = (rest * (1.0 / 5040)) + Vector256.Create(1.0 / 720);
        sum = (sum * rest) + Vector256.Create(1.0 / 120);
        sum = (sum * rest) + Vector256.Create(1.0 / 24);
        sum = (sum * rest) + Vector256.Create(1.0 / 6);
        sum = (sum * rest) + Vector256.Create(0.5);
        sum = (sum * rest) + Vector256<double>.One;
        sum = (sum * rest) + Vector256<double>.One;
        return (sum.AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    /// <summary>The sum of the logarithms of numbers between 1e-9 and 1e9. Many are multiplied before one logarithm is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfLogs(ReadOnlySpan<double> values)
    {
        const int Factors = 32;
        double sum = 0;
        for (; values.Length >= Factors; values = values[Factors..])
        {
            ReadOnlySpan<Vector256<double>> v = Read(values[..Factors]);
            Vector256<double> product = v[0] * v[1] * (v[2] * v[3]) * (v[4] * v[5] * (v[6] * v[7]));
            sum += Data.PortableMath.Log(product[0] * product[1] * (product[2] * product[3]));
        }

        foreach (double value in values)
        {
            sum += Data.PortableMath.Log(value);
        }

        return sum;
    }
}
