using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Reads the nodes and edges of a Graphviz file. Of its attributes, only those that say what an edge is count.</summary>
internal sealed partial class DotReader(InputFile file)
{
    private const int MaxNesting = 64;

    private readonly Tokens tokens = new(
        file,
        new TokenSyntax("DOT", "InvalidGraph", "{}[],;=:", "//", "#") { HasEscapes = true, Operators = ["->", "--"] }
    );
    private readonly GraphBuilder graph = new(file);

    public static bool Recognizes(InputFile file) => Start().IsMatch(file.PeekText());

    public static BnGraph Read(InputFile file) => new DotReader(file).Read();

    [GeneratedRegex(
        @"\A(?>\s+|//.*|#.*|/\*(?s:.*?)\*/)*(strict\s+)?(di)?graph\b\s*(""(\\.|[^""\\])*""|[^\s,;{]*)\s*\{",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Start();

    private BnGraph Read()
    {
        tokens.TakeKeyword("strict");
        string direction =
            tokens.TakeKeyword("digraph") ? "forward"
            : tokens.TakeKeyword("graph") ? "none"
            : throw tokens.Unexpected("'digraph'");
        string? name = tokens.AtWord ? tokens.TakeWord("") : null;
        ReadBlock(new() { ["dir"] = direction }, 0);
        return tokens.Current is null ? graph.Build(name) : throw tokens.Unexpected("the end of the file after one graph");
    }

    /// <summary>Returns the nodes that it names.</summary>
    private HashSet<string> ReadBlock(Dictionary<string, string> edgeDefaults, int nesting)
    {
        HashSet<string> named = [];
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            if (tokens.TakeKeyword("edge"))
            {
                edgeDefaults = ReadAttributes(edgeDefaults);
            }
            else if (tokens.TakeKeyword("node") || tokens.TakeKeyword("graph"))
            {
                ReadAttributes([]);
            }
            else if (!tokens.TakeMark(';') && !tokens.TakeMark(','))
            {
                named.UnionWith(ReadStatement(edgeDefaults, nesting));
            }
        }

        return named;
    }

    private IEnumerable<string> ReadStatement(Dictionary<string, string> edgeDefaults, int nesting)
    {
        int line = tokens.Line;
        List<HashSet<string>> chain = [];
        do
        {
            chain.Add(ReadEnd(edgeDefaults, nesting));
        } while (tokens.TakeKeyword("->") || tokens.TakeKeyword("--"));

        Dictionary<string, string> attributes = ReadAttributes(chain.Count > 1 ? edgeDefaults : []);
        if (chain is [{ Count: 1 } only])
        {
            graph.AddNode(only.Single(), attributes.GetValueOrDefault("label"));
        }

        // An unseen edge only steers the layout.
        foreach (
            (HashSet<string> tails, HashSet<string> heads) in attributes.GetValueOrDefault("style") == "invis"
                ? []
                : chain.Zip(chain.Skip(1))
        )
        {
            foreach ((string tail, string head) in tails.SelectMany(tail => heads.Select(head => (tail, head))))
            {
                graph.Add(EdgeOf(tail, head, attributes), line);
            }
        }

        return chain.SelectMany(nodes => nodes);
    }

    /// <summary>A node, a subgraph, or an attribute of the graph, which names no node.</summary>
    private HashSet<string> ReadEnd(Dictionary<string, string> edgeDefaults, int nesting)
    {
        bool isSubgraph = tokens.TakeKeyword("subgraph") || tokens.AtMark('{');
        string? id = tokens.AtWord || !isSubgraph ? TakeId("a node or '}'") : null;
        if (isSubgraph)
        {
            return nesting < MaxNesting
                ? ReadBlock(edgeDefaults, nesting + 1)
                : throw tokens.Error("subgraphs are nested too deeply. Flatten them.");
        }

        if (tokens.TakeMark('='))
        {
            TakeId("a value");
            return [];
        }

        while (tokens.TakeMark(':'))
        {
            TakeId("a port");
        }

        graph.AddNode(id!);
        return [id!];
    }

    private Dictionary<string, string> ReadAttributes(Dictionary<string, string> defaults)
    {
        Dictionary<string, string> attributes = new(defaults);
        while (tokens.TakeMark('['))
        {
            while (!tokens.TakeMark(']'))
            {
                string name = TakeId("an attribute or ']'");
                attributes[name] = tokens.TakeMark('=') ? TakeId("a value") : "true";
                _ = tokens.TakeMark(',') || tokens.TakeMark(';');
            }
        }

        return attributes;
    }

    private string TakeId(string wanted) =>
        tokens is { IsQuoted: false, Current: ['<', ..] }
            ? throw tokens.Error("HTML labels are not read. Put the text in double quotes.")
            : tokens.TakeWord(wanted);

    private static BnEdge EdgeOf(string tail, string head, Dictionary<string, string> attributes)
    {
        // This is how a bootstrap's confidence is written.
        double? confidence =
            double.TryParse(attributes.GetValueOrDefault("label"), CultureInfo.InvariantCulture, out double share)
            && share is >= 0 and <= 1
            && attributes.ContainsKey("penwidth")
                ? share
                : null;
        return (attributes["dir"], attributes.GetValueOrDefault("arrowhead")) switch
        {
            ("back", _) => BnEdge.Of(head, tail, EdgeKind.Directed, confidence, null),
            ("forward", not "none") => BnEdge.Of(tail, head, EdgeKind.Directed, confidence, null),
            _ => BnEdge.Of(tail, head, EdgeKind.Undirected, confidence, null),
        };
    }
}
