using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Graphs;

/// <summary>Tetrad has a node for each step in time, and calls X two steps earlier X:2. A colon in a name of ours is escaped.</summary>
internal sealed partial class TetradLags
{
    private readonly Dictionary<string, LaggedName> pasts = [];

    /// <summary>The last lines of a file with lags. Without them X:1 is a name like any other, as in a table that Tetrad lagged.</summary>
    public static string Declaration(int lag) => string.Create(CultureInfo.InvariantCulture, $"\nGraph Attributes:\nLag: {lag}");

    public static bool AreDeclaredIn(string text) => LagAttribute().IsMatch(text);

    public static string WordOf(LaggedName node) =>
        WordText.Encode(node.Column) + (node.Lag == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $":{node.Lag}"));

    /// <summary>The name of a word's node while the past has nodes of its own.</summary>
    public string NameOf(string word)
    {
        if (Past().Match(word) is not { Success: true } match)
        {
            return WordText.Decode(word);
        }

        LaggedName past = new(WordText.Decode(match.Groups[1].Value), int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture));
        pasts[past.ToString()] = past;
        return past.ToString();
    }

    /// <summary>
    /// The graph with a node for each column. Null if that would lose something: a node that the present lacks, an edge between steps
    /// that is no arrow forwards, or an edge of the past that the present does not repeat.
    /// </summary>
    public BnGraph? Fold(BnGraph unrolled)
    {
        LaggedName PlaceOf(string node) => pasts.GetValueOrDefault(node, new LaggedName(node, 0));
        HashSet<string> nodes = [.. unrolled.Nodes];
        HashSet<BnEdge> ofPresent = [],
            ofPast = [];
        foreach (BnEdge edge in unrolled.Edges)
        {
            LaggedName from = PlaceOf(edge.From),
                to = PlaceOf(edge.To);
            if (from.Lag < to.Lag || (from.Lag > to.Lag && edge.Kind != EdgeKind.Directed))
            {
                return null;
            }

            (to.Lag == 0 ? ofPresent : ofPast).Add(new BnEdge(from.Column, to.Column, edge.Kind).WithLag(from.Lag - to.Lag));
        }

        bool isWhole =
            ofPast.IsSubsetOf(ofPresent)
            && pasts.All(past => nodes.Contains(past.Key) && nodes.Contains(past.Value.Column))
            && unrolled.UnobservedNodes.All(node => unrolled.UnobservedNodes.Contains(PlaceOf(node).Column));
        return isWhole && ofPresent.Any(edge => edge.Lag > 0)
            ? new BnGraph(unrolled.Name, unrolled.Nodes.Except(pasts.Keys), ofPresent)
            {
                IsPag = unrolled.IsPag,
                UnobservedNodes = [.. unrolled.UnobservedNodes.Except(pasts.Keys)],
            }
            : null;
    }

    [GeneratedRegex(@"\A(.+):([1-9][0-9]{0,4})\z")]
    private static partial Regex Past();

    [GeneratedRegex(@"^Lag: [0-9]+\s*$", RegexOptions.Multiline)]
    private static partial Regex LagAttribute();
}
