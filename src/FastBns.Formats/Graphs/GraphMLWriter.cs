using System.Xml.Linq;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>
/// networkx and igraph cannot read a graph that mixes directed and undirected edges. Beside arrows, an edge with the same
/// mark at both ends is therefore written the way they hold one: an arc in each direction, both with its kind.
/// </summary>
internal static class GraphMLWriter
{
    public const string Hidden = "unobserved",
        Lag = "lag";

    private static readonly XNamespace GraphML = "http://graphml.graphdrawing.org/xmlns";

    public static void Write(BnGraph graph, TextWriter output)
    {
        bool hasArrows = graph.Edges.Any(edge => !edge.Type.IsSymmetric);
        HashSet<string> unobserved = [.. graph.UnobservedNodes];
        bool hasLags = graph.Lag > 0;
        output.WriteLine(Markup.XmlDeclaration);
        XElement content = Markup.Element(
            GraphML + "graph",
            ("id", graph.Name),
            ("edgedefault", hasArrows ? "directed" : "undirected"),
            graph.Nodes.Select(node =>
                Markup.Element(GraphML + "node", ("id", node), Data("label", node), unobserved.Contains(node) ? Data(Hidden, "true") : null)
            ),
            graph.Edges.SelectMany(edge =>
                hasArrows && edge.Type.IsSymmetric
                    ? [Arc(edge, false, hasLags), Arc(edge, true, hasLags)]
                    : new[] { Arc(edge, false, hasLags) }
            )
        );
        XElement[] confidenceKeys = graph.Edges.Any(edge => edge.Confidence is not null)
            ? [Key("confidence", "edge", "double"), Key("directionConfidence", "edge", "double")]
            : [];
        XElement?[] nodeKeys = [Key("label", "node", "string"), unobserved.Count > 0 ? Key(Hidden, "node", "boolean") : null];
        XElement?[] edgeKeys = [Key("kind", "edge", "string"), hasLags ? Key(Lag, "edge", "int") : null];
        Markup.Write(new XElement(GraphML + "graphml", nodeKeys, edgeKeys, confidenceKeys, content), output);
    }

    private static XElement Arc(BnEdge edge, bool reversed, bool withLag) =>
        Markup.Element(
            GraphML + "edge",
            ("source", reversed ? edge.To : edge.From),
            ("target", reversed ? edge.From : edge.To),
            Data("kind", edge.Kind.ToString()),
            Data(Lag, withLag ? edge.Lag : null),
            Data("confidence", edge.Confidence),
            Data("directionConfidence", reversed ? 1 - edge.DirectionConfidence : edge.DirectionConfidence)
        );

    private static XElement Key(string name, string owner, string type) =>
        Markup.Element(GraphML + "key", ("id", name), ("for", owner), ("attr.name", name), ("attr.type", type));

    private static XElement? Data(string key, object? value) =>
        value is null ? null : Markup.Element(GraphML + "data", ("key", key), value);
}
