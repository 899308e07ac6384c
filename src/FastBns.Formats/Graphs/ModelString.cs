using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>bnlearn's model string, [A][B][C|A:B], which gives each node of a DAG with its parents.</summary>
internal static partial class ModelString
{
    public static bool Recognizes(InputFile file) => Start().IsMatch(file.PeekText());

    public static BnGraph Read(InputFile file, Action<string> warn)
    {
        GraphBuilder graph = new(file) { RefusesOppositeArrows = true };
        string text = file.ReadAllText();
        Match lead = Lead().Match(text);
        int end = lead.Length;
        for (Match family = Family().Match(text, end); family.Success; family = family.NextMatch())
        {
            string node = NameOf(family.Groups["node"].Value);
            if (graph.HasNode(node))
            {
                throw file.Error("InvalidGraph", $"the node {Wording.Quote(node)} is listed twice. Give all its parents in one place.");
            }

            graph.AddNode(node, 0);
            foreach (Capture parent in family.Groups["parent"].Captures)
            {
                graph.Add(new BnEdge(NameOf(parent.Value), node, EdgeKind.Directed), 0);
            }

            end = family.Index + family.Length;
        }

        if (text[end..].Trim().TrimEnd('"', '\'') is [_, ..] rest)
        {
            throw file.Error("InvalidGraph", $"the model string is faulty at {Wording.Quote(rest)}. Write it as in [A][B][C|A:B].");
        }

        return graph.Build(null, warn);
    }

    /// <summary>Parents come before their children, as bnlearn writes them.</summary>
    public static void Write(BnGraph graph, TextWriter output)
    {
        Dictionary<string, int> numbers = graph.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        ILookup<string, int> parentsOf = graph.Edges.ToLookup(edge => edge.To, edge => numbers[edge.From]);
        int[][] parents = [.. graph.Nodes.Select(node => parentsOf[node].Order().ToArray())];
        string WordOf(int node) => WordText.ForModelString(graph.Nodes[node]);
        foreach (int node in Dag.TopologicalOrderOf(parents, Dag.ChildrenOf(parents)))
        {
            output.Write($"[{WordOf(node)}{(parents[node].Length > 0 ? "|" : "")}{string.Join(':', parents[node].Select(WordOf))}]");
        }

        output.WriteLine();
    }

    private static string NameOf(string word) => WordText.Decode(word.Trim());

    [GeneratedRegex("""\A(\[1\] (?="))?["']?\[[^\[\]]+\]\s*(\[|["']?\s*\z)""")]
    private static partial Regex Start();

    // R prints a string after its index and in quotes.
    [GeneratedRegex("""\A\s*(\[1\] (?="))?["']?""")]
    private static partial Regex Lead();

    [GeneratedRegex(@"\G\s*\[(?<node>[^\[\]|]+)(\|(?<parent>[^\[\]|:]+)(:(?<parent>[^\[\]|:]+))*)?\]")]
    private static partial Regex Family();
}
