using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Formats.Columns;

/// <summary>What a network knows of the columns of new data, which takes the place of every guess about them.</summary>
internal sealed class NetworkColumns(BnNetwork network)
{
    private readonly ILookup<string, BnNetworkNode> pasts = network
        .Nodes.Where(node => node.Lag > 0)
        .ToLookup(node => node.Column, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the network's own columns are read.</summary>
    public bool ReadsOwn { get; init; } = true;

    /// <summary>Whether the other columns are read, as an import would.</summary>
    public bool ReadsOthers { get; init; }

    /// <summary>The columns that the network lacks, once the header has been read.</summary>
    public string[] Others { get; private set; } = [];

    /// <summary>The marks for a gap of training, with the usual ones that are no level; null for the usual ones alone.</summary>
    public IReadOnlyList<string>? MissingValues
    {
        get
        {
            bool IsLevel(string marker) => network.Nodes.Any(node => node.LevelIndex.FindLabel(marker) >= 0);
            return network.Nodes.Select(node => node.Style.MissingValues).FirstOrDefault(markers => markers is not null) is { } listed
                ? [.. listed, .. MissingMarkers.Defaults.Where(marker => !IsLevel(marker))]
                : null;
        }
    }

    /// <summary>How the network's training data was ordered in time.</summary>
    public TimeFrame? Frame => network.Frame;

    /// <summary>The node of a column, or else one of its past.</summary>
    public BnNetworkNode? NodeOf(string name) =>
        network.Find(name) is >= 0 and int node ? network.Nodes[node] : pasts[name].FirstOrDefault();

    /// <summary>Notes the columns that order the rows, which the network does not lack.</summary>
    public void NoteUsed(IEnumerable<string> names) => Others = [.. Others.Except(names)];

    public Role[] RolesOf(string[] names, TableSource source)
    {
        BnNetworkNode?[] nodes = Array.ConvertAll(names, NodeOf);
        Others = [.. names.Where((_, column) => nodes[column] is null)];
        if (ReadsOwn && Others.Length == names.Length)
        {
            throw source.Error(
                "NodeSetsDiffer",
                $"the network has none of its columns: {Wording.Names(names)}. "
                    + (CounterPaths.HintFor(names, network) ?? "Check that it is the right file.")
            );
        }

        return Array.ConvertAll(nodes, RoleOf);
    }

    private Role RoleOf(BnNetworkNode? node)
    {
        if (node is null)
        {
            return ReadsOthers ? Role.Unstated : Role.Excluded;
        }

        return !ReadsOwn ? Role.Excluded
            : node.LevelIndex.Bins is not null ? Role.Kept
            : node.Levels.Contains(Categories.Blank) ? Role.BlankAsLevel
            : Role.Categorical;
    }
}
