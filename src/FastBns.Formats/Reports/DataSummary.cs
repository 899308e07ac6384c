using System.Xml.Linq;
using FastBns.Data;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Reports;

/// <summary>The size and the gaps of a dataset, as a report gives them.</summary>
internal static class DataSummary
{
    /// <param name="dataset">The data.</param>
    /// <param name="nodes">The columns that the report is about.</param>
    public static IEnumerable<XElement> Of(BnDataset dataset, IEnumerable<string> nodes)
    {
        NameIndex names = NameIndex.Of(dataset);
        BnVariable[] byName = dataset.VariablesByName(),
            shown = [.. nodes.Select(names.Find).Where(column => column >= 0).Select(column => byName[column])],
            withGaps = [.. dataset.Variables.Where(variable => variable.MissingCount > 0)];
        string size = $"{dataset.Name} has {Wording.Count(dataset.RowCount, "row")} and {Wording.Count(byName.Length, "column")}.",
            order = dataset.TimeColumn is { } time ? $" The rows are in the order of {time}." : "";
        yield return Element("p", $"{size}{order} {OfGaps(dataset, withGaps)}");
        yield return TableOf(shown);
        if (withGaps.Except(shown).OrderByDescending(variable => variable.MissingCount).ToArray() is [_, ..] others)
        {
            yield return Element(
                "details",
                Element("summary", $"Gaps in {Wording.Count(others.Length, "other column")}"),
                TableOf(others)
            );
        }
    }

    private static XElement TableOf(BnVariable[] columns) =>
        Blocks.Wide(Blocks.Table(["Column", "Holds", "Gaps"], columns.Select(CellsOf)));

    private static string OfGaps(BnDataset dataset, BnVariable[] withGaps)
    {
        if (withGaps.Length == 0)
        {
            return "It has no gaps: every cell has a value.";
        }

        long cells = withGaps.Sum(variable => (long)variable.MissingCount);
        int rows = Enumerable.Range(0, dataset.RowCount).Count(row => Array.Exists(withGaps, variable => variable.IsMissing(row)));
        return $"It has {Wording.Count(cells, "gap")} (cells without a value), in {Wording.Count(withGaps.Length, "column")} and in "
            + $"{Wording.Count(rows, "row")} ({Wording.Percent((double)rows / dataset.RowCount)} of the rows). "
            + "An effect leaves out the rows with a gap in a column that it uses.";
    }

    private static string[] CellsOf(BnVariable variable) =>
        [
            variable.Name,
            variable.FindRange() is { } range
                ? $"numbers from {Wording.Rounded(range.Low)} to {Wording.Rounded(range.High)}"
                : $"{Wording.Count(variable.Levels.Count, "level")}: {Wording.List(variable.Levels, 6)}",
            variable.MissingCount == 0
                ? "none"
                : $"{Wording.Number(variable.MissingCount)} ({Wording.Percent((double)variable.MissingCount / variable.Length)})",
        ];
}
