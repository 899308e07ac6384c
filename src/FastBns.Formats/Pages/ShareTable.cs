using System.Xml.Linq;
using FastBns.Data;
using static System.FormattableString;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>The shares of a category's levels in each group of rows, shaded by size.</summary>
internal static class ShareTable
{
    private const int MostColumns = 6;

    public static XElement Draw(BnVariable cause, BnVariable effect, RowGroup[] groups)
    {
        DiscreteColumn codes = effect.Codes!;
        int[] levels = [.. Enumerable.Range(0, codes.LevelCount)];
        int[] named = levels.Length <= MostColumns
            ? levels
            : [.. levels.OrderByDescending(level => codes.CodeCounts[level]).Take(MostColumns - 1).Order()];
        List<string> headings = [.. named.Select(level => BnVariable.ShortenLevel(effect.Levels[level]))];
        if (named.Length < levels.Length)
        {
            headings.Add(Wording.Count(levels.Length - named.Length, "other"));
        }

        int[] columnOf = Array.ConvertAll(levels, level => Array.IndexOf(named, level) is >= 0 and int place ? place : named.Length);
        XElement LineOf(RowGroup group)
        {
            int[] counts = new int[headings.Count];
            Array.ForEach(group.Rows, row => counts[columnOf[codes[row]]]++);
            return Element(
                "tr",
                Element("th", group.Label),
                counts.Select(count => CellOf((double)count / group.Rows.Length)),
                Element("td", Wording.Number(group.Rows.Length))
            );
        }

        return Element(
            "table",
            Element(
                "tr",
                Element("th", ("rowspan", 2), cause.Name),
                Element("th", ("scope", "colgroup"), ("colspan", headings.Count), effect.Name),
                Element("th", ("scope", "col"), ("rowspan", 2), "Count")
            ),
            Element("tr", headings.Select(heading => Element("th", ("scope", "col"), heading))),
            groups.Select(LineOf)
        );
    }

    private static XElement CellOf(double share) =>
        Element("td", ("class", "share"), ("style", Invariant($"--share:{share:0.##}")), Invariant($"{100 * share:0}%"));
}
