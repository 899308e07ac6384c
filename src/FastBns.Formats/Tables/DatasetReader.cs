using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>Reads a dataset from a file, whose first bytes and not its name tell its kind.</summary>
internal static class DatasetReader
{
    // Each reader is a class of its own, so that its library loads only when it is called. The first that recognises a file reads it.
    private static readonly TableFormat[] Formats =
    [
        new(WorkbookReader.Recognizes, WorkbookReader.Read),
        new(ParquetTableReader.Recognizes, ParquetTableReader.Read),
        new(ArffReader.Recognizes, ArffReader.Read),
        new(_ => true, DelimitedReader.Read),
    ];

    public static BnDataset Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        ReadLimits limits = new() { MaxBytes = options.Columns.MaxBytes, Cancellation = options.Columns.Cancellation };
        return InputFile.Read(path, file => Read(file, options), limits);
    }

    private static BnDataset Read(InputFile file, ReadOptions options)
    {
        if (options.Worksheet is not null && !WorkbookReader.Recognizes(file))
        {
            throw file.Error("NotAWorkbook", "this is not an Excel workbook. Leave out -Worksheet.");
        }

        return Array.Find(Formats, format => format.Recognizes(file))!.Read(file, options);
    }

    private sealed record TableFormat(Func<InputFile, bool> Recognizes, Func<InputFile, ReadOptions, BnDataset> Read);
}
