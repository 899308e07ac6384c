using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Inference;

/// <summary>
/// Arithmetic on tables that hold a weight for each of several rows of data, the lanes, in every cell. Vectors run across the lanes,
/// and across cells wherever those are contiguous.
/// </summary>
internal static class TableMath<T>
    where T : struct, IArithmetic
{
    /// <summary>Multiplies a table by one over some of its variables. True if a product is tiny.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Multiply(Span<double> table, ReadOnlySpan<double> part, CellMap map, int lanes)
    {
        int run = map.Run * lanes,
            at = 0;
        bool isTiny = false;
        foreach (int outer in map.Outer)
        {
            foreach (int inner in map.Inner)
            {
                isTiny |= Multiply(table.Slice(at, run), part.Slice((outer + inner) * lanes, run));
                at += run;
            }
        }

        return isTiny;
    }

    /// <summary>Sums a table onto one over some of its variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Project(ReadOnlySpan<double> table, Span<double> part, CellMap map, int lanes)
    {
        part.Fill(T.Zero);
        int run = map.Run * lanes,
            at = 0;
        foreach (int outer in map.Outer)
        {
            foreach (int inner in map.Inner)
            {
                Add(part.Slice((outer + inner) * lanes, run), table.Slice(at, run));
                at += run;
            }
        }
    }

    /// <summary>Sums the slices of a table that are as long as <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SumSlices(ReadOnlySpan<double> table, Span<double> sums)
    {
        table[..sums.Length].CopyTo(sums);
        for (int at = sums.Length; at < table.Length; at += sums.Length)
        {
            Add(sums, table.Slice(at, sums.Length));
        }
    }

    /// <summary>The largest weights among the slices of a table that are as long as <paramref name="largest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MaxSlices(ReadOnlySpan<double> table, Span<double> largest)
    {
        table[..largest.Length].CopyTo(largest);
        for (int at = largest.Length; at < table.Length; at += largest.Length)
        {
            ReadOnlySpan<double> slice = table.Slice(at, largest.Length);
            int i = 0;
            for (; i <= largest.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                Vector.MaxNative(new Vector<double>(largest[i..]), new Vector<double>(slice[i..])).CopyTo(largest[i..]);
            }

            for (; i < largest.Length; i++)
            {
                largest[i] = Math.Max(largest[i], slice[i]);
            }
        }
    }

    /// <summary>Multiplies each slice of a table that is as long as <paramref name="factors"/>. True if a product is tiny.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool MultiplySlices(Span<double> table, ReadOnlySpan<double> factors)
    {
        bool isTiny = false;
        for (int at = 0; at < table.Length; at += factors.Length)
        {
            isTiny |= Multiply(table.Slice(at, factors.Length), factors);
        }

        return isTiny;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert(Span<double> weights)
    {
        foreach (ref double weight in weights)
        {
            weight = T.Invert(weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Multiply(Span<double> target, ReadOnlySpan<double> source)
    {
        ref double to = ref target[0];
        ref readonly double from = ref source[0];
        Vector<long> tiny = Vector<long>.Zero;
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> products = T.Multiply(Vector.LoadUnsafe(ref to, (nuint)i), Vector.LoadUnsafe(in from, (nuint)i));
            products.StoreUnsafe(ref to, (nuint)i);
            tiny |= T.IsTiny(products);
        }

        bool isTiny = tiny != Vector<long>.Zero;
        for (; i < target.Length; i++)
        {
            target[i] = T.Multiply(target[i], source[i]);
            isTiny |= T.IsTiny(target[i]);
        }

        return isTiny;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<double> target, ReadOnlySpan<double> source)
    {
        ref double to = ref target[0];
        ref readonly double from = ref source[0];
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            T.Add(Vector.LoadUnsafe(ref to, (nuint)i), Vector.LoadUnsafe(in from, (nuint)i)).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = T.Add(target[i], source[i]);
        }
    }
}
