using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>
/// Reads the nodes and edges of a DOT file as Graphviz does, and of dagitty's text, which is DOT with more kinds of edge.
/// </summary>
internal sealed partial class DotReader(InputFile file, bool isDagitty)
{
    /// <summary>The attribute by which a graph without circles says that it is a PAG. Graphviz and dagitty pass over it.</summary>
    public const string PagAttribute = "is_pag";

    private const int MaxNesting = 64,
        BytesPerMember = 40,
        BytesPerSubgraph = 300,
        BytesPerStatedEdge = 100;

    private static readonly TokenSyntax Dot = new("DOT", "InvalidGraph", "{}[],;=:", "//", "#")
    {
        HasEscapes = true,
        HasDotStrings = true,
        Operators = ["->", "--"],
    };

    private static readonly TokenSyntax Dagitty = new("text", "InvalidGraph", "{}[],;=", "//", "#")
    {
        HasEscapes = true,
        Operators = ["<->", "@-@", "@->", "<-@", "@--", "--@", "->", "<-", "--"],
    };

    private readonly Tokens tokens = new(file, isDagitty ? Dagitty : Dot);
    private readonly GraphBuilder graph = new(file) { RefusesOppositeArrows = isDagitty };

    // A later statement may change an edge, so none is judged before the end.
    private readonly List<StatedEdge> edges = [];
    private readonly Dictionary<(string Tail, string Head, string? Key), int> edgeNumbers = [];
    private readonly List<string> given = [];
    private bool isStrict;
    private bool isDigraph;

    public static bool Recognizes(InputFile file) => StartOf(file).Success;

    public static BnGraph Read(InputFile file, Action<string> warn) =>
        new DotReader(file, StartOf(file).Groups["dagitty"].Success).Read(warn);

    private static Match StartOf(InputFile file) => Start().Match(CommentOrString().Replace(file.PeekText(), " "));

    [GeneratedRegex(@"//.*|#.*|/\*(?s:.*?)(\*/|\z)|""(?>\\(?s:.)|[^""\\])*""\s*\+?|<[^<>]*>")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(
        @"\A(?>\s*)(strict\s+)?((di)?graph|(?<dagitty>p?dag|[mp]ag))\b(?>\s*)(?>[^\s,;{]*)\s*\{",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Start();

    private BnGraph Read(Action<string> warn)
    {
        isStrict = tokens.TakeKeyword("strict");
        string kind = tokens.TakeWord("'digraph'").ToUpperInvariant();
        isDigraph = kind != "GRAPH";
        string? name = tokens.AtWord ? tokens.TakeWord("") : null;
        ReadBody(new DotScope(null));
        tokens.TakeMark(';');
        if (tokens.Current is not null)
        {
            throw tokens.Unexpected("the end of the file after one graph");
        }

        foreach (StatedEdge edge in edges.Where(edge => !edge.Attributes.IsInvisible))
        {
            int? lag = graph.LagOf(edge.Attributes.Lag, edge.Line);
            graph.Add(edge.Attributes.EdgeOf(edge.Tail, edge.Head, isDigraph) with { Lag = lag }, edge.Line);
        }

        if (given.Count > 0)
        {
            warn(
                $"The marks 'selected' and 'adjusted' on {Wording.Names(given.Distinct(), 5)} were left out, so answers are for rows that "
                    + "were not chosen by them. If yours were, an adjustment set can be wrong; pass them to Test-BnSeparation -Given."
            );
        }

        if (kind is "MAG" or "PAG" && !graph.IsPag)
        {
            warn($"'{file.Path}' is a {kind}, whose arrows may hide a common cause. Here they hide none, so add a <-> where one may.");
        }

        return graph.Build(name, warn);
    }

    private void ReadBody(DotScope scope)
    {
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            if (!isDagitty && tokens.TakeKeyword("edge"))
            {
                scope.SetEdgeDefaults(ReadAttributes());
            }
            else if (!isDagitty && tokens.TakeKeyword("node"))
            {
                scope.SetNodeDefaults(ReadAttributes());
            }
            else if (tokens.TakeKeyword("graph"))
            {
                ReadAttributes();
            }
            else if (!tokens.TakeMark(';') && !tokens.TakeMark(','))
            {
                ReadStatement(scope);
            }
        }
    }

    private void ReadStatement(DotScope scope)
    {
        int line = tokens.Line;
        List<IReadOnlyCollection<string>> chain = [ReadEnd(scope)];
        List<DotAttributes> operators = [];
        while (TakeEdgeOperator() is { } marks)
        {
            operators.Add(marks);
            chain.Add(ReadEnd(scope));
        }

        DotAttributes attributes = ReadAttributes();
        if (chain is [List<string> listed])
        {
            listed.ForEach(node => Describe(node, attributes, line));
        }

        for (int link = 1; link < chain.Count; link++)
        {
            DotAttributes own = isDagitty ? operators[link - 1].WithLagOf(attributes) : attributes;
            Join(chain[link - 1], chain[link], own, scope, line);
        }
    }

    private void Describe(string node, DotAttributes attributes, int line)
    {
        graph.AddNode(node, line, LabelOf(node, attributes));
        if (attributes.IsLatent)
        {
            graph.MarkUnobserved(node);
        }

        if (isDagitty && attributes.IsGiven)
        {
            given.Add(node);
        }
    }

    /// <summary>What the operator says of the edge, which in DOT is nothing; null if none is next.</summary>
    private DotAttributes? TakeEdgeOperator()
    {
        if (isDagitty)
        {
            return AtOperator() ? DotAttributes.Of(EdgeType.MarksOf(tokens.TakeWord(""))!.Value) : null;
        }

        int line = tokens.Line;
        if (tokens.TakeKeyword(isDigraph ? "--" : "->"))
        {
            throw tokens.Error(
                isDigraph
                    ? "a digraph cannot have '--'. Write an undirected edge as 'A -> B [dir=none]'."
                    : "a graph cannot have '->'. Begin the file with 'digraph'.",
                line
            );
        }

        return tokens.TakeKeyword(isDigraph ? "->" : "--") ? DotAttributes.None : null;
    }

    private bool AtOperator() =>
        tokens is { AtWord: true, IsQuoted: false } && (isDagitty ? Dagitty : Dot).Operators.Contains(tokens.Current);

    /// <summary>A subgraph, a list of nodes, or an attribute of the graph, which names no node.</summary>
    private IReadOnlyCollection<string> ReadEnd(DotScope scope)
    {
        if (tokens.TakeKeyword("subgraph") || tokens.AtMark('{'))
        {
            return ReadSubgraph(scope).Nodes;
        }

        List<string> nodes = [];
        do
        {
            int line = tokens.Line;
            string id = TakeNodeId();
            if (tokens.TakeMark('='))
            {
                if (tokens.TakeWord("a value") == "true" && id == PagAttribute)
                {
                    graph.IsPag = true;
                }

                break;
            }

            while (tokens.TakeMark(':'))
            {
                tokens.TakeWord("a port");
            }

            graph.AddNode(id, line, graph.HasNode(id) ? null : LabelOf(id, scope.NodeDefaults));
            file.Charge(BytesPerMember * scope.Add(id), line);
            nodes.Add(id);
        } while (tokens.TakeMark(',') && tokens.AtWord);

        return nodes;
    }

    /// <summary>Older releases of Graphviz let a name alone stand for a subgraph.</summary>
    private DotScope ReadSubgraph(DotScope outer)
    {
        if (outer.Depth == MaxNesting)
        {
            throw tokens.Error($"subgraphs are nested more than {MaxNesting} deep, which is the limit. Flatten them.");
        }

        string? name = tokens.AtWord ? tokens.TakeWord("") : null;
        file.Charge(BytesPerSubgraph, tokens.Line);
        DotScope subgraph = outer.Subgraph(name);
        if (name is null || tokens.AtMark('{'))
        {
            ReadBody(subgraph);
        }

        return subgraph;
    }

    private string TakeNodeId()
    {
        // Graphviz would take all from the < to the next > for the name of a node.
        if (tokens is { IsHtml: true, Current: ['-', ..] })
        {
            throw tokens.Error("DOT has no '<-' or '<->'. Write 'A -> B' or 'A -> B [dir=both]', or begin with 'dag' for dagitty's text.");
        }

        if (AtOperator())
        {
            throw tokens.Unexpected("a node");
        }

        return tokens.TakeWord("a node or '}'");
    }

    private DotAttributes ReadAttributes()
    {
        DotAttributes attributes = DotAttributes.None;
        while (tokens.TakeMark('['))
        {
            while (!tokens.TakeMark(']'))
            {
                string name = tokens.TakeWord("an attribute or ']'");
                bool hasValue = tokens.TakeMark('='),
                    isHtml = tokens.IsHtml;
                string value = hasValue ? tokens.TakeWord("a value") : "true";
                attributes = attributes.With(isDagitty && name is "l" or "u" or "unobserved" ? "latent" : name, value, isHtml);
                _ = tokens.TakeMark(',') || tokens.TakeMark(';');
            }
        }

        return attributes;
    }

    private static string? LabelOf(string id, DotAttributes attributes) => attributes.Label?.Replace("\\N", id, StringComparison.Ordinal);

    private void Join(IReadOnlyCollection<string> tails, IReadOnlyCollection<string> heads, DotAttributes own, DotScope scope, int line)
    {
        long count = (long)tails.Count * heads.Count;
        file.Charge(count * BytesPerStatedEdge, line, count > 1000 ? $"the {Wording.Count(count, "edge")} of this statement" : "its edges");
        DotAttributes attributes = own.Over(scope.EdgeDefaults);
        foreach (string tail in tails)
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            foreach (string head in heads)
            {
                int number = NumberOfEdge(tail, head, own.Key);
                if (number == edges.Count)
                {
                    edges.Add(new StatedEdge(tail, head, attributes, line));
                }
                else
                {
                    edges[number] = edges[number] with { Attributes = own.Over(edges[number].Attributes) };
                }
            }
        }
    }

    /// <summary>The next number, unless the graph is strict or the edge has a key, and so it may have been stated before.</summary>
    private int NumberOfEdge(string tail, string head, string? key)
    {
        if (!isStrict && key is null)
        {
            return edges.Count;
        }

        key = isStrict ? null : key;
        if (!isDigraph && edgeNumbers.TryGetValue((head, tail, key), out int reversed))
        {
            return reversed;
        }

        return edgeNumbers.TryAdd((tail, head, key), edges.Count) ? edges.Count : edgeNumbers[(tail, head, key)];
    }

    private readonly record struct StatedEdge(string Tail, string Head, DotAttributes Attributes, int Line);
}
