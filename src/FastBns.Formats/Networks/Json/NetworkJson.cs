using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Stored;
using FastBns.Graphs;

namespace FastBns.Formats.Networks;

/// <summary>The one format that holds a network whole, with its regressions. docs/formats.md describes it.</summary>
internal static partial class NetworkJson
{
    private const string Format = "FastBns.Network";

    // A release that knows only version 1 would pass over lags, trends and cycles, and so give wrong answers.
    private const int PlainVersion = 1,
        Version = 2;

    public static bool Recognizes(InputFile file) => file.PeekText() is ['{', ..] text && FormatField().IsMatch(text);

    public static void Write(BnNetwork network, TextWriter output)
    {
        static string[][]? PairsOf(IReadOnlyList<BnEdge> edges) =>
            edges.Count == 0 ? null : [.. edges.Select(edge => new[] { edge.From, edge.To })];
        Document document = new(
            Format,
            network.Lag > 0 || network.Frame is { IsAdjusted: true } ? Version : PlainVersion,
            network.Name,
            [.. network.Nodes.Select(StoredNode.Of)],
            network.Settings is { } own ? new StoredSettings(own.Model, own.Robust, own.EM, own.Prior) : null,
            PairsOf(network.DroppedEdges),
            PairsOf(network.UndirectedEdges),
            PairsOf(network.ShapeEdges),
            network.Frame is { } frame ? StoredTimeFrame.Of(frame) : null,
            network.Lag > 0 ? network.Nodes.Count(node => node.Lag > 0) : null
        );
        VersionedJson.Write(document, output);
    }

    public static BnNetwork Read(InputFile file)
    {
        Document document = VersionedJson.Read<Document>(file, Format, Version, "InvalidNetwork");
        try
        {
            return Build(document, file);
        }
        catch (FormatException damage)
        {
            throw file.Error("InvalidNetwork", $"{damage.Message}. Restore the file or write it again.");
        }
    }

    private static BnNetwork Build(Document document, InputFile file)
    {
        Damage.Unless(document.Nodes.Length > 0 && !document.Nodes.Contains(null), "it has no nodes, or an empty one");
        Dictionary<string, StoredNode> byName = [];
        foreach (StoredNode node in document.Nodes)
        {
            Damage.Unless(
                node.Name.Length > 0 && byName.TryAdd(node.Name, node),
                $"the name {Wording.Quote(node.Name)} is empty or repeated"
            );
        }

        BnEdge[] EdgesOf(string[][]? pairs, EdgeKind kind)
        {
            bool IsEdge(string?[]? pair) => pair is [{ } from, { } to] && from != to && byName.ContainsKey(from) && byName.ContainsKey(to);
            Damage.Unless(Array.TrueForAll(pairs ?? [], IsEdge), "an edge does not join two of its nodes");
            return [.. (pairs ?? []).Select(pair => new BnEdge(pair[0], pair[1], kind))];
        }

        BnNetwork network = new(
            document.Name,
            WithPast([.. document.Nodes.Select(node => node.ToNode(byName, file))], document.PastNodeCount ?? 0)
        )
        {
            DroppedEdges = EdgesOf(document.DroppedEdges, EdgeKind.Directed),
            UndirectedEdges = EdgesOf(document.UndirectedEdges, EdgeKind.Undirected),
            ShapeEdges = EdgesOf(document.ShapeEdges, EdgeKind.Directed),
            Frame = document.Time?.ToFrame(),
            Settings = document.Settings is { } own
                ? new BnFitSettings
                {
                    Model = own.Model,
                    Robust = own.Robust,
                    EM = own.Em,
                    Prior = own.Prior,
                }
                : null,
        };
        ILookup<string, int> dropped = network.DroppedEdges.ToLookup(edge => edge.To, edge => network.Resolve(edge.From));
        int[][] parents = [.. network.Nodes.Select((node, i) => network.ParentNumbers[i].Concat(dropped[node.Name]).ToArray())];
        List<string> cycle = Dag.FindCycle(parents).ConvertAll(node => network.Nodes[node].Name);
        Damage.Unless(cycle.Count == 0, $"there is a cycle among {Wording.Names(cycle)}");
        return network;
    }

    /// <summary>Marks the last nodes as standing for the past of others.</summary>
    private static BnNetworkNode[] WithPast(BnNetworkNode[] nodes, int count)
    {
        Damage.Unless(count >= 0 && count < nodes.Length, "its count of nodes for the past is out of range");
        Dictionary<string, BnNetworkNode> present = nodes[..^count].ToDictionary(node => node.Name);
        bool IsPast(BnNetworkNode node) =>
            LaggedName.Parse(node.Name) is { Lag: > 0 } past
            && present.GetValueOrDefault(past.Column) is { } own
            && own.IsContinuous == node.IsContinuous
            && (own.IsContinuous || own.Levels.SequenceEqual(node.Levels))
            && !node.Parents.Any(present.ContainsKey);
        Damage.Unless(Array.TrueForAll(nodes[^count..], IsPast), "a node for the past does not match one of the present");
        return [.. nodes[..^count], .. nodes[^count..].Select(node => node.AsPast())];
    }

    [GeneratedRegex(""" "format" \s* : \s* "FastBns\.Network" """, RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex FormatField();

    private sealed record Document(
        string Format,
        int Version,
        string Name,
        StoredNode[] Nodes,
        StoredSettings? Settings = null,
        string[][]? DroppedEdges = null,
        string[][]? UndirectedEdges = null,
        string[][]? ShapeEdges = null,
        StoredTimeFrame? Time = null,
        int? PastNodeCount = null
    );

    private sealed record StoredSettings(NetworkModel Model, bool Robust, bool Em, double? Prior = null);
}
