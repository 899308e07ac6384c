using FastBns.Data;
using FastBns.Mixed;

namespace FastBns.Checks;

/// <summary>Wild values that pass for slips: no other column marks their rows as a group of their own.</summary>
internal static class Slips
{
    // A group is a level of a category, or this share of the rows at either end of a measurement.
    private const double EndShare = 0.1;

    // It marks the wild values if it holds this share of them, and would hold so many by chance with at most this logarithm of odds.
    private const double LeastShareInGroup = 0.8,
        LogChance = -11;

    /// <summary>
    /// The columns without bins, with gaps in place of their slips, and in the canonical order that always gives the same ones.
    /// </summary>
    public static BnVariable[] AsGaps(BnVariable[] variables)
    {
        BnVariable[] sorted = MixedColumn.InCanonicalOrder(Array.ConvertAll(variables, variable => variable.WithoutBins()));
        return Array.ConvertAll(sorted, variable => Without(variable, sorted));
    }

    public static bool Are(List<int> wildRows, BnVariable variable, IEnumerable<BnVariable> all) =>
        !all.Any(other => other != variable && Marks(other, wildRows));

    /// <summary>The rows of one column's slips, ascending.</summary>
    public static List<int> RowsOf(BnVariable variable, IEnumerable<BnVariable> all) =>
        WildValues.Of(variable) is [_, ..] rows && Are(rows, variable, all) ? rows : [];

    private static BnVariable Without(BnVariable variable, BnVariable[] all)
    {
        List<int> rows = RowsOf(variable, all);
        if (rows.Count == 0)
        {
            return variable;
        }

        double[] tame = [.. variable.Values!];
        rows.ForEach(row => tame[row] = double.NaN);
        return new BnVariable(variable.Name, tame);
    }

    private static double LogWays(int all, int chosen) =>
        PortableMath.LogGamma(all + 1) - PortableMath.LogGamma(chosen + 1) - PortableMath.LogGamma(all - chosen + 1);

    private static bool Marks(BnVariable other, List<int> wildRows)
    {
        int[] rows = [.. wildRows.Where(row => !other.IsMissing(row))];
        bool IsTelling(int inGroup, double groupRows) =>
            inGroup >= LeastShareInGroup * rows.Length
            && LogWays(rows.Length, inGroup) + (inGroup * PortableMath.Log(groupRows / other.Length)) < LogChance;
        if (rows.Length < 2)
        {
            return false;
        }

        if (other.Measurements is not { } values)
        {
            return rows.CountBy(row => other.Codes![row]).Any(level => IsTelling(level.Value, other.Codes!.CodeCounts[level.Key]));
        }

        // Where most of the wild rows lie, counted from the top and from the bottom. A column that is wild there too has slipped with them.
        double[] own = [.. rows.Select(row => values[row]).Order()];
        int inGroup = (int)Math.Ceiling(LeastShareInGroup * rows.Length),
            fromEnd = Math.Min(values.Count(value => value >= own[^inGroup]), values.Count(value => value <= own[inGroup - 1]));
        return fromEnd <= EndShare * other.Length && IsTelling(inGroup, fromEnd) && !WildValues.Of(other).Intersect(rows).Any();
    }
}
