using FastBns.Formats.Columns;

namespace FastBns.Formats.Tables;

/// <summary>Reads a file by what a network knows of its columns, however few rows there are.</summary>
internal static class NewDataReader
{
    /// <summary>
    /// The columns that the network has and, if asked, the others as an import would read them. Where the file has
    /// the columns of times and series of training, they order its rows. No trend or cycle is removed here.
    /// </summary>
    public static BnDataset Read(BnNetwork network, string path, Action<string> warn, bool keepsOthers, CancellationToken cancellation)
    {
        NetworkColumns columns = new(network) { ReadsOthers = keepsOthers };
        try
        {
            return Read(columns, path, hasHeader: true, warn, cancellation);
        }
        catch (BnException failure) when (failure.ErrorId == "NodeSetsDiffer" && network.Nodes.All(node => IsStandIn(node.Column)))
        {
            return Read(columns, path, hasHeader: false, warn, cancellation);
        }
    }

    /// <summary>The columns that a network lacks and that an import would keep, so without IDs, dates and empty columns.</summary>
    public static string[] ColumnsBeyond(BnNetwork network, string path, CancellationToken cancellation)
    {
        NetworkColumns columns = new(network) { ReadsOwn = false, ReadsOthers = true };
        try
        {
            bool? hasHeader = network.Nodes.All(node => IsStandIn(node.Column)) ? null : true;
            return [.. Read(columns, path, hasHeader, _ => { }, cancellation).Variables.Select(variable => variable.Name)];
        }
        catch (BnException failure)
        {
            // A column that cannot be read without options is left out all the same.
            return failure.ErrorId == "NoColumns" ? [] : columns.Others;
        }
    }

    /// <summary>Whether it is a name that a table without a header gets.</summary>
    private static bool IsStandIn(string name) => name is ['V', _, ..] && name[1..].All(char.IsAsciiDigit);

    private static BnDataset Read(NetworkColumns network, string path, bool? hasHeader, Action<string> warn, CancellationToken cancellation)
    {
        ColumnOptions columns = new() { Network = network, MissingValue = network.MissingValues, Warn = warn, Cancellation = cancellation };
        return DatasetReader.Read(path, new ReadOptions { Columns = columns, HasHeader = hasHeader });
    }
}
