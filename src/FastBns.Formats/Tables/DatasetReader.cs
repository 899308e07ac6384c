using FastBns.Formats.Columns;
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

    public static BnDataset Read(string path, ReadOptions? options = null) =>
        InputFile.Read(path, file =>
            options?.Worksheet is not null && !WorkbookReader.Recognizes(file)
                ? throw file.Error("NotAWorkbook", "this is not an Excel workbook. Leave out -Worksheet.")
                : Array.Find(Formats, format => format.Recognizes(file))!.Read(file, options ?? new ReadOptions())
        );

    /// <summary>Reads the columns that a network has, with no guess at their kinds, however few rows there are.</summary>
    /// <returns>Those, and the names of the others.</returns>
    public static (BnDataset Dataset, string[] UnreadColumns) ReadFor(
        BnNetwork network,
        string path,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        string[] header = [];
        Role RoleOf(string name) =>
            network.Find(name) is not (>= 0 and int node) ? Role.Excluded
            : network.Nodes[node].LevelIndex.IsBinned ? Role.Kept
            : network.Nodes[node].Levels.Contains(Categories.Blank) ? Role.BlankAsLevel
            : Role.Categorical;
        Role[] RolesOf(string[] names)
        {
            header = names;
            return Array.ConvertAll(names, RoleOf);
        }

        ColumnOptions columns = new() { KnownRolesOf = RolesOf, CaseSensitive = true, Warn = warn, Cancellation = cancellation };
        BnDataset dataset = Read(path, new ReadOptions { Columns = columns, HasHeader = true });
        return (dataset, Array.FindAll(header, name => RoleOf(name) == Role.Excluded));
    }

    private sealed record TableFormat(Func<InputFile, bool> Recognizes, Func<InputFile, ReadOptions, BnDataset> Read);
}
