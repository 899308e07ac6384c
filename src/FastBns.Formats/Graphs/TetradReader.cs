using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Reads Tetrad's graph text. The sections after the edges, and the notes after an edge, are passed over.</summary>
internal static partial class TetradReader
{
    private const string Nodes = "GRAPH NODES:",
        Edges = "GRAPH EDGES:";

    public static bool Recognizes(InputFile file) => file.PeekText(256).StartsWith(Nodes, StringComparison.OrdinalIgnoreCase);

    public static BnGraph Read(InputFile file)
    {
        GraphBuilder graph = new(file);
        string section = "";
        foreach (
            (int index, string line) in file.ReadAllText().ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index()
        )
        {
            if (line.EndsWith(':'))
            {
                section = line.ToUpperInvariant();
            }
            else if (section == Nodes)
            {
                // Older releases put commas or spaces between the names, and a latent variable is in brackets.
                char separator = line.Contains(';') ? ';' : line.Contains(',') ? ',' : ' ';
                foreach (string name in line.Split(separator, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                {
                    graph.AddNode(WordText.Decode(name is ['(', .., ')'] ? name[1..^1] : name));
                }
            }
            else if (section == Edges && line.Length > 0)
            {
                graph.Add(EdgeOf(line, graph, file, index + 1), index + 1);
            }
        }

        return graph.Build(null);
    }

    private static BnEdge EdgeOf(string text, GraphBuilder graph, InputFile file, int line)
    {
        Match match = Edge().Match(text);
        if (!match.Success)
        {
            throw file.Error("InvalidGraph", $"{Wording.Quote(text)} is not an edge. Write it as in '1. A --> B'.", line);
        }

        string from = WordText.Decode(match.Groups["from"].Value),
            rest = WordText.Decode(match.Groups["rest"].Value),
            to = graph.HasNode(rest) ? rest : WordText.Decode(match.Groups["rest"].Value.Split(' ')[0]);
        return match.Groups["mark"].Value switch
        {
            "-->" => new BnEdge(from, to, EdgeKind.Directed),
            "<--" => new BnEdge(to, from, EdgeKind.Directed),
            "---" => new BnEdge(from, to, EdgeKind.Undirected),
            string mark => throw file.Error(
                "UnsupportedEdge",
                $"'{from} {mark} {to}' allows for a hidden cause, which a graph here cannot hold. Write --> or ---, or remove the edge.",
                line
            ),
        };
    }

    [GeneratedRegex(@"^(\d+\.\s+)?(?<from>.+?)\s+(?<mark>[-<o]-[->o])\s+(?<rest>.+)$", RegexOptions.NonBacktracking)]
    private static partial Regex Edge();
}
