using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>One series of a table.</summary>
/// <param name="Name">Null if the table has no column of series.</param>
/// <param name="Rows">Its rows, in the source's order.</param>
internal sealed record SeriesRows(string? Name, int[] Rows)
{
    /// <summary>In the order that the column's levels would have, which owes nothing to the order of the rows.</summary>
    public static SeriesRows[] Read(string name, ColumnReader reader, TableSource source)
    {
        reader.SettleLabels();
        if (reader.Cells.Find(cell => cell.IsMissing) is { } gap)
        {
            string cure = gap.Text.Length > 0 ? $"If {Wording.Quote(gap.Text)} is a series, pass -MissingValue without it." : "Fill it in.";
            throw source.Error("MissingSeries", $"the row has no value in {Wording.Quote(name)}. {cure}", gap.Place);
        }

        if (reader.Kind == ColumnReader.Storage.Overflowed || reader.Cells.Count > DiscreteColumn.MaxLevels)
        {
            throw source.Error(
                "TooManyLevels",
                $"{Wording.Quote(name)} names more than {Wording.Number(DiscreteColumn.MaxLevels)} series, which is the limit. "
                    + "Check -SeriesColumn, or take a sample of the series."
            );
        }

        // As codes, 1.1 and 1.10 are different series.
        BnVariable series = new Categories(reader, thousands: null, source.Options.CaseSensitive).ToVariable(name, isGuessed: false);
        ILookup<int, int> rowsOf = Enumerable.Range(0, series.Length).ToLookup(row => series.Codes![row]);
        return [.. series.Levels.Select((label, level) => new SeriesRows(label, [.. rowsOf[level]]))];
    }

    /// <summary>Its rows in order of some key, and in the source's order where that is equal.</summary>
    public int[] SortedBy(double[] keys)
    {
        for (int i = 1; i < Rows.Length; i++)
        {
            if (keys[Rows[i]] < keys[Rows[i - 1]])
            {
                return [.. Rows.OrderBy(row => keys[row])];
            }
        }

        return Rows;
    }
}
