using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Inference;

/// <summary>A way of holding weights.</summary>
internal interface IArithmetic
{
    static abstract double Zero { get; }

    static abstract double One { get; }

    static abstract double From(double probability);

    static abstract double ToLog(double weight);

    static abstract double ToProbability(double weight);

    /// <summary>Whether a product with this weight could underflow.</summary>
    static abstract bool IsTiny(double weight);

    static abstract Vector<long> IsTiny(Vector<double> weights);

    static abstract double Add(double a, double b);

    static abstract Vector<double> Add(Vector<double> a, Vector<double> b);

    static abstract double Multiply(double a, double b);

    static abstract Vector<double> Multiply(Vector<double> a, Vector<double> b);

    /// <summary>Zero for zero, since all that it will multiply is zero too.</summary>
    static abstract double Invert(double weight);
}

/// <summary>Weights as they are: fast, and right as long as none is tiny.</summary>
internal readonly struct PlainArithmetic : IArithmetic
{
    private const double Tiny = 1e-140;

    public static double Zero => 0;

    public static double One => 1;

    public static double From(double probability) => probability;

    public static double ToLog(double weight) => Math.Log(weight);

    public static double ToProbability(double weight) => weight;

    public static bool IsTiny(double weight) => weight is < Tiny and > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> IsTiny(Vector<double> weights) =>
        Vector.GreaterThan(weights, Vector<double>.Zero) & Vector.LessThan(weights, Vector.Create(Tiny));

    public static double Add(double a, double b) => a + b;

    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    public static double Multiply(double a, double b) => a * b;

    public static Vector<double> Multiply(Vector<double> a, Vector<double> b) => a * b;

    public static double Invert(double weight) => weight > 1e-300 ? 1 / weight : 0;
}

/// <summary>Logarithms of weights, which no product can underflow.</summary>
internal readonly struct LogArithmetic : IArithmetic
{
    public static double Zero => double.NegativeInfinity;

    public static double One => 0;

    public static double From(double probability) => Math.Log(probability);

    public static double ToLog(double weight) => weight;

    public static double ToProbability(double weight) => Math.Exp(weight);

    public static bool IsTiny(double weight) => false;

    public static Vector<long> IsTiny(Vector<double> weights) => Vector<long>.Zero;

    public static double Add(double a, double b) =>
        Math.Max(a, b) == Zero ? Zero : Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    public static Vector<double> Add(Vector<double> a, Vector<double> b)
    {
        Vector<double> larger = Vector.Max(a, b),
            sum = larger + Vector.Log(Vector<double>.One + Vector.Exp(-Vector.Abs(a - b)));
        return Vector.ConditionalSelect(Vector.Equals(larger, Vector.Create(Zero)), larger, sum);
    }

    public static double Multiply(double a, double b) => a + b;

    public static Vector<double> Multiply(Vector<double> a, Vector<double> b) => a + b;

    public static double Invert(double weight) => weight == Zero ? Zero : -weight;
}
