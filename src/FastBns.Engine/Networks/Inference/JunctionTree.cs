namespace FastBns.Inference;

/// <summary>A node's table, as a function of those of its family that a tree sums over.</summary>
/// <param name="Node">The node.</param>
/// <param name="Offsets">For each joint level of those, where it lies in the node's table.</param>
/// <param name="Others">The rest of the family, which a row observes, with their steps in that table.</param>
/// <param name="Map">From the cells of its clique.</param>
/// <param name="HoldsNode">Whether the node itself is summed over. It then varies fastest.</param>
internal sealed record Factor(int Node, int[] Offsets, (int Node, int Stride)[] Others, CellMap Map, bool HoldsNode);

/// <summary>
/// A node with the later nodes that it is joined to when it is summed out. The node varies slowest in the clique's table.
/// </summary>
internal sealed class Clique(int node, int levels, int separatorCells)
{
    public int Node => node;

    public int Levels => levels;

    /// <summary>The cells of its message, which is over all its nodes but the first.</summary>
    public int SeparatorCells => separatorCells;

    /// <summary>The cliques of those nodes, the last varying fastest.</summary>
    public required int[] Separator { get; init; }

    /// <summary>Whether its message holds the largest weight among the node's levels, and not their sum.</summary>
    public bool IsMaximized { get; init; }

    /// <summary>Where its table starts among all cells. Its message follows that.</summary>
    public int Start { get; init; }

    /// <summary>A later clique, or -1 for a root.</summary>
    public int Parent { get; init; }

    /// <summary>From the parent's cells to those of the message.</summary>
    public CellMap? Map { get; init; }

    public List<Factor> Factors { get; } = [];
}

/// <summary>
/// The plan for summing some nodes out of some tables. It holds no probabilities and no evidence, so it serves any row in which
/// the other members of those tables are observed.
/// </summary>
internal sealed class JunctionTree
{
    private readonly BnNetwork network;

    private JunctionTree(BnNetwork network, int[][] members, HiddenComponent part)
    {
        this.network = network;
        Dictionary<int, int> rankOf = members.Index().ToDictionary(clique => clique.Item[0], clique => clique.Index);
        members = Array.ConvertAll(members, clique => clique.OrderBy(node => rankOf[node]).ToArray());
        Cliques = new Clique[members.Length];
        foreach ((int rank, int[] clique) in members.Index())
        {
            int parent = clique.Length > 1 ? rankOf[clique[1]] : -1;
            Cliques[rank] = new Clique(clique[0], LevelsOf(clique[0]), clique[1..].Aggregate(1, (cells, node) => cells * LevelsOf(node)))
            {
                Separator = Array.ConvertAll(clique[1..], node => rankOf[node]),
                IsMaximized = Array.BinarySearch(part.Maximized, clique[0]) >= 0,
                Start = Cells,
                Parent = parent,
                Map = parent < 0 ? null : new CellMap(LevelsOf(members[parent]), StridesOf(members[parent], clique[1..])),
            };
            Cells += (Cliques[rank].Levels + 1) * Cliques[rank].SeparatorCells;
        }

        foreach (int node in part.Tables)
        {
            int[] family = network.Families[node],
                inside = Array.FindAll(family, rankOf.ContainsKey),
                outside = [.. family.Except(inside)];
            int rank = inside.Min(member => rankOf[member]);
            Cliques[rank].Factors.Add(
                new Factor(
                    node,
                    CellMap.OffsetsOf(LevelsOf(inside), StridesOf(inside, family)),
                    [.. outside.Zip(StridesOf(outside, family))],
                    new CellMap(LevelsOf(members[rank]), StridesOf(members[rank], inside)),
                    inside[^1] == node
                )
            );
        }
    }

    /// <summary>Each before its parent.</summary>
    public Clique[] Cliques { get; }

    /// <summary>The weights that one row needs.</summary>
    public int Cells { get; }

    /// <summary>Null, with nothing large allocated, if one row would need more than <paramref name="mostBytes"/>.</summary>
    public static JunctionTree? TryCompile(BnNetwork network, HiddenComponent part, long mostBytes)
    {
        Dictionary<int, int> local = part.Hidden.Index().ToDictionary(node => node.Item, node => node.Index);
        int[] levels = Array.ConvertAll(part.Hidden, node => network.Nodes[node].Levels.Count);
        int[][] scopes = Array.ConvertAll(part.Tables, node =>
            network.Families[node].Where(local.ContainsKey).Select(each => local[each]).ToArray()
        );
        bool[] isMaximized = Array.ConvertAll(part.Hidden, node => Array.BinarySearch(part.Maximized, node) >= 0);
        double mostCells = Math.Min(mostBytes / sizeof(double), int.MaxValue / 4);
        int[][]? members = Elimination
            .CliquesOf(levels, isMaximized, scopes, mostCells)
            ?.Select(clique => Array.ConvertAll(clique, each => part.Hidden[each]))
            .ToArray();
        return members is not null && new JunctionTree(network, members, part) is { } tree && tree.Cells <= mostCells ? tree : null;
    }

    private int LevelsOf(int node) => network.Nodes[node].Levels.Count;

    private int[] LevelsOf(int[] nodes) => Array.ConvertAll(nodes, LevelsOf);

    /// <summary>The step of each node in a table over <paramref name="layout"/>.</summary>
    private int[] StridesOf(int[] nodes, int[] layout) =>
        Array.ConvertAll(nodes, node =>
            Array.IndexOf(layout, node) is >= 0 and int at ? layout[(at + 1)..].Aggregate(1, (cells, later) => cells * LevelsOf(later)) : 0
        );
}
