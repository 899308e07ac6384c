using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Collects the nodes and edges of a graph file. An arrow each way makes an undirected edge.</summary>
internal sealed class GraphBuilder(InputFile file)
{
    /// <summary>An edge is held here, and again in the graph and its checks.</summary>
    public const int BytesPerEdge = 250;

    private readonly OrderedDictionary<string, string?> labels = [];
    private readonly OrderedDictionary<(string, string), BnEdge> edges = [];

    public ICollection<BnEdge> Edges => edges.Values;

    public static BnException TooManyNodes(InputFile file, long line = 0) =>
        file.Error("InvalidGraph", $"it has more than {Wording.Count(BnDataset.MaxVariables, "node")}, the limit. Remove some.", line);

    public bool HasNode(string id) => labels.ContainsKey(id);

    public void AddNode(string id, long line, string? label = null)
    {
        file.Limits.Cancellation.ThrowIfCancellationRequested();
        labels[id] = label ?? labels.GetValueOrDefault(id);
        if (labels.Count > BnDataset.MaxVariables)
        {
            throw TooManyNodes(file, line);
        }
    }

    public void Add(BnEdge edge, long line)
    {
        if (edge.From == edge.To)
        {
            throw file.Error("InvalidGraph", $"{Wording.Quote(edge.From)} is joined to itself. Remove that edge.", line);
        }

        BnEdge? known = edges.GetValueOrDefault(edge.Ends);
        file.Charge(known is null ? BytesPerEdge : 0, line, "its edges");
        edges[edge.Ends] =
            known is null ? edge
            : known.From == edge.From && known.Kind == edge.Kind ? known
            : BnEdge.Of(known.From, known.To, EdgeKind.Undirected, known.Confidence, known.DirectionConfidence);
    }

    /// <summary>Adds an edge by the marks at its ends, or refuses one that a graph cannot hold.</summary>
    public void Add(MarkedEdge edge, long line)
    {
        BnEdge Of(string from, string to, EdgeKind kind) => BnEdge.Of(from, to, kind, edge.Confidence, edge.DirectionConfidence);
        BnEdge? held = (edge.FromMark, edge.ToMark) switch
        {
            (EdgeMark.Tail, EdgeMark.Arrow) => Of(edge.From, edge.To, EdgeKind.Directed),
            (EdgeMark.Arrow, EdgeMark.Tail) => Of(edge.To, edge.From, EdgeKind.Directed),
            (EdgeMark.Tail, EdgeMark.Tail) => Of(edge.From, edge.To, EdgeKind.Undirected),
            _ => null,
        };
        Add(held ?? throw Unsupported(edge, line), line);
    }

    /// <summary>Where the ids only number the nodes, as in 0 or n0, and each has a label of its own, the labels are the names.</summary>
    public BnGraph Build(string? name, Action<string> warn)
    {
        bool usesLabels = labels.Keys.All(IsNumbering) && labels.Values.Any(label => label is [_, ..]) && CanLabelsName(warn);
        string NameOf(string id) => usesLabels ? labels.GetValueOrDefault(id) ?? id : id;
        return new BnGraph(
            name is null or "" ? file.Name : name,
            labels.Keys.Select(NameOf),
            edges.Values.Select(edge => BnEdge.Of(NameOf(edge.From), NameOf(edge.To), edge.Kind, edge.Confidence, edge.DirectionConfidence))
        );
    }

    private static bool IsNumbering(string id) => id.TrimStart('n', 'N') is [_, ..] digits && digits.All(char.IsAsciiDigit);

    private bool CanLabelsName(Action<string> warn)
    {
        HashSet<string> seen = [];
        foreach ((string id, string? label) in labels)
        {
            if (label is null or "" || !seen.Add(label))
            {
                string fault = label is null or "" ? $"{Wording.Quote(id)} has no label" : $"two have the label {Wording.Quote(label)}";
                warn($"'{file.Path}': the nodes are named by their ids, since {fault}. Give each node a label of its own.");
                return false;
            }
        }

        return true;
    }

    private BnException Unsupported(MarkedEdge edge, long line)
    {
        string Shown(string id) => IsNumbering(id) && labels.GetValueOrDefault(id) is [_, ..] label ? label : id;
        string text = (edge with { From = Shown(edge.From), To = Shown(edge.To) }).ToString();
        return file.Error(
            "UnsupportedEdge",
            $"{Wording.Quote(text)} allows for a hidden cause, which a graph here cannot hold. "
                + "Give the edge one arrowhead, or none if it is undirected, or remove it.",
            line
        );
    }
}
