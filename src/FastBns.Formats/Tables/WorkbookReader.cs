using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class WorkbookReader
{
    private const long MaxUnpackedBytes = 4L << 30;

    public static bool Recognizes(InputFile file) => file.Content.Peek(4).Span is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    public static BnDataset Read(InputFile file, ReadOptions options)
    {
        try
        {
            Stream stream = file.OpenSeekable();
            CheckArchive(file, stream, options.Columns.MaxBytes);
            stream = WorkbookMender.Mend(stream, options.Columns.Cancellation);

            // The library asks for Windows-1252 whatever the file holds.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            int sheet = ChooseSheet(reader, file, options);
            MoveTo(reader, sheet);
            TableSource source = new($"'{file.Path}', sheet '{reader.Name}'", "row", options.Columns);
            TableLayout layout = TableLayout.Detect([.. Records(reader, options).Take(TableLayout.SampleRecords)], options, source);
            MoveTo(reader, sheet);
            return ReadRows(reader, layout, source).Build(file.Name);
        }
        catch (Exception exception) when (exception is not (BnException or OperationCanceledException or OutOfMemoryException))
        {
            throw file.Error(
                "DamagedFile",
                $"this cannot be read as a workbook ({exception.Message}). Save it again as .xlsx or CSV, without a password.",
                0,
                exception
            );
        }
    }

    private static void CheckArchive(InputFile file, Stream stream, long maxBytes)
    {
        if (stream.ReadByte() == 'P')
        {
            using ZipArchive archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw file.Error(
                    "BinaryFile",
                    "this is a zip archive, not an Excel workbook. Unpack it, or save the table as .xlsx or CSV."
                );
            }

            // Sheets stream, but shared strings are held whole.
            if (
                archive.Entries.Any(entry =>
                    entry.Length > (entry.FullName.Contains("worksheets", StringComparison.Ordinal) ? MaxUnpackedBytes : maxBytes / 4)
                )
            )
            {
                throw file.Error("TooLarge", "the workbook unpacks to more than can be read. Save the sheet as CSV.");
            }
        }

        stream.Position = 0;
    }

    private static int ChooseSheet(IExcelDataReader reader, InputFile file, ReadOptions options)
    {
        List<(string Name, bool HasTable)> sheets = [];
        do
        {
            sheets.Add((reader.Name, reader.RowCount > 1 && reader.VisibleState is null or "visible"));
        } while (reader.NextResult());

        int chosen =
            options.Worksheet is not { } wanted ? Math.Max(0, sheets.FindIndex(sheet => sheet.HasTable))
            : sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is >= 0 and int named ? named
            : int.TryParse(wanted, out int number) && number >= 1 && number <= sheets.Count ? number - 1
            : throw file.Error(
                "UnknownWorksheet",
                $"there is no sheet '{wanted}'. Pass -Worksheet with one of {Wording.Names(sheets.Select(sheet => sheet.Name))}."
            );
        if (options.Worksheet is null && sheets.Count(sheet => sheet.HasTable) > 1)
        {
            options.Columns.Warn(
                $"'{file.Path}': read sheet '{sheets[chosen].Name}' only. -Worksheet chooses among {Wording.Names(sheets.Select(sheet => sheet.Name))}."
            );
        }

        return chosen;
    }

    private static void MoveTo(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }
    }

    private static TableBuilder ReadRows(IExcelDataReader reader, TableLayout layout, TableSource source)
    {
        MergedCells merged = new(reader.MergeCells ?? [], layout);
        TableBuilder table = new(merged.FillHeader(), source);
        object?[] values = new object[table.Columns.Length];
        int blankRows = 0;
        for (source.Place = 1; reader.Read(); source.Place++)
        {
            source.Options.Cancellation.ThrowIfCancellationRequested();
            if (source.Place < layout.FirstDataLine)
            {
                continue;
            }

            for (int column = 0; column < values.Length; column++)
            {
                object? value = column < reader.FieldCount ? reader.GetValue(column) : null;
                values[column] = value is string text ? TableSource.Tidy(text) : value;
            }

            merged.Fill(source.Place, values);
            if (Array.TrueForAll(values, value => value is null or ""))
            {
                // Blank rows count only if more of the table follows.
                blankRows += table.KeepsBlankRows ? 1 : 0;
                continue;
            }

            for (; blankRows > 0; blankRows--)
            {
                AddRow(table, new object[values.Length]);
            }

            AddRow(table, values);
        }

        return table;
    }

    private static void AddRow(TableBuilder table, object?[] values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            table.Columns[column]?.AddTyped(values[column]);
        }

        table.EndRows();
    }

    /// <summary>The rows that are not blank, from the first column that the table uses.</summary>
    private static IEnumerable<HeadRecord> Records(IExcelDataReader reader, ReadOptions options)
    {
        bool followsBlank = false;
        for (long row = 1; reader.Read(); row++)
        {
            options.Columns.Cancellation.ThrowIfCancellationRequested();
            string[] fields =
            [
                .. Enumerable.Range(0, reader.FieldCount).Select(column => TableSource.Clean(TypedCells.TextOf(reader.GetValue(column)))),
            ];
            HeadRecord record = new(fields, row, followsBlank);
            followsBlank = record.Filled == 0;
            if (!followsBlank && row > (options.SkipLines ?? 0))
            {
                yield return record;
            }
        }
    }
}
