using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Screening;

/// <summary>A quick logarithm in float lanes, for limits that leave room for its error.</summary>
internal static class FloatLog
{
    /// <summary>For a whole n below 65,536, <see cref="NLogN"/> is within n times this of the truth.</summary>
    public const float Error = 2e-5f;

    /// <summary>Adding a float to a sum of such terms over n rows in all loses less than n times this.</summary>
    public const float SumError = 1.4e-6f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> NLogN(Vector<float> n)
    {
        // n = m × 2^exponent, and the polynomial is fitted to ln m between 1 and 2.
        Vector<int> bits = Vector.AsVectorInt32(n);
        Vector<float> exponent = Vector.ConvertToSingle(bits >> 23),
            m = Vector.AsVectorSingle((bits & new Vector<int>(0x007FFFFF)) | new Vector<int>(0x3F800000)),
            log = Vector.MultiplyAddEstimate(m, new(0.029808765f), new(-0.27900102f));
        log = Vector.MultiplyAddEstimate(m, log, new(1.1017396f));
        log = Vector.MultiplyAddEstimate(m, log, new(-2.4189995f));
        log = Vector.MultiplyAddEstimate(m, log, new(3.4989067f));
        log = Vector.MultiplyAddEstimate(m, log, new(-1.9324432f));
        return n * Vector.MultiplyAddEstimate(exponent - new Vector<float>(127), new(0.69314718f), log);
    }
}
