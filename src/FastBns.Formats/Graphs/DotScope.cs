namespace FastBns.Formats.Graphs;

/// <summary>A DOT graph or subgraph. One with a name can be opened again, and then has its nodes and defaults still.</summary>
internal sealed class DotScope(DotScope? outer)
{
    private readonly Dictionary<string, DotScope> subgraphs = [];
    private readonly HashSet<string> nodes = [];
    private DotAttributes ownNodeDefaults = DotAttributes.None;
    private DotAttributes ownEdgeDefaults = DotAttributes.None;

    public int Depth { get; } = outer is null ? 0 : outer.Depth + 1;

    /// <summary>Its nodes and those of its subgraphs.</summary>
    public IReadOnlyCollection<string> Nodes => nodes;

    public DotAttributes NodeDefaults => ownNodeDefaults.Over(outer?.NodeDefaults ?? DotAttributes.None);

    public DotAttributes EdgeDefaults => ownEdgeDefaults.Over(outer?.EdgeDefaults ?? DotAttributes.None);

    public void SetNodeDefaults(DotAttributes attributes) => ownNodeDefaults = attributes.Over(ownNodeDefaults);

    public void SetEdgeDefaults(DotAttributes attributes) => ownEdgeDefaults = attributes.Over(ownEdgeDefaults);

    /// <summary>A name counts only within the scope that has it.</summary>
    public DotScope Subgraph(string? name)
    {
        if (name is null)
        {
            return new DotScope(this);
        }

        if (!subgraphs.TryGetValue(name, out DotScope? subgraph))
        {
            subgraph = new DotScope(this);
            subgraphs[name] = subgraph;
        }

        return subgraph;
    }

    /// <summary>Returns how many scopes, from this one outwards, lacked the node.</summary>
    public int Add(string node) => nodes.Add(node) ? 1 + (outer?.Add(node) ?? 0) : 0;
}
