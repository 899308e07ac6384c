namespace FastBns.Networks;

/// <summary>What a node has in place of a table.</summary>
/// <param name="ParameterCount">The free numbers that were fitted.</param>
internal abstract record NodeRegression(int ParameterCount)
{
    /// <summary>In words and a few numbers, for a person to read.</summary>
    public abstract string Describe(IReadOnlyList<string> parents);

    /// <summary>As in curve(age) × levels(sex).</summary>
    protected static string Describe(Addend addend, IReadOnlyList<string> parents)
    {
        string OfCurve(ParentCurve curve) => curve.Curve.IsStraight ? parents[curve.Parent] : $"curve({parents[curve.Parent]})";
        return string.Join(
            " \u00D7 ",
            [.. addend.Curves.Select(OfCurve), .. addend.Categories.Select(each => $"levels({parents[each.Parent]})")]
        );
    }
}
