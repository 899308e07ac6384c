using System.Xml.Linq;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>Reads the first graph of a GraphML file, with the data that <see cref="GraphMLWriter"/> adds and what yEd draws.</summary>
internal sealed class GraphMLReader
{
    private readonly InputFile file;
    private readonly XElement content;

    // A key's name by its id.
    private readonly Dictionary<string, string> keyNames = [];
    private readonly string? defaultLag;

    private GraphMLReader(InputFile file)
    {
        this.file = file;
        XElement root = XmlInput.Load(file, "InvalidGraph");
        content = root.Named("graph").FirstOrDefault() ?? throw file.Error("InvalidGraph", "it has no <graph>. Export the graph again.");
        foreach (XElement key in root.Named("key"))
        {
            keyNames[key.Attribute("id")?.Value ?? ""] = key.Attribute("attr.name")?.Value ?? "";
            if (key.Attribute("attr.name")?.Value == GraphMLWriter.Lag && key.Attribute("for")?.Value is null or "edge" or "all")
            {
                defaultLag = key.Named("default").FirstOrDefault()?.Value;
            }
        }
    }

    public static bool Recognizes(InputFile file) => XmlInput.RootNameOf(file) == "graphml";

    public static BnGraph Read(InputFile file, Action<string> warn) => new GraphMLReader(file).Read(warn);

    private static IEnumerable<XElement> Drawn(XElement owner, string name) =>
        owner.Named("data").Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>yEd for the desktop has the text in a NodeLabel, and yEd Live in a Label.</summary>
    private static string? DrawnLabelOf(XElement node) =>
        Drawn(node, "NodeLabel")
            .Concat(Drawn(node, "Label.Text"))
            .Select(label => string.Concat(label.Nodes().OfType<XText>().Select(text => text.Value)))
            .Concat(Drawn(node, "Label").Select(label => label.Attribute("Text")?.Value ?? ""))
            .Select(text => text.Trim())
            .FirstOrDefault(text => text.Length > 0);

    private static EdgeMark DrawnMarkOf(XAttribute? shape) =>
        shape?.Value switch
        {
            null or "none" => EdgeMark.Tail,
            "transparent_circle" => EdgeMark.Circle,
            _ => EdgeMark.Arrow,
        };

    private BnGraph Read(Action<string> warn)
    {
        if (content.Descendants().FirstOrDefault(element => element.Name.LocalName is "hyperedge" or "graph") is { } nested)
        {
            throw file.Error(
                "InvalidGraph",
                $"it has a <{nested.Name.LocalName}> within its graph. Export a flat graph, with no groups of nodes.",
                nested.LineOf()
            );
        }

        GraphBuilder graph = new(file);
        foreach (XElement node in content.Named("node"))
        {
            graph.AddNode(Required(node, "id"), node.LineOf(), DataOf(node, "label") ?? DataOf(node, "name") ?? DrawnLabelOf(node));
            if (DataOf(node, GraphMLWriter.Hidden) == "true")
            {
                graph.MarkUnobserved(Required(node, "id"));
            }
        }

        string? edgeDefault = content.Attribute("edgedefault")?.Value;
        foreach (XElement edge in content.Named("edge"))
        {
            int? lag = graph.LagOf(DataOf(edge, GraphMLWriter.Lag) ?? defaultLag, edge.LineOf());
            graph.Add(EdgeOf(edge, edgeDefault) with { Lag = lag }, edge.LineOf());
        }

        return graph.Build(content.Attribute("id")?.Value, warn);
    }

    private MarkedEdge EdgeOf(XElement edge, string? edgeDefault)
    {
        bool isDirected = (edge.Attribute("directed")?.Value ?? edgeDefault) is not ("false" or "0" or "undirected");
        string? kind = DataOf(edge, "kind");
        EdgeType? stated = Array.Find(EdgeType.All, known => known.Kind != EdgeKind.Directed && kind == known.Kind.ToString());
        EdgeType type = stated ?? EdgeType.Of(isDirected ? EdgeKind.Directed : EdgeKind.Undirected);
        MarkedEdge marked = new(Required(edge, "source"), type.FromMark, Required(edge, "target"), type.ToMark)
        {
            Confidence = GraphBuilder.ShareOf(DataOf(edge, "confidence")),
            DirectionConfidence = GraphBuilder.ShareOf(DataOf(edge, "directionConfidence")),
        };

        // yEd calls every edge directed, from wherever the mouse began it. Its arrowheads say what was meant.
        if (type.Kind == EdgeKind.Directed && Drawn(edge, "Arrows").FirstOrDefault() is { } arrows)
        {
            return marked with { FromMark = DrawnMarkOf(arrows.Attribute("source")), ToMark = DrawnMarkOf(arrows.Attribute("target")) };
        }

        return marked;
    }

    private string? DataOf(XElement owner, string name) =>
        owner.Named("data").FirstOrDefault(data => keyNames.GetValueOrDefault(data.Attribute("key")?.Value ?? "") == name)?.Value;

    private string Required(XElement owner, string name) =>
        WordText.DecodeControls(
            owner.Attribute(name)?.Value
                ?? throw file.Error("InvalidGraph", $"<{owner.Name.LocalName}> has no {name}. Add it.", owner.LineOf())
        );
}
