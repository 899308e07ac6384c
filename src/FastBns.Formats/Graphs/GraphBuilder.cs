using System.Globalization;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>Collects the nodes and edges of a graph file. Within a row, an arrow each way makes an undirected edge.</summary>
internal sealed class GraphBuilder(InputFile file)
{
    /// <summary>An edge is held here, and again in the graph and its checks.</summary>
    public const int BytesPerEdge = 250;

    private readonly OrderedDictionary<string, string?> labels = [];
    private readonly HashSet<string> unobserved = [];

    // A bidirected edge may stand beside an arrow.
    private readonly OrderedDictionary<((string, string) Ends, int Lag, bool IsBidirected), BnEdge> edges = [];

    public ICollection<BnEdge> Edges => edges.Values;

    /// <summary>Whether an arrow each way is a cycle, as in dagitty, and no undirected edge.</summary>
    public bool RefusesOppositeArrows { get; init; }

    /// <summary>Whether it has a circle or was declared a PAG. Such a graph needs no warning that its arrows may hide a cause.</summary>
    public bool IsPag
    {
        get => field || edges.Values.Any(edge => edge.FromMark == EdgeMark.Circle);
        set;
    }

    /// <summary>A confidence as programs write it; null for any other text.</summary>
    public static double? ShareOf(string? text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double share) && share is >= 0 and <= 1 ? share : null;

    /// <summary>A lag as the file has it at a line; null for no text.</summary>
    public int? LagOf(string? text, long line)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        return MarkedEdge.LagIn(text) ?? throw file.Error("InvalidGraph", MarkedEdge.NotALag(text), line);
    }

    public bool HasNode(string id) => labels.ContainsKey(id);

    public void AddNode(string id, long line, string? label = null)
    {
        file.Limits.Cancellation.ThrowIfCancellationRequested();
        labels[id] = label ?? labels.GetValueOrDefault(id);
        if (labels.Count > BnDataset.MaxVariables)
        {
            throw file.Error("InvalidGraph", GraphRules.TooManyNodes, line);
        }
    }

    public void Add(BnEdge edge, long line)
    {
        if (edge.From == edge.To && edge.Lag == 0)
        {
            throw file.Error("InvalidGraph", $"{Wording.Quote(edge.From)} is joined to itself. Remove that edge.", line);
        }

        ((string, string), int, bool) place = (edge.Ends, edge.Lag, edge.Kind == EdgeKind.Bidirected);
        file.Charge(edges.TryGetValue(place, out BnEdge? known) ? 0 : BytesPerEdge, line, "its edges");
        if (known is null || known.Equals(edge))
        {
            edges[place] = known ?? edge;
            return;
        }

        if (RefusesOppositeArrows && known.Kind == EdgeKind.Directed && edge.Kind == EdgeKind.Directed)
        {
            throw file.Error("CyclicGraph", $"the arrows {known} -> {edge.To} form a directed cycle. Remove one.", line);
        }

        if (known.Type.AllowsHiddenCause || edge.Type.AllowsHiddenCause)
        {
            throw file.Error("InvalidGraph", $"{known} and {edge} join the same pair. Keep one.", line);
        }

        edges[place] = BnEdge.Of(known.From, known.To, EdgeKind.Undirected, known.Confidence, known.DirectionConfidence);
    }

    /// <summary>Adds an edge by the marks at its ends, or refuses one that a graph cannot hold.</summary>
    public void Add(MarkedEdge edge, long line) => Add(edge.ToEdge() ?? throw Unsupported(edge, line), line);

    public void MarkUnobserved(string id) => unobserved.Add(id);

    /// <summary>Where the ids only number the nodes, as in 0 or n0, and each has a label of its own, the labels are the names.</summary>
    public BnGraph Build(string? name, Action<string> warn)
    {
        bool usesLabels = labels.Keys.All(IsNumbering) && labels.Values.Any(label => label is [_, ..]) && CanLabelsName(warn);
        string NameOf(string id) => usesLabels ? labels.GetValueOrDefault(id) ?? id : id;
        return new BnGraph(
            name is null or "" ? file.Name : name,
            labels.Keys.Select(NameOf),
            edges.Values.Select(edge =>
                BnEdge.Of(NameOf(edge.From), NameOf(edge.To), edge.Kind, edge.Confidence, edge.DirectionConfidence).WithLag(edge.Lag)
            )
        )
        {
            IsPag = IsPag,
            UnobservedNodes = [.. labels.Keys.Where(unobserved.Contains).Select(NameOf)],
        };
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
        return file.Error("UnsupportedEdge", $"{Wording.Quote(text)} {edge.Fault}", line);
    }
}
