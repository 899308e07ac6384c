using FastBns.Data;
using FastBns.Independence;

namespace FastBns.Learning;

/// <summary>Evidence in sentences for a reader who knows no statistics.</summary>
internal static class PlainWords
{
    public const string Required = "This edge was stated beforehand, not found in the data.",
        Forbidden = "This edge was ruled out beforehand, whatever the data say.",
        OnlyLines = "Only straight lines were tried, so a curve is not ruled out.",
        ByShape = "by the shape of the data alone, which is right about two times in three";

    // Below this, the approximations behind a p-value make its digits meaningless.
    private const double LeastPValue = 0.0001;

    public static string WhenHeldFixed(IReadOnlyList<string> names) =>
        $"when {(names.Count == 0 ? "nothing" : Wording.And(names))} {(names.Count > 1 ? "are" : "is")} held fixed";

    public static string OfPValue(double pValue) =>
        pValue < LeastPValue ? "p < 0.0001" : FormattableString.Invariant($"p = {pValue:G2}");

    public static string OfTest(IReadOnlyList<string> given, TestResult result, bool isLinear) =>
        result.Verdict switch
        {
            Verdict.Untestable => $"There were too few rows to tell whether they are related {WhenHeldFixed(given)}.",
            Verdict.Dependent => $"They are related {WhenHeldFixed(given)}, and {OfChance(result.PValue)}.",
            _ => $"No clear relation was found {WhenHeldFixed(given)}.{(isLinear ? $" {OnlyLines}" : "")}",
        };

    public static string OfWeakestTest(IReadOnlyList<string> given, double pValue) =>
        $"No other columns that were tried explain this link away. It is least clear {WhenHeldFixed(given)}, "
        + $"and even then {OfChance(pValue)}.";

    /// <summary>A score is the logarithm of a Bayes factor, and the steps are those of Kass and Raftery (1995).</summary>
    /// <param name="lead">The score with the edge, less that without.</param>
    public static string OfFit(double lead)
    {
        string degree = Math.Abs(lead) switch
        {
            < 1 => "only slightly",
            < 3 => "somewhat",
            < 5 => "clearly",
            _ => "far",
        };
        return $"The graph fits the data {degree} better {(lead > 0 ? "with this edge than without it" : "without this edge than with it")}"
            + ", allowing for what an edge would gain by chance.";
    }

    /// <summary>The steps are Cohen's (1988) for a correlation.</summary>
    public static string OfStrength(double strength) =>
        Math.Round(strength, 2) switch
        {
            < 0.1 => "very weak",
            < 0.3 => "weak",
            < 0.5 => "moderate",
            _ => "strong",
        };

    /// <summary>Null where nothing says what directed an arrow, as in a drawing.</summary>
    /// <param name="edge">The edge.</param>
    /// <param name="rule">See <see cref="BnEvidence.Rule"/>.</param>
    public static string? OfDirection(BnEdge edge, string? rule) =>
        (rule, edge.DirectedBy) switch
        {
            _ when edge.Lag > 0 => $"Directed by time: the cause is {Wording.Count(edge.Lag, "step")} earlier.",
            _ when edge.IsOfPag || edge.Type.AllowsHiddenCause => $"Meaning: {edge.Meaning}.",
            _ when edge.Kind == EdgeKind.Undirected => "Nothing settles which of the two causes the other.",
            (_, DirectionBasis.Shape) => $"The arrow is directed {ByShape}.",
            ("Required" or "Forbidden" or "Tier", _) => "The direction was stated beforehand, not found in the data.",
            ("Collider", _) =>
                $"The arrow points at {edge.To} because {edge.From} and another neighbour of {edge.To} behave as two causes of one "
                    + $"effect do: holding {edge.To} fixed makes them related.",
            ("Meek1", _) =>
                $"The arrow points this way because {edge.From} passes on the influence of another column, "
                    + "which it would not do if both were its causes.",
            ("Meek2", _) => "The arrow points this way because the other way would close a loop of causes with the arrows around it.",
            (not null, _) => "The arrow points this way because the other way would contradict the arrows around it.",
            (_, DirectionBasis.Knowledge) => "The direction follows from what was stated beforehand.",
            (_, DirectionBasis.Independences) => "The direction follows from which columns are related when others are held fixed.",
            _ => null,
        };

    private static string OfChance(double pValue) =>
        pValue < LeastPValue
            ? "chance alone would hardly ever give so clear a relation"
            : $"chance alone would give so clear a relation about 1 time in {Wording.Number(RoundedOdds(1 / pValue))}";

    private static double RoundedOdds(double odds) => odds < 100 ? Math.Round(odds) : Math.Round(odds / 100) * 100;
}
