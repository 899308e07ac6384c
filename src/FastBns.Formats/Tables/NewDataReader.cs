using FastBns.Data;
using FastBns.Formats.Columns;

namespace FastBns.Formats.Tables;

/// <summary>Reads a file by what a network knows of its columns, however few rows there are.</summary>
internal static class NewDataReader
{
    // Each costs a reading of the file.
    private const int MostTimeColumnsTried = 3;

    /// <summary>
    /// The columns that the network has and, if asked, the others as an import would read them. Where the file has
    /// the columns of times and series of training, they order its rows. No trend or cycle is removed here.
    /// </summary>
    public static BnDataset Read(BnNetwork network, string path, Action<string> warn, bool keepsOthers, CancellationToken cancellation)
    {
        NetworkColumns columns = new(network) { ReadsOthers = keepsOthers };
        try
        {
            BnDataset dataset = Read(columns, path, hasHeader: true, warn, cancellation);
            if (network is { UsesPast: true, Frame: { HasTimes: true } frame } && dataset is { RowCount: > 1, TimeColumn: null })
            {
                string wanted = Wording.Quote(frame.TimeColumn),
                    cure = FindTimes(network, path, columns.Others, cancellation) is { } other
                        ? $"If {Wording.Quote(other)} has them, rename it, or pass the file through Import-BnDataset -TimeColumn."
                        : "Add that column, unless the rows are oldest first and one step apart.";
                warn($"'{path}' has no times in {wanted} as training had, so its rows are taken as they stand. {cure}");
            }

            return dataset;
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

    /// <summary>A column that could take the place of the network's times, or null.</summary>
    private static string? FindTimes(BnNetwork network, string path, string[] others, CancellationToken cancellation)
    {
        bool HasTimes(string column)
        {
            TimeFrame frame = network.Frame! with { TimeColumn = column, IsImplied = false };
            NetworkColumns renamed = new(network.With(network.Nodes, frame: frame));
            try
            {
                return Read(renamed, path, hasHeader: true, _ => { }, cancellation).Timeline?.Frame.SharesScaleWith(frame) == true;
            }
            catch (BnException)
            {
                return false;
            }
        }

        return others.OrderByDescending(ColumnJudge.TimeName().IsMatch).Take(MostTimeColumnsTried).FirstOrDefault(HasTimes);
    }

    /// <summary>Whether it is a name that a table without a header gets.</summary>
    private static bool IsStandIn(string name) => name is ['V', _, ..] && name[1..].All(char.IsAsciiDigit);

    private static BnDataset Read(NetworkColumns network, string path, bool? hasHeader, Action<string> warn, CancellationToken cancellation)
    {
        ColumnOptions columns = new() { Network = network, MissingValue = network.MissingValues, Warn = warn, Cancellation = cancellation };
        return DatasetReader.Read(path, new ReadOptions { Columns = columns, HasHeader = hasHeader });
    }
}
