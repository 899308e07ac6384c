using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>The column of a frequency table that says how often each row occurred.</summary>
internal static partial class RowCounts
{
    // A frequency table has a row for each combination of a few categories.
    private const int MostRowsSuggested = 100_000;

    public static int[] Read(string name, ColumnReader reader, Spelling thousands, TableSource source)
    {
        BnException TooMany() =>
            source.Error(
                "TooManyRows",
                $"the counts in '{name}' add up to more than {Wording.Count(BnDataset.MaxRows, "row")}, which is the limit. Scale them down."
            );
        double CountOf(Cell cell) =>
            cell is { IsMissing: false, Number: { Unit: '\0' } number }
            && number.Resolve(thousands) is >= 0 and double count
            && count % 1 == 0
                ? count
                : throw source.Error(
                    "InvalidCount",
                    $"{(cell.Text.Length == 0 ? "an empty cell" : Wording.Quote(cell.Text))} in '{name}' is not a count. Write a whole number, 0 or more.",
                    cell.Place
                );

        double[] countOfCell = reader.Kind == ColumnReader.Storage.Overflowed ? throw TooMany() : [.. reader.Cells.Select(CountOf)];
        DiscreteColumn cells = reader.TakeCodes();
        double total = countOfCell.Select((count, cell) => count * cells.CodeCounts[cell]).Sum();
        return total > BnDataset.MaxRows ? throw TooMany()
            : total == 0 ? throw source.Error("NoRows", $"every count in '{name}' is 0. Check that it is the right column.")
            : [.. Enumerable.Range(0, cells.Length).Select(row => (int)countOfCell[cells[row]])];
    }

    /// <summary>
    /// A column of whole numbers beside categories whose rows all differ, if its name or their full grid suggests counts.
    /// </summary>
    public static string? Suggest(List<JudgedColumn> columns, BnVariable[] variables)
    {
        int rows = variables[0].Length,
            named = columns.FindIndex(column => CountName().IsMatch(column.Name)),
            candidate = named >= 0 ? named : columns.Count - 1;
        if (rows is < 2 or > MostRowsSuggested || columns.Count < 3 || !HoldsCounts(columns[candidate]))
        {
            return null;
        }

        BnVariable[] others = [.. variables.Where((_, i) => i != candidate)];
        double cells = others.Aggregate(1.0, (product, variable) => product * variable.Levels.Count);
        string RowOf(int row) => string.Concat(others.Select(variable => (char)variable.Codes![row]));
        HashSet<string> seen = [];
        return
            Array.TrueForAll(others, variable => variable.Measurements is null)
            && (
                named >= 0
                    ? cells <= 100.0 * rows
                    : cells == rows && (columns[candidate].Categories?.Levels.Length ?? rows) > Math.Max(2, rows / 2)
            )
            && Enumerable.Range(0, rows).All(row => seen.Add(RowOf(row)))
            ? columns[candidate].Name
            : null;
    }

    private static bool HoldsCounts(JudgedColumn column) =>
        (column.Measurements?.Select(value => (double?)value) ?? column.Categories!.Levels.Select(level => level.Value)).All(value =>
            value >= 0 && value % 1 == 0
        );

    [GeneratedRegex(
        @"^(n|freq|frequency|counts?|cnt|cases|number|total|weight|wt)$|[\W_](count|freq)$",
        RegexOptions.CultureInvariant | RegexOptions.IgnoreCase
    )]
    private static partial Regex CountName();
}
