using System.Globalization;
using System.Text;
using CsvHelper;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>Writes a dataset as CSV. A gap is NA, and a level that looks like one is quoted.</summary>
internal static class DatasetWriter
{
    /// <param name="dataset">The data.</param>
    /// <param name="output">Where it goes.</param>
    /// <param name="writesNumbers">Whether a binned column is written as its measurements, and not as its bins.</param>
    /// <param name="cancellation">Stops it.</param>
    public static void Write(BnDataset dataset, TextWriter output, bool writesNumbers = false, CancellationToken cancellation = default)
    {
        using CsvWriter csv = SpreadsheetText.CreateWriter(output);
        BnVariable[] variables = [.. dataset.Variables];
        Array.ForEach(variables, variable => csv.WriteText(variable.Name));
        csv.EndRecord();
        (byte[] Text, string? Quoted)[][] cells = Array.ConvertAll(variables, variable =>
            variable.Levels.Select(CellOf).Append(("NA"u8.ToArray(), null)).ToArray()
        );
        for (int row = 0; row < dataset.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < variables.Length; column++)
            {
                if ((writesNumbers ? variables[column].Measurements : variables[column].Values) is { } values)
                {
                    csv.WriteField(double.IsNaN(values[row]) ? "NA" : values[row].ToString(CultureInfo.InvariantCulture));
                }
                else if (cells[column][variables[column].Codes![row]] is var (text, quoted) && quoted is not null)
                {
                    csv.WriteField(quoted, CsvQuoting.Always);
                }
                else
                {
                    csv.WriteField(text.AsSpan());
                }
            }

            csv.EndRecord();
        }
    }

    private static (byte[] Text, string? Quoted) CellOf(string label)
    {
        string text = SpreadsheetText.Guard(label);
        return (Encoding.UTF8.GetBytes(text), MissingMarkers.IsDefault(text) || SpreadsheetText.NeedsQuotes(text) ? text : null);
    }
}
