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

    public static BnDataset Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        ReadLimits limits = new() { MaxBytes = options.Columns.MaxBytes, Cancellation = options.Columns.Cancellation };
        return InputFile.Read(path, file => Read(file, options), limits);
    }

    /// <summary>Reads the columns that a network has, with no guess at their kinds, however few rows there are.</summary>
    public static BnDataset ReadFor(BnNetwork network, string path, Action<string> warn, CancellationToken cancellation)
    {
        Role RoleOf(string name) =>
            network.Find(name) is not (>= 0 and int node) ? Role.Excluded
            : network.Nodes[node].LevelIndex.IsBinned ? Role.Kept
            : network.Nodes[node].Levels.Contains(Categories.Blank) ? Role.BlankAsLevel
            : Role.Categorical;
        ColumnOptions columns = new() { KnownRoleOf = RoleOf, CaseSensitive = true, Warn = warn, Cancellation = cancellation };
        return Read(path, new ReadOptions { Columns = columns, HasHeader = true });
    }

    /// <summary>The columns that a network lacks and that an import would keep, so without IDs, dates and empty columns.</summary>
    public static string[] ColumnsBeyond(BnNetwork network, string path, CancellationToken cancellation)
    {
        HashSet<string> others = [];
        Role RoleOf(string name)
        {
            if (network.Find(name) >= 0)
            {
                return Role.Excluded;
            }

            others.Add(name);
            return Role.Unstated;
        }

        try
        {
            ColumnOptions columns = new() { KnownRoleOf = RoleOf, Cancellation = cancellation };
            return [.. Read(path, new ReadOptions { Columns = columns, HasHeader = true }).Variables.Select(variable => variable.Name)];
        }
        catch (BnException failure)
        {
            // A column that cannot be read without options is left out all the same.
            return failure.ErrorId == "NoColumns" ? [] : [.. others];
        }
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
