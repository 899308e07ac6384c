using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>
/// n ln n in fixed point. Integer sums do not depend on their order, so every kernel, thread count and row order
/// gives the same statistic to the last bit.
/// </summary>
internal sealed class NLogN
{
    public NLogN(int rowCount)
    {
        double scale = Math.ScaleB(1, 60 - Math.ILogB((rowCount * PortableMath.Log(rowCount)) + 2));
        GSquaredUnit = 2 / scale;
        Table = new long[rowCount + 1];
        for (int n = 2; n <= rowCount; n++)
        {
            Table[n] = (long)((n * PortableMath.Log(n) * scale) + 0.5);
        }

        RoundingError = 1e-14 * (Table[rowCount] / scale);
    }

    public long[] Table { get; }

    /// <summary>Turns a sum of entries into a G² value.</summary>
    public double GSquaredUnit { get; }

    /// <summary>More than the error of any G² built from the table.</summary>
    public double RoundingError { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe long Sum(ReadOnlySpan<int> counts)
    {
        fixed (long* table = Table)
        {
            long sum = 0;
            foreach (int count in counts)
            {
                sum += table[count];
            }

            return sum;
        }
    }
}
