using System.Runtime.CompilerServices;
using FastBns.Gaussian;
using FastBns.Skeleton;

namespace FastBns.Partials;

/// <summary>Proves a pair dependent given one variable from the three correlations alone.</summary>
internal sealed class SinglePartials(FisherZModel model) : ISingleConditionBounds
{
    // So wide that Z is then far from a copy of either end.
    private const double WeaknessMargin = 1e-4;

    private readonly double criticalSquare = model.SurelySignificantSquare(1);
    private Correlations.Row ofX;
    private Correlations.Row ofY;
    private double correlation;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SelectPair(int x, int y)
    {
        correlation = model.Correlations[x, y];
        (ofX, ofY) = (model.Correlations.Of(x), model.Correlations.Of(y));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSettled(int z) => Ends.Of(correlation).Given(1, ofX[z], ofY[z]).IsClearlyDependent(criticalSquare);

    /// <summary>Whether this correlation with one end settles Z, as any weaker one then does: r²(X,Y|Z) ≥ r²(X,Y) - r²(X,Z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTooWeak(double withEnd) => (correlation * correlation) - (withEnd * withEnd) > criticalSquare + WeaknessMargin;
}
