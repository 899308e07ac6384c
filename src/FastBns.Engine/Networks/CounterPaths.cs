using FastBns.Data;

namespace FastBns.Networks;

/// <summary>The names of Performance Monitor, such as \\WEB01\Memory\Available Bytes, which begin with their machine.</summary>
internal static class CounterPaths
{
    /// <summary>Null unless some columns are a network's counters on another machine.</summary>
    public static string? HintFor(IEnumerable<string> columns, BnNetwork network)
    {
        ILookup<string, string> machinesOf = network
            .Nodes.SelectMany(node => Split(node.Column))
            .ToLookup(path => path.Counter, path => path.Machine, StringComparer.OrdinalIgnoreCase);
        return columns.SelectMany(Split).FirstOrDefault(path => machinesOf.Contains(path.Counter)) is (string machine, string counter)
            ? $"Only the machine differs. If the two are alike, replace {Wording.Quote(machine)} with "
                + $"{Wording.Quote(machinesOf[counter].First())} in the header."
            : null;
    }

    private static (string Machine, string Counter)[] Split(string name) =>
        name.StartsWith(@"\\", StringComparison.Ordinal) && name.IndexOf('\\', 2) is > 2 and int end ? [(name[..end], name[end..])] : [];
}
