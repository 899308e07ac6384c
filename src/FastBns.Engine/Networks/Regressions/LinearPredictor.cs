using System.Runtime.CompilerServices;
using FastBns.Regression;

namespace FastBns.Networks;

/// <summary>A node's parents in one row: for each its measurement, or the number of its level.</summary>
internal readonly struct ParentValues(double[] row, int[] parents)
{
    public double this[int parent] => row[parents[parent]];
}

/// <summary>A curve of the parent at a place among a node's parents.</summary>
internal readonly record struct ParentCurve(int Parent, Curve Curve);

/// <summary>A parent that is a category.</summary>
internal readonly record struct ParentLevels(int Parent, int Count);

/// <summary>The product of some curves, times a coefficient for the joint level of some categories, the last varying fastest.</summary>
internal sealed record Addend(ParentCurve[] Curves, ParentLevels[] Categories, double[] Coefficients)
{
    public IEnumerable<int> Parents => Curves.Select(curve => curve.Parent).Concat(Categories.Select(category => category.Parent));
}

/// <summary>The sum that a regression makes of a node's parents.</summary>
internal sealed record LinearPredictor(double Intercept, Addend[] Addends)
{
    /// <summary>The sum that some coefficients make of a design whose inputs are the parents.</summary>
    public static LinearPredictor Of(Design design, double[] coefficients)
    {
        ModelInput[] inputs = design.Inputs;
        bool IsInSpline(DesignTerm term) =>
            term is { IsInteraction: false, Measurements: [int input] } && term.Column < inputs[input].Measurement!.CurveWidth;
        Addend Alone(DesignTerm term)
        {
            double factor = term.Measurements.Length > 1 ? Math.Sqrt(design.RowCount) : 1;
            return new Addend(
                Array.ConvertAll(term.Measurements, input => new ParentCurve(input, inputs[input].Measurement!.CurveOf(term.Column))),
                Array.ConvertAll(term.Categories, input => new ParentLevels(input, inputs[input].LevelCount)),
                Array.ConvertAll(coefficients[design.PlaceOf(term)], coefficient => factor * coefficient)
            );
        }

        Addend Together(IGrouping<int, DesignTerm> bends)
        {
            double[] multiples = new double[bends.Max(term => term.Column) + 1];
            foreach (DesignTerm term in bends)
            {
                multiples[term.Column] = coefficients[design.PlaceOf(term).Start];
            }

            return multiples.Length == 1
                ? Alone(bends.First())
                : new Addend([new ParentCurve(bends.Key, inputs[bends.Key].Measurement!.CurveOf(multiples))], [], [1]);
        }

        IEnumerable<Addend> curves = design.Terms.Where(IsInSpline).GroupBy(term => term.Measurements[0]).Select(Together);
        return new LinearPredictor(coefficients[0], [.. curves, .. design.Terms.Where(term => !IsInSpline(term)).Select(Alone)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(ParentValues parents)
    {
        double sum = Intercept;
        foreach (Addend addend in Addends)
        {
            int level = 0;
            foreach (ParentLevels category in addend.Categories)
            {
                level = (level * category.Count) + (int)parents[category.Parent];
            }

            double product = addend.Coefficients[level];
            foreach (ParentCurve curve in addend.Curves)
            {
                product *= curve.Curve.At(parents[curve.Parent]);
            }

            sum += product;
        }

        return sum;
    }

    public LinearPredictor Minus(LinearPredictor other)
    {
        static Addend Negated(Addend addend) => addend with { Coefficients = Array.ConvertAll(addend.Coefficients, each => -each) };
        return new LinearPredictor(Intercept - other.Intercept, [.. Addends, .. other.Addends.Select(Negated)]);
    }

    /// <summary>Whether it is a plane in some measurements, whatever the other parents are.</summary>
    public bool IsLinearIn(Func<int, bool> isFree) =>
        Array.TrueForAll(
            Addends,
            addend => Array.FindAll(addend.Curves, curve => isFree(curve.Parent)) is [] or [{ Curve.IsStraight: true }]
        );
}
