using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Networks;

/// <summary>A measurement which, on its scale, is a sum of its parents plus noise. A value beyond a bound is at that bound.</summary>
/// <param name="Scale">From the measurement's units to those of the sum.</param>
/// <param name="Mean">The sum.</param>
/// <param name="Spread">The noise's standard deviation, or the greatest if that varies.</param>
/// <param name="ParameterCount">See <see cref="NodeRegression"/>.</param>
internal sealed record MeasurementRegression(NormalScale Scale, LinearPredictor Mean, double Spread, int ParameterCount)
    : NodeRegression(ParameterCount)
{
    /// <summary>The logarithm of the share of <see cref="Spread"/> that applies, kept from <see cref="LeastLogSpread"/> to zero.</summary>
    public LinearPredictor? LogSpread { get; init; }

    public double LeastLogSpread { get; init; }

    /// <summary>From the noise, in standard deviations, to a normal score; null if it is normal.</summary>
    public NormalScale? Noise { get; init; }

    public double Floor { get; init; } = double.NegativeInfinity;

    public double Ceiling { get; init; } = double.PositiveInfinity;

    /// <summary>Whether its values are whole numbers, each of which stands for those that round to it.</summary>
    public bool IsWhole { get; init; }

    /// <summary>If set, all else describes the rows that are not at the pile. The floor is not below it.</summary>
    public PilePart? Pile { get; init; }

    /// <summary>The lowest value that it takes.</summary>
    public double Least => Pile?.Value ?? Floor;

    /// <summary>All up to here is at the floor.</summary>
    public double FloorEdge => Floor + Inset;

    public double CeilingEdge => Ceiling - Inset;

    private double Inset => InsetOf(IsWhole, Ceiling - Floor);

    /// <summary>A bound that is a whole number also stands for what rounds to it, unless that leaves nothing between the bounds.</summary>
    public static double InsetOf(bool isWhole, double width) => isWhole && width >= 2 ? 0.5 : 0;

    public ConditionalValue Given(ParentValues parents)
    {
        double share = LogSpread is null ? 1 : PortableMath.Exp(Math.Clamp(LogSpread.At(parents), LeastLogSpread, 0));
        return new ConditionalValue(this, Mean.At(parents), Spread * share, Pile?.ShareAt(parents) ?? 0);
    }

    /// <summary>Whether its log-likelihood is a quadratic in some parents, and in its own value if that is NaN.</summary>
    public bool IsNormalIn(Func<int, bool> isFree, double value)
    {
        bool isPlain = double.IsNaN(value)
            ? Scale.IsStraight && double.IsInfinity(Floor) && double.IsInfinity(Ceiling)
            : value > Floor && value < Ceiling;
        bool Moves(LinearPredictor? sum) => Array.Exists(sum?.Addends ?? [], addend => addend.Curves.Any(curve => isFree(curve.Parent)));
        return isPlain && Noise is null && Mean.IsLinearIn(isFree) && !Moves(LogSpread) && !Moves(Pile?.Logit);
    }

    /// <summary>A value as the column would hold it.</summary>
    public double Rounded(double value) => IsWhole ? Math.Round(value) + 0.0 : value;

    /// <summary>The unrounded values that a range stands for.</summary>
    public Interval Unrounded(Interval range) => IsWhole ? range.AroundWholeNumbers() : range;

    public override string Describe(IReadOnlyList<string> parents)
    {
        if (Pile is not null)
        {
            string rest = (this with { Pile = null }).Describe(parents);
            return $"{Wording.Rounded(Pile.Value)} by logistic({DescribeTerms(Pile.Logit, parents)}), else {rest}";
        }

        if (Floor == Ceiling)
        {
            return $"always {Wording.Rounded(Floor)}";
        }

        string sum = Scale.IsStraight ? DescribeInUnits(parents) : $"scale({DescribeTerms(Mean, parents)})",
            spread = LogSpread is not null ? $", spread by {DescribeTerms(LogSpread, parents)}"
                : Scale.IsStraight ? $", spread {Wording.Rounded(Spread / Scale.Slopes[0])}"
                : "";
        return sum
            + spread
            + (Noise is null ? "" : ", noise not normal")
            + (double.IsFinite(Floor) ? $", at least {Wording.Rounded(Floor)}" : "")
            + (double.IsFinite(Ceiling) ? $", at most {Wording.Rounded(Ceiling)}" : "");
    }

    private static string DescribeTerms(LinearPredictor sum, IReadOnlyList<string> parents) =>
        sum.Addends.Length == 0 ? "constant" : string.Join(" + ", sum.Addends.Select(addend => Describe(addend, parents)).Distinct());

    /// <summary>A straight line gets its slope. The intercept means something only if all are straight.</summary>
    private string DescribeInUnits(IReadOnlyList<string> parents)
    {
        static bool IsLine(Addend addend) => addend is { Categories: [], Curves: [{ Curve.IsStraight: true }] };
        double SlopeOf(Addend line) => line.Coefficients[0] * line.Curves[0].Curve.Axis.Slopes[0] / Scale.Slopes[0];
        string TextOf(Addend addend) => (IsLine(addend) ? $"{Wording.Rounded(SlopeOf(addend))} " : "") + Describe(addend, parents);
        List<string> terms = [.. Mean.Addends.Select(TextOf).Distinct()];
        if (Array.TrueForAll(Mean.Addends, IsLine))
        {
            ParentValues zeros = new([0], new int[parents.Count]);
            terms.Insert(0, Wording.Rounded(Scale.ValueAt(Mean.At(zeros))));
        }

        return terms[0]
            + string.Concat(terms.Skip(1).Select(term => term is ['-', >= '0' and <= '9', ..] ? $" - {term[1..]}" : $" + {term}"));
    }
}
