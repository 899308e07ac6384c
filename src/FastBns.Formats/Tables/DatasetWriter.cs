using System.Globalization;
using System.Text;
using CsvHelper;
using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>Writes a dataset as CSV. A gap is NA, and a level that looks like one is quoted.</summary>
internal static class DatasetWriter
{
    // That of 2024-01-31.
    private const int DateLength = 10;

    /// <param name="dataset">The data.</param>
    /// <param name="output">Where it goes.</param>
    /// <param name="writesNumbers">Whether a binned column is written as its measurements, and not as its bins.</param>
    /// <param name="cancellation">Stops it.</param>
    public static void Write(BnDataset dataset, TextWriter output, bool writesNumbers = false, CancellationToken cancellation = default)
    {
        using CsvWriter csv = SpreadsheetText.CreateWriter(output);
        BnVariable[] variables = [.. dataset.Variables];
        List<(string Name, Action<int> Write)> ordering = OrderingColumnsOf(dataset.Timeline, csv);
        ordering.ForEach(column => csv.WriteText(column.Name));
        Array.ForEach(variables, variable => csv.WriteText(variable.Name));
        csv.EndRecord();
        (byte[] Text, string? Quoted)[][] cells = Array.ConvertAll(variables, variable =>
            variable.Levels.Select(CellOf).Append(("NA"u8.ToArray(), null)).ToArray()
        );
        for (int row = 0; row < dataset.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((_, Action<int> write) in ordering)
            {
                write(row);
            }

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

    /// <summary>The columns of times and of series, each with what writes its cell of a row.</summary>
    private static List<(string Name, Action<int> Write)> OrderingColumnsOf(Timeline? timeline, CsvWriter csv)
    {
        List<(string Name, Action<int> Write)> columns = [];
        if (timeline is not { Frame: { IsImplied: false } frame, Times: double[] times })
        {
            return columns;
        }

        bool hasOnlyDates = frame.Kind == TimeKind.Local && Array.TrueForAll(times, time => time % Seconds.Day == 0);
        if (frame.HasTimes)
        {
            Range part = hasOnlyDates || frame.ClockColumn is not null ? ..DateLength : ..;
            columns.Add((frame.TimeColumn, row => csv.WriteField(frame.TextOf(times[row])[part])));
        }

        if (frame.ClockColumn is { } clock)
        {
            columns.Add((clock, row => csv.WriteField(frame.TextOf(times[row])[(DateLength + 1)..])));
        }

        if (timeline.Series is { } series)
        {
            CsvQuoting QuotingOf(string name) => CellOf(name).Quoted is null ? CsvQuoting.WhenNeededOrWhitespace : CsvQuoting.Always;
            columns.Add((frame.SeriesColumn!, row => csv.WriteField(SpreadsheetText.Guard(series[row]), QuotingOf(series[row]))));
        }

        return columns;
    }

    private static (byte[] Text, string? Quoted) CellOf(string label)
    {
        string text = SpreadsheetText.Guard(label);
        return (Encoding.UTF8.GetBytes(text), MissingMarkers.IsDefault(text) || SpreadsheetText.NeedsQuotes(text) ? text : null);
    }
}
