using System.Globalization;
using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>
/// What a network's fitting lost, as text that every network format can hold in properties, which other tools pass over:
/// "dropped A Y, undirected A B, empty Y / B C / 0-5 9 / uniform". Numbers count combinations of the parents, the last varying fastest.
/// "values Age / 0 18 65 inf" keeps <see cref="BnNetworkNode.StateValues"/>, for which most formats have no place of their own.
/// </summary>
internal sealed class FittingNote
{
    public const string PropertyName = "FastBns_fitting";

    // pyAgrum ends its whole process on a property of over about 16,000 characters.
    private const int LongestProperty = 2000;

    private readonly List<BnEdge> dropped = [];
    private readonly List<BnEdge> undirected = [];
    private readonly Dictionary<string, EmptyEntry> empty = [];
    private readonly Dictionary<string, double[]> stateValues = [];

    /// <summary>Entries of kinds that it does not know are passed over, so that a later release may add some.</summary>
    /// <exception cref="FormatException">An entry is damaged.</exception>
    public FittingNote(string text)
    {
        foreach (string entry in text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            string[][] fields = Array.ConvertAll(entry.Split('/'), WordsOf);
            switch (fields)
            {
                case [["dropped", string from, string to]]:
                    dropped.Add(new BnEdge(NameOf(from), NameOf(to), EdgeKind.Directed));
                    break;
                case [["undirected", string from, string to]]:
                    undirected.Add(new BnEdge(NameOf(from), NameOf(to), EdgeKind.Undirected));
                    break;
                case [["empty", string node], string[] parents, string[] ranges, .. string[][] rest]:
                    empty[NameOf(node)] = new EmptyEntry(
                        Array.ConvertAll(parents, NameOf),
                        Array.ConvertAll(ranges, RangeOf),
                        WereUniform: rest is [["uniform"], ..]
                    );
                    break;
                case [["values", string node], string[] numbers]:
                    stateValues[NameOf(node)] = Array.ConvertAll(numbers, LimitOf);
                    break;
                case [["dropped" or "undirected" or "empty" or "values", ..], ..]:
                    throw new FormatException(Wording.Quote(entry));
                default:
                    break;
            }
        }
    }

    public static bool IsPartOfNote(string property) =>
        property == PropertyName || property.StartsWith($"{PropertyName}_", StringComparison.Ordinal);

    /// <summary>None if nothing was lost. A long note is cut at spaces, and goes on in numbered properties.</summary>
    public static List<(string Name, string Value)> PropertiesOf(BnNetwork network)
    {
        List<(string Name, string Value)> properties = [];
        string text = TextOf(network);
        for (int start = 0; start < text.Length;)
        {
            int space = text.IndexOf(' ', Math.Min(text.Length, start + LongestProperty)),
                end = space < 0 ? text.Length : space;
            string number = start == 0 ? "" : FormattableString.Invariant($"_{properties.Count + 1}");
            properties.Add((PropertyName + number, text[start..end]));
            start = end + 1;
        }

        return properties;
    }

    /// <summary>The file may have been edited since the note was written, so only what still fits the nodes is kept.</summary>
    public BnNetwork ToNetwork(string name, List<BnNetworkNode> nodes)
    {
        HashSet<string> names = [.. nodes.Select(node => node.Name)];
        HashSet<(string From, string To)> arrows = [.. nodes.SelectMany(node => node.Parents.Select(parent => (parent, node.Name)))];
        bool HasEnds(BnEdge edge) => edge.From != edge.To && names.Contains(edge.From) && names.Contains(edge.To);
        bool IsDrawn(BnEdge edge) => arrows.Contains((edge.From, edge.To)) || arrows.Contains((edge.To, edge.From));
        BnEdge[] stillDropped = [.. dropped.Where(edge => HasEnds(edge) && !IsDrawn(edge)).DistinctBy(edge => edge.Ends)];
        HashSet<(string, string)> droppedEnds = [.. stillDropped.Select(edge => edge.Ends)];
        bool IsKnown(BnEdge edge) => HasEnds(edge) && (IsDrawn(edge) || droppedEnds.Contains(edge.Ends));
        return new BnNetwork(name, nodes.Select(WithEmptyCombinations).Select(WithStateValues))
        {
            DroppedEdges = stillDropped,
            UndirectedEdges = [.. undirected.Where(IsKnown).DistinctBy(edge => edge.Ends)],
        };
    }

    private static string TextOf(BnNetwork network)
    {
        static string Ends(BnEdge edge) => $"{WordText.ForName(edge.From)} {WordText.ForName(edge.To)}";
        string[] entries =
        [
            .. network.DroppedEdges.Select(edge => $"dropped {Ends(edge)}"),
            .. network.UndirectedEdges.Select(edge => $"undirected {Ends(edge)}"),
            .. network.Nodes.Where(node => node.IsEmptyCombination is not null).Select(EmptyEntryOf),
            .. network.Nodes.Where(node => node.StateValues is not null).Select(ValuesEntryOf),
        ];
        return string.Join(", ", entries);
    }

    private static string[] WordsOf(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string NameOf(string word) => WordText.Decode(word);

    private static double LimitOf(string word) => Interval.ParseLimit(word) ?? throw new FormatException(Wording.Quote(word));

    private static string ValuesEntryOf(BnNetworkNode node) =>
        $"values {WordText.ForName(node.Name)} / {string.Join(' ', node.StateValues!.Select(Interval.TextOf))}";

    private static (int First, int Last) RangeOf(string word)
    {
        string[] ends = word.Split('-', 2);
        if (
            !int.TryParse(ends[0], NumberStyles.None, CultureInfo.InvariantCulture, out int first)
            || !int.TryParse(ends[^1], NumberStyles.None, CultureInfo.InvariantCulture, out int last)
            || last < first
        )
        {
            throw new FormatException(Wording.Quote(word));
        }

        return (first, last);
    }

    private static bool IsUniform(BnNetworkNode node, int combination)
    {
        ArraySegment<double> distribution = new(node.Table, combination * node.Levels.Count, node.Levels.Count);
        return distribution.Max() - distribution.Min() < 1e-6;
    }

    private static string EmptyEntryOf(BnNetworkNode node)
    {
        bool[] isEmpty = node.IsEmptyCombination!;
        List<string> ranges = [];
        for (int first = Array.IndexOf(isEmpty, true); first >= 0;)
        {
            int end = Array.IndexOf(isEmpty, false, first) is >= 0 and int filled ? filled : isEmpty.Length;
            ranges.Add(end == first + 1 ? FormattableString.Invariant($"{first}") : FormattableString.Invariant($"{first}-{end - 1}"));
            first = Array.IndexOf(isEmpty, true, end);
        }

        bool areUniform = Enumerable.Range(0, isEmpty.Length).All(combination => !isEmpty[combination] || IsUniform(node, combination));
        string parents = string.Join(' ', node.Parents.Select(WordText.ForName));
        return $"empty {WordText.ForName(node.Name)} / {parents} / {string.Join(' ', ranges)}{(areUniform ? " / uniform" : "")}";
    }

    private BnNetworkNode WithEmptyCombinations(BnNetworkNode node)
    {
        if (!empty.TryGetValue(node.Name, out EmptyEntry? entry))
        {
            return node;
        }

        bool[] isEmpty = new bool[node.Table.Length / node.Levels.Count];
        bool numbersHold = entry.Parents.SequenceEqual(node.Parents) && entry.Ranges.All(range => range.Last < isEmpty.Length);
        if (numbersHold)
        {
            int filled = 0;
            foreach ((int first, int last) in entry.Ranges.Order())
            {
                int start = Math.Max(first, filled);
                filled = Math.Max(last + 1, filled);
                Array.Fill(isEmpty, true, start, filled - start);
            }
        }
        else
        {
            Array.Fill(isEmpty, true);
        }

        // Someone has filled in a distribution that is no longer uniform. In a rearranged table, that is the only sign left.
        if (entry.WereUniform || !numbersHold)
        {
            for (int combination = 0; combination < isEmpty.Length; combination++)
            {
                isEmpty[combination] = isEmpty[combination] && IsUniform(node, combination);
            }
        }

        return node.With(node.Table, isEmpty);
    }

    private BnNetworkNode WithStateValues(BnNetworkNode node) =>
        node.StateValues is null && stateValues.TryGetValue(node.Name, out double[]? values) && values.Length - node.Levels.Count is 0 or 1
            ? node.With(node.Table, node.IsEmptyCombination, values)
            : node;

    private sealed record EmptyEntry(string[] Parents, (int First, int Last)[] Ranges, bool WereUniform);
}
