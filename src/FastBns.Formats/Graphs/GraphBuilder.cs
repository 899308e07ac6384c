using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Collects the nodes and edges of a graph file. Arrows both ways make an undirected edge.</summary>
internal sealed class GraphBuilder(InputFile file)
{
    private readonly OrderedDictionary<string, string?> labels = [];
    private readonly OrderedDictionary<(string, string), BnEdge> edges = [];

    public ICollection<BnEdge> Edges => edges.Values;

    public bool HasNode(string id) => labels.ContainsKey(id);

    public void AddNode(string id, string? label = null) => labels[id] = label ?? labels.GetValueOrDefault(id);

    public void Add(BnEdge edge, long line)
    {
        BnEdge? known = edges.GetValueOrDefault(edge.Ends);
        edges[edge.Ends] =
            edge.From == edge.To
                ? throw file.Error("InvalidGraph", $"{Wording.Quote(edge.From)} is joined to itself. Remove that edge.", line)
            : known is null ? edge
            : known.From == edge.From && known.Kind == edge.Kind ? known
            : BnEdge.Of(known.From, known.To, EdgeKind.Undirected, known.Confidence, known.DirectionConfidence);
    }

    /// <summary>Where the ids only number the nodes, as in 0 or n0, and each has a label of its own, the labels are the names.</summary>
    public BnGraph Build(string? name)
    {
        bool usesLabels =
            labels.All(node => node.Value is [_, ..] && node.Key.TrimStart('n', 'N') is [_, ..] digits && digits.All(char.IsAsciiDigit))
            && labels.Values.Distinct().Count() == labels.Count;
        string NameOf(string id) => usesLabels ? labels.GetValueOrDefault(id) ?? id : id;
        return new BnGraph(
            name is null or "" ? file.Name : name,
            labels.Keys.Select(NameOf),
            edges.Values.Select(edge => BnEdge.Of(NameOf(edge.From), NameOf(edge.To), edge.Kind, edge.Confidence, edge.DirectionConfidence))
        );
    }
}
