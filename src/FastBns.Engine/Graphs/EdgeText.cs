using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>
/// Reads edges as people type them: 'A->B', 'A &lt;- B -> C', 'A o-> B'. A circle needs a space, since a name may end in o.
/// A name may have a step in time, as in 'A[t-2] -> B'.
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

        // A node's own name wins over a step in time.
        LaggedName NodeIn(string side) => isKnown(side) ? new LaggedName(side, 0) : StepIn(side);
        bool SplitsKnownNames(Match symbol) =>
            isKnown(NodeIn(text[..symbol.Index].Trim()).Column) && isKnown(NodeIn(text[EndOf(symbol)..].Trim()).Column);
        if (Array.FindAll(symbols, SplitsKnownNames) is [Match only])
        {
            symbols = [only];
        }

        List<LaggedName> names = [];
        for (int i = 0; i <= symbols.Length; i++)
        {
            names.Add(NodeIn(text[(i == 0 ? 0 : EndOf(symbols[i - 1]))..(i == symbols.Length ? text.Length : symbols[i].Index)].Trim()));
            if (!isKnown(names[i].Column))
            {
                CheckNewName(names[i].Column, text);
            }
        }

        List<MarkedEdge> edges = [];
        foreach ((int i, Match symbol) in symbols.Index())
        {
            edges.Add(
                Join(names[i], symbol, names[i + 1])
                    ?? throw Invalid(text, "has an arrow that points back in time. Put the lag on the cause, as in 'A[t-1] -> B'.")
            );
        }

        return edges;
    }

    /// <summary>Whether the text is the edge with steps in time on its names, in any of the ways that they can be typed.</summary>
    public static bool SpellsWithSteps(string text, BnEdge edge)
    {
        static bool AreAlike(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);
        bool Spells(Match symbol) =>
            Join(StepIn(text[..symbol.Index].Trim()), symbol, StepIn(text[EndOf(symbol)..].Trim()))?.ToEdge() is { } typed
            && (typed.Kind, typed.Lag) == (edge.Kind, edge.Lag)
            && (
                (AreAlike(typed.From, edge.From) && AreAlike(typed.To, edge.To))
                || (edge.Type.IsSymmetric && AreAlike(typed.From, edge.To) && AreAlike(typed.To, edge.From))
            );
        return text.Contains('[') && Symbol().Matches(text).Any(Spells);
    }

    private static LaggedName StepIn(string side) =>
        LaggedName.Parse(side) is { } step ? step with { Column = step.Column.TrimEnd() } : new LaggedName(side, 0);

    /// <summary>An edge repeats at every step, so only the time between its ends counts. Null if its head is the earlier.</summary>
    private static MarkedEdge? Join(LaggedName left, Match symbol, LaggedName right)
    {
        (EdgeMark leftMark, EdgeMark rightMark) = EdgeType.MarksOf(symbol.Value)!.Value;
        if (left.Lag == right.Lag)
        {
            return new MarkedEdge(left.Column, leftMark, right.Column, rightMark);
        }

        MarkedEdge fromEarlier = left.Lag > right.Lag
            ? new(left.Column, leftMark, right.Column, rightMark)
            : new(right.Column, rightMark, left.Column, leftMark);
        return fromEarlier is { FromMark: EdgeMark.Arrow, ToMark: EdgeMark.Tail }
            ? null
            : fromEarlier with { Lag = Math.Abs(left.Lag - right.Lag) };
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

        if (FaultyStep().IsMatch(name))
        {
            string limit = Wording.Number(LaggedName.MaxLag);
            throw Invalid(text, $"has a step in time that is not [t], or [t-N] with N up to {limit}. Write 'A[t-1] -> B'. {AsObject}");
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

    [GeneratedRegex(@"\[ *[tT] *[-+]")]
    private static partial Regex FaultyStep();
}
