using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>Reads Tetrad's graph text. The sections after the edges, and the notes after an edge, are passed over.</summary>
internal static partial class TetradReader
{
    /// <summary>The attribute by which a graph without circles says that it is a PAG.</summary>
    public const string PagAttribute = "PAG: true";

    private const string Nodes = "GRAPH NODES:",
        Edges = "GRAPH EDGES:";

    public static bool Recognizes(InputFile file) => file.PeekText(256).StartsWith(Nodes, StringComparison.OrdinalIgnoreCase);

    public static BnGraph Read(InputFile file, Action<string> warn)
    {
        string text = file.ReadAllText();
        if (!TetradLags.AreDeclaredIn(text))
        {
            return Read(file, text, WordText.Decode, warn);
        }

        TetradLags lags = new();
        if (lags.Fold(Read(file, text, lags.NameOf, warn)) is { } folded)
        {
            return folded;
        }

        warn(
            $"'{file.Path}' has names like X:1, but not the same edges at each step with arrows between the steps, "
                + "so they stay nodes of their own. For lags, list the edges in a CSV with From, To and Lag."
        );
        return Read(file, text, WordText.Decode, _ => { });
    }

    private static BnGraph Read(InputFile file, string text, Func<string, string> nameOf, Action<string> warn)
    {
        GraphBuilder graph = new(file);
        using StringReader lines = new(text);
        string section = "";
        bool mayBeConfounded = false;
        for (int number = 1; lines.ReadLine()?.Trim() is { } line; number++)
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            if (line.EndsWith(':'))
            {
                section = line.ToUpperInvariant();
            }
            else if (section == Nodes)
            {
                ReadNodes(line, nameOf, graph, number);
            }
            else if (section == Edges && line.Length > 0)
            {
                ReadEdge(line, nameOf, graph, file, number);
                mayBeConfounded |= PossiblyLatent().IsMatch(line);
            }
            else if (line == PagAttribute)
            {
                graph.IsPag = true;
            }
        }

        if (mayBeConfounded && !graph.IsPag)
        {
            warn($"'{file.Path}' marks arrows with 'pl', which allows a hidden cause. They are read as plain arrows; add <-> for any.");
        }

        return graph.Build(null, warn);
    }

    /// <summary>Older releases put commas or spaces between the names, and a latent variable is in brackets.</summary>
    private static void ReadNodes(string text, Func<string, string> nameOf, GraphBuilder graph, int line)
    {
        char separator = text.Contains(';') ? ';' : text.Contains(',') ? ',' : ' ';
        foreach (Range part in text.AsSpan().Split(separator))
        {
            if (text[part].Trim() is [_, ..] name)
            {
                bool isLatent = name is ['(', .., ')'];
                string node = nameOf(isLatent ? name[1..^1] : name);
                graph.AddNode(node, line);
                if (isLatent)
                {
                    graph.MarkUnobserved(node);
                }
            }
        }
    }

    private static void ReadEdge(string text, Func<string, string> nameOf, GraphBuilder graph, InputFile file, int line)
    {
        Match match = Edge().Match(text);
        if (!match.Success)
        {
            throw file.Error("InvalidGraph", $"{Wording.Quote(text)} is not an edge. Write it as in '1. A --> B'.", line);
        }

        // After resampling, Tetrad lists pairs that most replicates left unjoined in this way.
        string marks = match.Groups["marks"].Value;
        if (marks == "...")
        {
            return;
        }

        string from = nameOf(match.Groups["from"].Value),
            rest = nameOf(match.Groups["rest"].Value),
            to = graph.HasNode(rest) ? rest : nameOf(match.Groups["rest"].Value.Split(' ', 2)[0]);
        (EdgeMark fromMark, EdgeMark toMark) = EdgeType.MarksOf(marks)!.Value;
        graph.Add(new MarkedEdge(from, fromMark, to, toMark), line);
    }

    [GeneratedRegex(@"^(\d+\.\s+)?(?<from>.+?)\s+(?<marks>[-<o]-[->o]|\.\.\.)\s+(?<rest>.+)$", RegexOptions.NonBacktracking)]
    private static partial Regex Edge();

    [GeneratedRegex(@"(-->|<--)\s+\S+(\s+(dd|pd))?\s+pl\b", RegexOptions.NonBacktracking)]
    private static partial Regex PossiblyLatent();
}
