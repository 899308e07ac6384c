using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Screening;

/// <summary>One vector of 16-bit counts, as two of floats.</summary>
internal readonly unsafe struct Halves(Vector<float> low, Vector<float> high)
{
    private readonly Vector<float> low = low;
    private readonly Vector<float> high = high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Halves operator +(Halves a, Halves b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Halves operator -(Halves a, Halves b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Halves operator *(Halves a, Halves b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Halves operator *(Halves a, float factor) => new(a.low * factor, a.high * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Halves Of(ushort* counts) => Of(Vector.Load(counts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Halves Of(Vector<ushort> counts) =>
        new(
            Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(counts))),
            Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(counts)))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Halves NLogN() => new(FloatLog.NLogN(low), FloatLog.NLogN(high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Halves AtMostOne() => new(Vector.MinNative(low, Vector<float>.One), Vector.MinNative(high, Vector<float>.One));

    /// <summary>One over each count, or one for a count of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Halves Inverse() =>
        new(Vector<float>.One / Vector.MaxNative(low, Vector<float>.One), Vector<float>.One / Vector.MaxNative(high, Vector<float>.One));

    /// <summary>Rounds down, but not below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreWhole(int[] lanes, int first)
    {
        Vector.ConvertToInt32Native(Vector.MaxNative(low, Vector<float>.Zero)).CopyTo(lanes, first);
        Vector.ConvertToInt32Native(Vector.MaxNative(high, Vector<float>.Zero)).CopyTo(lanes, first + Vector<float>.Count);
    }
}
