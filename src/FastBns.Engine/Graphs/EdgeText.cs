using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>
/// Reads edges as people type them: 'A->B', 'A &lt;- B -> C', 'A o-> B'. A circle needs a space, since a name may end in o.
/// </summary>
internal static partial class EdgeText
{
    private const string AsObject = "For a name with such marks in it, pass @{ From = ...; To = ... }.";

    public static bool HasHiddenCause(string text) =>
        Symbol().Matches(text).Any(symbol => symbol.Value == "<->" || symbol.Value.Contains('o'));

    /// <summary>The edges of a chain.</summary>
    /// <param name="text">The chain.</param>
    /// <param name="isKnown">Whether a text is the name of a node already, which may then hold any character.</param>
    public static List<MarkedEdge> Parse(string text, Func<string, bool> isKnown)
    {
        Match[] symbols = Symbol().Matches(text).ToArray();
        if (symbols.Length == 0)
        {
            throw Invalid(
                text,
                "has no mark between two names. Write 'A->B', 'A--B', 'A<->B', 'A o-> B' or 'A o-o B'. For a file, use Import-BnGraph."
            );
        }

        bool SplitsKnownNames(Match symbol) => isKnown(text[..symbol.Index].Trim()) && isKnown(text[EndOf(symbol)..].Trim());
        if (Array.FindAll(symbols, SplitsKnownNames) is [Match only])
        {
            symbols = [only];
        }

        List<string> names = [];
        for (int i = 0; i <= symbols.Length; i++)
        {
            names.Add(text[(i == 0 ? 0 : EndOf(symbols[i - 1]))..(i == symbols.Length ? text.Length : symbols[i].Index)].Trim());
            if (!isKnown(names[i]))
            {
                CheckNewName(names[i], text);
            }
        }

        List<MarkedEdge> edges = [];
        foreach ((int i, Match symbol) in symbols.Index())
        {
            (EdgeMark left, EdgeMark right) = EdgeType.MarksOf(symbol.Value)!.Value;
            edges.Add(new MarkedEdge(names[i], left, names[i + 1], right));
        }

        return edges;
    }

    private static int EndOf(Match symbol) => symbol.Index + symbol.Length;

    /// <summary>A slip of the keys must not become a node.</summary>
    private static void CheckNewName(string name, string text)
    {
        if (name.Length == 0 || name[0] is '-' or '<' or '>' || name[^1] is '-' or '<' or '>')
        {
            throw Invalid(text, $"lacks a name, or has a mark that is not one of ->, <-, --, <->, o-> and o-o. {AsObject}");
        }

        if (name.AsSpan().ContainsAny(",;\r\n"))
        {
            throw Invalid(text, $"would make a node {Wording.Quote(name)}. Put each edge in its own quotes: 'A->B', 'B->C'. {AsObject}");
        }

        if (name.AsSpan().ContainsAny("{}[]\"") || name.Contains(" + ", StringComparison.Ordinal) || name[0] == '@' || name[^1] == '@')
        {
            throw Invalid(
                text,
                $"would make a node {Wording.Quote(name)}. Write one plain name on each side, or pass a whole 'dag {{ ... }}'. {AsObject}"
            );
        }
    }

    private static BnException Invalid(string text, string problem) => new("InvalidEdge", $"{Wording.Quote(text)} {problem}");

    [GeneratedRegex(@"<->|<--|-->|---|(?<=\s)o-[->]|(?<=\s)o-o(?=\s)|(?<=\s)[<-]-o(?=\s+[^\s<-])|->|<-|--")]
    private static partial Regex Symbol();
}
