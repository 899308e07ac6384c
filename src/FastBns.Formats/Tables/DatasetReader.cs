using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>Reads a dataset from a file, whose first bytes and not its name tell its kind.</summary>
internal static class DatasetReader
{
    public static BnDataset Read(string path, ReadOptions? options = null) =>
        InputFile.Read(path, file => Read(file, options ?? new ReadOptions()));

    // Each reader is a class of its own, so that its library loads only when it is called.
    private static BnDataset Read(InputFile file, ReadOptions options) =>
        file.Content.Peek(5).Span switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => WorkbookReader.Read(file, options),
            _ when options.Worksheet is not null => throw file.Error(
                "NotAWorkbook",
                "this is not an Excel workbook. Leave out -Worksheet."
            ),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 9 or (> 13 and < 32)] => ParquetTableReader.Read(file, options),
            _ => DelimitedReader.Read(file, options),
        };
}
