using ExcelDataReader;

namespace FastBns.Formats.Tables;

/// <summary>A merged range keeps its value in its first cell. This gives it to the others, in the header and among the data.</summary>
internal sealed class MergedCells(CellRange[] ranges, TableLayout layout)
{
    // The library counts rows from 0, and the layout from 1.
    private readonly ILookup<long, CellRange> byFirstRow = ranges.ToLookup(range => range.FromRow + 1L);
    private readonly List<(CellRange Range, object? Value)> open = [];

    public string[] FillHeader()
    {
        string[] header = [.. layout.Header];
        foreach (CellRange range in byFirstRow[layout.HeaderLine].Where(range => range.FromColumn < header.Length))
        {
            CellsOf(range, header).Fill(header[range.FromColumn]);
        }

        return header;
    }

    /// <summary>To be called for each row of data in turn.</summary>
    public void Fill(long row, object?[] values)
    {
        open.RemoveAll(entry => entry.Range.ToRow + 1 < row);
        open.AddRange(byFirstRow[row].Where(range => range.FromColumn < values.Length).Select(range => (range, values[range.FromColumn])));
        foreach ((CellRange range, object? value) in open)
        {
            CellsOf(range, values).Fill(value);
        }
    }

    private static Span<T> CellsOf<T>(CellRange range, T[] row) => row.AsSpan(range.FromColumn..Math.Min(range.ToColumn + 1, row.Length));
}
