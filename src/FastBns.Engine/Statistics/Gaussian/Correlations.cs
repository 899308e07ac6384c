using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastBns.Data;
using FastBns.Scheduling;

namespace FastBns.Gaussian;

/// <summary>
/// Correlations that do not depend on the order of the rows or on the processor: the rows are sorted first,
/// and every sum runs in the same eight lanes.
/// </summary>
internal sealed class Correlations
{
    private const int Block = 4,
        Lanes = 8;

    // Up to here each correlation is kept twice, so that those of one variable lie side by side.
    private const int MostSquare = 2048;

    private readonly double[][] unitColumns;
    private readonly double[]?[] cached;
    private readonly bool canCache;
    private readonly bool isSquare;

    public Correlations(double[][] columns, long cacheBytes)
        : this(SortedRows.Of(columns), cacheBytes, areUnit: false) { }

    private Correlations(double[][] columns, long cacheBytes, bool areUnit)
    {
        HasGaps = Array.ConvertAll(columns, column => column.Contains(double.NaN));
        Columns = columns;
        unitColumns = areUnit ? columns : new double[columns.Length][];
        for (int variable = 0; variable < columns.Length && !areUnit; variable++)
        {
            unitColumns[variable] = HasGaps[variable] ? [] : [.. Columns[variable]];
            Normalize(unitColumns[variable]);
        }

        cached = new double[columns.Length][];
        canCache = 4L * columns.Length * columns.Length <= cacheBytes;
        isSquare = columns.Length <= MostSquare;
    }

    /// <summary>The values, with the rows in sorted order.</summary>
    public double[][] Columns { get; }

    public bool[] HasGaps { get; }

    /// <summary>The correlation of two variables without gaps. A constant has zero with everything, itself included.</summary>
    public double this[int a, int b]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Of(a)[b];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row Of(int variable) => new(this, variable, cached[variable] ?? []);

    /// <summary>For columns that are centred and of length one already. Their rows stay in order.</summary>
    public static Correlations OfUnitColumns(double[][] columns, long cacheBytes) => new(columns, cacheBytes, areUnit: true);

    /// <summary>What <see cref="Normalize"/> makes of a column's values, with zero at its gaps.</summary>
    public static double[] NormalizedAround(double[] column)
    {
        double[] observed = Array.FindAll(column, value => !double.IsNaN(value)),
            filled = new double[column.Length];
        Normalize(observed);
        for (int row = 0, next = 0; row < filled.Length; row++)
        {
            filled[row] = double.IsNaN(column[row]) ? 0 : observed[next++];
        }

        return filled;
    }

    /// <summary>All the products of some columns, in rows of a given width. Each is what <see cref="Dot"/> gives.</summary>
    public static double[][] MatrixOf(double[][] columns, int width, WorkerCrew? crew)
    {
        double[][] matrix = Array.ConvertAll(columns, _ => new double[width]),
            inBlocks = [.. columns, .. Enumerable.Repeat(columns[^1], Block)];
        void FillTwoRows(int pair)
        {
            Span<double> products = stackalloc double[2 * Block];
            for (int left = 0, top = 2 * pair; left <= top + 1; left += Block)
            {
                CrossBlock(inBlocks, left, top, products);
                for (int i = 0; i < products.Length; i++)
                {
                    int low = left + (i % Block),
                        high = top + (i / Block);
                    if (low <= high && high < columns.Length)
                    {
                        matrix[low][high] = matrix[high][low] = products[i];
                    }
                }
            }
        }

        WorkerCrew.ForEach(crew, (columns.Length + 1) / 2, FillTwoRows);
        return matrix;
    }

    /// <summary>Centres the values and scales them to length one. A constant becomes all zeros.</summary>
    /// <returns>The logarithm of the length they had.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Normalize(Span<double> values)
    {
        (double least, double most) = RangeOf(values);
        if (least >= most)
        {
            values.Clear();
            return 0;
        }

        // Scaling by a power of two is exact, and keeps the squares of huge or tiny values in range.
        int exponent = -Math.ILogB(Math.Max(-least, most));
        double origin = Math.ScaleB(least, exponent);
        double factor = Math.ScaleB(1, exponent);
        double sum = 0;
        foreach (ref double value in values)
        {
            value = (double.IsNormal(factor) ? value * factor : Math.ScaleB(value, exponent)) - origin;
            sum += value;
        }

        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<double> rest = values[(vectors.Length * Vector<double>.Count)..];
        double mean = sum / values.Length;
        foreach (ref Vector<double> vector in vectors)
        {
            vector -= new Vector<double>(mean);
        }

        foreach (ref double value in rest)
        {
            value -= mean;
        }

        double length = Math.Sqrt(Dot(values, values));
        foreach (ref Vector<double> vector in vectors)
        {
            vector /= length;
        }

        foreach (ref double value in rest)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, double Most) RangeOf(ReadOnlySpan<double> values)
    {
        Vector128<double> least = Vector128.Create(double.MaxValue),
            most = Vector128.Create(double.MinValue);
        for (; values.Length >= 4; values = values[4..])
        {
            (Vector128<double> first, Vector128<double> second) = (Vector128.Create(values), Vector128.Create(values[2..]));
            least = Vector128.MinNative(least, Vector128.MinNative(first, second));
            most = Vector128.MaxNative(most, Vector128.MaxNative(first, second));
        }

        foreach (double value in values)
        {
            least = Vector128.MinNative(least, Vector128.Create(value));
            most = Vector128.MaxNative(most, Vector128.Create(value));
        }

        return (Math.Min(least[0], least[1]), Math.Max(most[0], most[1]));
    }

    /// <summary>The sum that <see cref="Dot"/> makes of the same lanes and the rows left over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Finish(ReadOnlySpan<double> lanes, double[] a, double[] b)
    {
        double sum = lanes[0] + lanes[2] + (lanes[4] + lanes[6]) + (lanes[1] + lanes[3] + (lanes[5] + lanes[7]));
        for (int row = a.Length & -Lanes; row < a.Length; row++)
        {
            sum += a[row] * b[row];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Find(int a, int b)
    {
        (int low, int high) = (Math.Min(a, b), Math.Max(a, b));
        return cached[high] is { } row && !double.IsNaN(row[low]) ? row[low] : Compute(low, high);
    }

    // Workers may race here, but they all write the same values.
    private double Compute(int low, int high)
    {
        if (!canCache)
        {
            return Dot(unitColumns[low], unitColumns[high]);
        }

        int left = low & -Block,
            top = high & -Block;
        bool isWhole =
            left < top
            && top + Block <= HasGaps.Length
            && !HasGaps.AsSpan(left, Block).Contains(true)
            && !HasGaps.AsSpan(top, Block).Contains(true);
        if (!isWhole)
        {
            return Keep(low, high, Dot(unitColumns[low], unitColumns[high]));
        }

        ComputeBlock(left, top);
        ComputeBlock(left, top + 2);
        return RowOf(high)[low];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Keep(int low, int high, double correlation)
    {
        if (isSquare)
        {
            RowOf(low)[high] = correlation;
        }

        return RowOf(high)[low] = correlation;
    }

    private double[] RowOf(int variable)
    {
        if (cached[variable] is null)
        {
            double[] row = new double[isSquare ? cached.Length : variable + 1];
            Array.Fill(row, double.NaN);
            Interlocked.CompareExchange(ref cached[variable], row, null);
        }

        return cached[variable]!;
    }

    private void ComputeBlock(int left, int top)
    {
        Span<double> products = stackalloc double[2 * Block];
        CrossBlock(unitColumns, left, top, products);
        for (int pair = 0; pair < products.Length; pair++)
        {
            Keep(left + (pair % Block), top + (pair / Block), products[pair]);
        }
    }

    /// <summary>Four columns against two, so that each value is loaded once for several products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void CrossBlock(double[][] columns, int left, int top, Span<double> products)
    {
        Span<double> lanes = stackalloc double[2 * Block * Lanes];
        for (int lane = 0; lane < Lanes; lane += Vector<double>.Count)
        {
            SumLanes(columns.AsSpan(left, Block), columns[top], columns[top + 1], lane, lanes[lane..]);
        }

        for (int pair = 0; pair < 2 * Block; pair++)
        {
            products[pair] = Finish(lanes[(pair * Lanes)..], columns[left + (pair % Block)], columns[top + (pair / Block)]);
        }
    }

    /// <summary>As many of each pair's lanes as a vector holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumLanes(ReadOnlySpan<double[]> columns, double[] x, double[] y, int lane, Span<double> sums)
    {
        (double[] a, double[] b, double[] c, double[] d) = (columns[0], columns[1], columns[2], columns[3]);
        Vector<double> ax = default,
            bx = default,
            cx = default,
            dx = default,
            ay = default,
            by = default,
            cy = default,
            dy = default;
        for (nuint row = (nuint)lane, end = (nuint)(x.Length & -Lanes); row < end; row += Lanes)
        {
            Vector<double> xs = Load(x, row),
                ys = Load(y, row),
                first = Load(a, row),
                second = Load(b, row),
                third = Load(c, row),
                fourth = Load(d, row);
            ax += first * xs;
            bx += second * xs;
            cx += third * xs;
            dx += fourth * xs;
            ay += first * ys;
            by += second * ys;
            cy += third * ys;
            dy += fourth * ys;
        }

        ReadOnlySpan<Vector<double>> all = [ax, bx, cx, dx, ay, by, cy, dy];
        for (int pair = 0; pair < all.Length; pair++)
        {
            all[pair].CopyTo(sums[(pair * Lanes)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(double[] column, nuint row) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(column), row);

    /// <summary>One variable's correlations, for loops over many others.</summary>
    public readonly struct Row(Correlations all, int variable, double[] known)
    {
        public double this[int other]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (uint)other < (uint)known.Length && !double.IsNaN(known[other]) ? known[other] : all.Find(variable, other);
        }
    }
}
