using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// n ln n in fixed point. Integer sums do not depend on their order, so every kernel, thread count and row order
/// gives the same statistic to the last bit.
/// </summary>
internal sealed class NLogN
{
    public NLogN(int rowCount)
    {
        double scale = Math.ScaleB(1, 60 - Math.ILogB((rowCount * Log(rowCount)) + 2));
        GSquaredUnit = 2 / scale;
        Table = new long[rowCount + 1];
        for (int n = 2; n <= rowCount; n++)
        {
            Table[n] = (long)((n * Log(n) * scale) + 0.5);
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

    // Math.Log may differ in its last bit between platforms; plain arithmetic may not.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Log(int n)
    {
        const double Ln2 = 0.6931471805599453;
        int exponent = BitOperations.Log2((uint)(n * 1.4142135623730951));
        double power = 1L << exponent,
            s = (n - power) / (n + power),
            q = s * s,
            q2 = q * q,
            q4 = q2 * q2;
        double low = (1.0 / 3) + (q * (1.0 / 5)) + (q2 * ((1.0 / 7) + (q * (1.0 / 9))));
        double middle = (1.0 / 11) + (q * (1.0 / 13)) + (q2 * ((1.0 / 15) + (q * (1.0 / 17))));
        double series = low + (q4 * (middle + (q4 * ((1.0 / 19) + (q * (1.0 / 21))))));
        return (exponent * Ln2) + (2 * (s + (s * q * series)));
    }
}
