using System.Runtime.CompilerServices;

namespace FastBns.Data;

/// <summary>Math.Log may differ in its last bit between platforms; plain arithmetic may not.</summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453,
        HalfLnTwoPi = 0.9189385332046728;

    // From here on, Stirling's series is as exact as a double.
    private const double LeastForSeries = 16;

    /// <summary>For a positive number that is neither subnormal nor infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double value)
    {
        long exponent = (BitConverter.DoubleToInt64Bits(value * 1.4142135623730951) >> 52) - 1023;
        double power = BitConverter.Int64BitsToDouble((exponent + 1023) << 52),
            s = (value - power) / (value + power),
            q = s * s,
            q2 = q * q,
            q4 = q2 * q2;
        double low = (1.0 / 3) + (q * (1.0 / 5)) + (q2 * ((1.0 / 7) + (q * (1.0 / 9))));
        double middle = (1.0 / 11) + (q * (1.0 / 13)) + (q2 * ((1.0 / 15) + (q * (1.0 / 17))));
        double series = low + (q4 * (middle + (q4 * ((1.0 / 19) + (q * (1.0 / 21))))));
        return (exponent * Ln2) + (2 * (s + (s * q * series)));
    }

    /// <summary>For a number up to 700.</summary>
    public static double Exp(double value)
    {
        double twos = Math.Round(Math.Max(value, -700) / Ln2),
            rest = Math.Max(value, -700) - (twos * Ln2),
            sum = 1;
        for (int order = 12; order > 0; order--)
        {
            sum = 1 + (sum * rest / order);
        }

        return Math.ScaleB(sum, (int)twos);
    }

    public static double LogGamma(double value)
    {
        double product = 1;
        for (; value < LeastForSeries; value++)
        {
            product *= value;
        }

        double inverse = 1 / value,
            square = inverse * inverse,
            series = inverse * ((1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680))))));
        return ((value - 0.5) * Log(value)) - value + HalfLnTwoPi + series - (product == 1 ? 0 : Log(product));
    }
}
