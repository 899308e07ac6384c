using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Formats.Networks;

/// <summary>A <see cref="LinearPredictor"/> as JSON holds it, with its parents by name.</summary>
internal sealed record StoredPredictor(double Intercept, StoredPredictor.StoredTerm[] Terms)
{
    public static StoredPredictor Of(LinearPredictor sum, IReadOnlyList<string> parents)
    {
        static StoredSpline? SplineOf(Spline? spline) => spline is null ? null : new(spline.FirstKnot, spline.LastKnot, [.. spline.Pieces]);
        StoredCurve CurveOf(ParentCurve own) => new(parents[own.Parent], StoredScale.Of(own.Curve.Axis), SplineOf(own.Curve.Spline));
        StoredTerm TermOf(Addend addend) =>
            new(
                addend.Coefficients,
                addend.Categories.Length == 0 ? null : Array.ConvertAll(addend.Categories, category => parents[category.Parent]),
                addend.Curves.Length == 0 ? null : Array.ConvertAll(addend.Curves, CurveOf)
            );
        return new StoredPredictor(sum.Intercept, Array.ConvertAll(sum.Addends, TermOf));
    }

    /// <param name="stored">As it was read.</param>
    /// <param name="parents">The node's.</param>
    /// <param name="levelCounts">Of each parent; null for a measurement.</param>
    public static LinearPredictor Build(StoredPredictor? stored, string[] parents, int?[] levelCounts)
    {
        int PlaceOf(string? name, bool isMeasurement)
        {
            int place = Array.IndexOf(parents, name);
            Damage.Unless(
                place >= 0 && levelCounts[place].HasValue != isMeasurement,
                $"a term needs {Wording.Quote(name ?? "")} as a parent that is a {(isMeasurement ? "measurement" : "category")}"
            );
            return place;
        }

        ParentLevels LevelsAt(int place) => new(place, levelCounts[place]!.Value);
        ParentCurve CurveOf(StoredCurve? own) => new(PlaceOf(own?.Parent, true), new Curve(own!.Axis.Build(), own.Spline?.Build()));
        Addend AddendOf(StoredTerm? term)
        {
            Damage.Unless(term is not null, "a term is empty");
            ParentLevels[] categories = [.. (term.Categories ?? []).Select(name => LevelsAt(PlaceOf(name, false)))];
            double combinations = categories.Aggregate(1.0, (product, category) => product * category.Count);
            Damage.Unless(term.Coefficients.Length == combinations, "a term has not one coefficient for each joint level");
            Damage.UnlessFinite(term.Coefficients);
            return new Addend(Array.ConvertAll(term.Curves ?? [], CurveOf), categories, term.Coefficients);
        }

        Damage.Unless(stored is not null, "a sum is empty");
        Damage.UnlessFinite(stored.Intercept);
        return new LinearPredictor(stored.Intercept, Array.ConvertAll(stored.Terms, AddendOf));
    }

    internal sealed record StoredTerm(double[] Coefficients, string[]? Categories = null, StoredCurve[]? Curves = null);

    internal sealed record StoredCurve(string Parent, StoredScale Axis, StoredSpline? Spline = null);

    internal sealed record StoredSpline(double FirstKnot, double LastKnot, double[] Pieces)
    {
        public Spline Build()
        {
            int knots = (Pieces.Length / Spline.Terms) - 1;
            Damage.UnlessFinite([FirstKnot, LastKnot, .. Pieces]);
            Damage.Unless(knots >= 2 && Pieces.Length % Spline.Terms == 0 && FirstKnot < LastKnot, "a spline is incomplete");
            Spline spline = new(knots, FirstKnot, LastKnot);
            Pieces.CopyTo(spline.Pieces);
            return spline;
        }
    }
}
