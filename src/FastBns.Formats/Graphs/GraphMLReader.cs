using System.Globalization;
using System.Xml.Linq;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Reads the first graph of a GraphML file, with the data that <see cref="GraphMLWriter"/> adds.</summary>
internal static class GraphMLReader
{
    public static bool Recognizes(InputFile file) => XmlInput.RootNameOf(file) == "graphml";

    public static BnGraph Read(InputFile file)
    {
        XElement root = XmlInput.Load(file, "InvalidGraph"),
            content =
                root.Named("graph").FirstOrDefault() ?? throw file.Error("InvalidGraph", "it has no <graph>. Export the graph again.");
        if (content.Descendants().FirstOrDefault(element => element.Name.LocalName is "hyperedge" or "graph") is { } nested)
        {
            throw file.Error("InvalidGraph", $"it has a <{nested.Name.LocalName}> within its graph. Export a flat graph.", nested.LineOf());
        }

        ILookup<string?, string?> keys = root.Named("key")
            .ToLookup(key => key.Attribute("attr.name")?.Value, key => key.Attribute("id")?.Value);
        string? DataOf(XElement owner, string name) =>
            owner.Named("data").FirstOrDefault(data => keys[name].Contains(data.Attribute("key")?.Value))?.Value;
        double? ShareOf(XElement edge, string name) =>
            double.TryParse(DataOf(edge, name), CultureInfo.InvariantCulture, out double share) && share is >= 0 and <= 1 ? share : null;
        string Required(XElement owner, string name) =>
            WordText.DecodeControls(
                owner.Attribute(name)?.Value
                    ?? throw file.Error("InvalidGraph", $"<{owner.Name.LocalName}> has no {name}. Add it.", owner.LineOf())
            );

        GraphBuilder graph = new(file);
        foreach (XElement node in content.Named("node"))
        {
            graph.AddNode(Required(node, "id"), DataOf(node, "label") ?? DataOf(node, "name"));
        }

        foreach (XElement edge in content.Named("edge"))
        {
            bool isArrow =
                DataOf(edge, "kind") != nameof(EdgeKind.Undirected)
                && (edge.Attribute("directed")?.Value ?? content.Attribute("edgedefault")?.Value) is not ("false" or "0" or "undirected");
            EdgeKind kind = isArrow ? EdgeKind.Directed : EdgeKind.Undirected;
            graph.Add(
                BnEdge.Of(
                    Required(edge, "source"),
                    Required(edge, "target"),
                    kind,
                    ShareOf(edge, "confidence"),
                    ShareOf(edge, "directionConfidence")
                ),
                edge.LineOf()
            );
        }

        return graph.Build(content.Attribute("id")?.Value);
    }
}
