using System.Globalization;

namespace FastBns.Formats.Columns;

/// <summary>Finds values that other programs write for a gap, and that could also be meant as they stand.</summary>
internal static class GapMarks
{
    private static readonly string[] Words = ["MISSING", "N.A.", "N.A", "\\N", "#NULL!", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!"];

    /// <summary>None once the user has said what marks a gap.</summary>
    public static IEnumerable<string> In(JudgedColumn column, ColumnOptions options)
    {
        if (options.MissingValue is not null)
        {
            return [];
        }

        if (column.Measurements is { } values)
        {
            return SentinelOf(values);
        }

        Categories.Level[] levels = column.Categories!.Levels;

        // Where there are several signs, such as + and -, they are the answers.
        Categories.Level[] signs = Array.FindAll(levels, level => IsSign(level.Label));
        return levels
            .Where(level => !level.First.IsLabel && levels.Length > 2)
            .Where(level => (signs is [{ Label: not ['+', ..] }] && level == signs[0]) || Words.Contains(level.Label.ToUpperInvariant()))
            .Select(level => level.Label)
            .Concat(SentinelOf([.. levels.Select(level => level.Value ?? double.NaN)]));
    }

    private static bool IsSign(string label) => label.Length <= 3 && label.All("*-.?_+/\u2013\u2014".Contains);

    /// <summary>Such as -999, far below every other value.</summary>
    private static string[] SentinelOf(double[] values)
    {
        double least = double.PositiveInfinity,
            next = double.PositiveInfinity;
        foreach (double value in values)
        {
            next = value < least ? least : value > least && value < next ? value : next;
            least = value < least ? value : least;
        }

        return least is -99 or -999 or -9999 or -99999 && next > least / 2 && double.IsFinite(next)
            ? [least.ToString(CultureInfo.InvariantCulture)]
            : [];
    }
}
