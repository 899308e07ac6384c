using System.Runtime.CompilerServices;

namespace FastBns.Partials;

/// <summary>The two ends of an edge given some variables, with the determinant of those variables' correlations.</summary>
internal readonly record struct Ends(double XVariance, double YVariance, double Covariance, double Determinant)
{
    // Rounding grows as the determinant of the correlations shrinks. Above this one, it is far below the margin.
    private const double LeastDeterminant = 1e-6,
        Margin = 1e-7;

    public static Ends Of(double correlation) => new(1, 1, correlation, 1);

    /// <summary>Given one more variable, whose variance and covariances are those given the ones so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ends Given(double variance, double withX, double withY)
    {
        double inverse = 1 / variance;
        return new Ends(
            XVariance - (withX * withX * inverse),
            YVariance - (withY * withY * inverse),
            Covariance - (withX * withY * inverse),
            variance > 0 ? Determinant * variance : 0
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsClearlyDependent(double criticalSquare) =>
        XVariance > 0
        && Determinant * ((XVariance * YVariance) - (Covariance * Covariance)) > LeastDeterminant
        && Covariance * Covariance > (criticalSquare + Margin) * XVariance * YVariance;
}
